import { type DataChange, hasSeveralTargets, type UnitReport } from '../assembly/report.js';
import type { Finding, Severity } from '../finding.js';
import type { Patch } from '../patch/patch.js';
import { breakageFindings, buildStatus } from './breakage.js';
import type { PatchReview } from './review.js';
import { vectorizationFindings } from './vectorization.js';

/** What building says about one patch. */
export interface PatchBuild {
  readonly status?: PatchReview['builds'];
  readonly findings: readonly Finding[];
}

/** The units of each patch alone, in the order of the series. */
export type UnitsByPatch = ReadonlyMap<Patch, readonly UnitReport[]>;

/** A file is a unit for each target. A lone target does not count, as a fallback's may differ. */
function keyOf({ target }: UnitReport, file: string, isSeveral: boolean): string {
  return isSeveral ? `${target} ${file}` : file;
}

/** Whether each patch of a series builds. A unit stays broken until a later patch mends it. */
export function judgeBuilds(
  byPatch: UnitsByPatch,
  whole: readonly UnitReport[],
): Map<Patch, PatchBuild> {
  const isSeveral = hasSeveralTargets(whole);
  const unbuiltAtEnd = whole.filter(({ status, mended }) => status === 'not-built' && !mended);
  const severityFor = (unit: UnitReport): Severity =>
    unbuiltAtEnd.some(
      (other) => keyOf(other, other.file, isSeveral) === keyOf(unit, unit.file, isSeveral),
    )
      ? 'error'
      : 'warning';
  const broken = new Set<string>();
  const builds = new Map<Patch, PatchBuild>();
  for (const [patch, units] of byPatch) {
    for (const unit of units) {
      if (unit.broken) broken.add(keyOf(unit, unit.file, isSeveral));
      else if (unit.mended) broken.delete(keyOf(unit, unit.oldFile ?? unit.file, isSeveral));
    }
    const status = buildStatus(units, broken);
    const findings = [...breakageFindings(units, severityFor), ...vectorizationFindings(units)];
    builds.set(patch, { status, findings });
  }
  return builds;
}

/** Marks each change of the whole series with the patches that changed that symbol. */
export function attributeChanges(
  whole: readonly UnitReport[],
  byPatch: UnitsByPatch,
): UnitReport[] {
  const isSeveral = hasSeveralTargets(whole);
  return whole.map((unit) => {
    const isSameUnit = ({ file, target }: UnitReport): boolean =>
      (file === unit.file || file === unit.oldFile) && (!isSeveral || target === unit.target);
    const steps = [...byPatch].map(([{ id }, units]) => {
      const changes = units.filter(isSameUnit).flatMap((step) => [...step.functions, ...step.data]);
      return { id, names: new Set(changes.map(({ name }) => name)) };
    });
    const attribute = <Change extends DataChange>(change: Change): Change => ({
      ...change,
      causedBy: steps.filter(({ names }) => names.has(change.name)).map(({ id }) => id),
    });
    return { ...unit, functions: unit.functions.map(attribute), data: unit.data.map(attribute) };
  });
}
