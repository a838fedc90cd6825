import { changedPaths } from '../assembly/affected.js';
import type { UnitReport } from '../assembly/report.js';
import type { Finding } from '../finding.js';
import type { Patch } from '../patch/patch.js';
import type { Series } from '../patch/series.js';
import type { Project } from '../project.js';
import { newTestFindings } from '../testsuite/review/new-tests.js';
import { notRun } from '../testsuite/review/report.js';
import { sanitizerFindings } from '../testsuite/sanitizer/findings.js';
import { breakageFindings } from './breakage.js';
import { claimsNoChange, judgeClaim } from './claims.js';
import { Laboratory, type Step } from './laboratory.js';
import type { ReviewOptions } from './options.js';
import type { NoChangeClaim, Review } from './review.js';
import { attributeChanges, judgeBuilds, type PatchBuild } from './series-builds.js';
import { trustSettings } from './trust.js';
import { vectorizationFindings } from './vectorization.js';

/** The parts of a review that take a compiler. */
export interface Evidence extends Pick<
  Review,
  'assembly' | 'tests' | 'noChangeClaims' | 'notices'
> {
  readonly builds: ReadonlyMap<Patch, PatchBuild>;
}

/** In a longer series, only the whole is built, and the patches that claim to change nothing. */
const patchesBuiltAlone = 50;

/** A change of more files is the import of a tree, of which a build would say nothing. */
const maximumChangedFiles = 20_000;

function judgeClaims(
  patches: readonly Patch[],
  { expectNoChange }: ReviewOptions,
  whole?: readonly UnitReport[],
  byPatch?: ReadonlyMap<Patch, readonly UnitReport[]>,
): NoChangeClaim[] | undefined {
  const claims = patches
    .filter(({ message }) => claimsNoChange(message))
    .map((patch) => judgeClaim(byPatch?.get(patch), patch.id));
  if (expectNoChange) claims.unshift(judgeClaim(whole));
  return claims.length > 0 ? claims : undefined;
}

function noEvidence({ patches }: Series, options: ReviewOptions, reason: string): Evidence {
  const hasAssembly = options.parts.includes('assembly');
  return {
    assembly: hasAssembly ? { units: [], reason } : undefined,
    noChangeClaims: hasAssembly ? judgeClaims(patches, options) : undefined,
    tests: options.parts.includes('tests') ? notRun(reason) : undefined,
    builds: new Map(),
    notices: [],
  };
}

async function stepOf(patch: Patch): Promise<Step> {
  const trees = await patch.trees();
  if (!trees.available) throw new Error(`a series applies but its patch does not: ${trees.reason}`);
  return { trees, changes: patch.files };
}

async function assemblyEvidence(
  laboratory: Laboratory,
  { patches }: Series,
  whole: Step,
  options: ReviewOptions,
): Promise<Evidence> {
  const units = await laboratory.assemblyOf(whole);
  const byPatch = new Map<Patch, readonly UnitReport[]>();
  const isLong = patches.length > patchesBuiltAlone;
  if (patches.length === 1) byPatch.set(patches[0], units);
  else if (!laboratory.comparesCompilers) {
    for (const patch of patches.filter(({ message }) => !isLong || claimsNoChange(message))) {
      byPatch.set(patch, await laboratory.assemblyOf(await stepOf(patch)));
    }
  }
  const noChangeClaims = judgeClaims(patches, options, units, byPatch);
  if (patches.length > 1 && byPatch.size === patches.length) {
    const assembly = { units: attributeChanges(units, byPatch) };
    return { assembly, noChangeClaims, builds: judgeBuilds(byPatch, units), notices: [] };
  }
  const findings = [...breakageFindings(units, () => 'error'), ...vectorizationFindings(units)];
  const builds = new Map([[patches[patches.length - 1], { findings }]]);
  const notice = 'the series was built as a whole, so changes are not traced to single patches';
  return {
    assembly: { units },
    noChangeClaims,
    builds,
    notices: patches.length > 1 ? [notice] : [],
  };
}

async function addTestEvidence(
  evidence: Evidence,
  laboratory: Laboratory,
  { patches }: Series,
  whole: Step,
): Promise<Evidence> {
  const isTraced =
    patches.length > 1 && patches.length <= patchesBuiltAlone && !laboratory.comparesCompilers;
  const tests = await laboratory.testsOf(whole, evidence.assembly?.units ?? [], () =>
    Promise.all((isTraced ? patches : []).map(async (patch) => [patch.id, await stepOf(patch)])),
  );
  const builds = new Map(evidence.builds);
  const add = (patch: Patch | undefined, finding: Finding): void => {
    const build = patch && builds.get(patch);
    if (patch) builds.set(patch, { ...build, findings: [...(build?.findings ?? []), finding] });
  };
  for (const finding of newTestFindings(tests.newTests ?? [])) {
    const adder = patches.find(({ files }) => files.some(({ path }) => path === finding.file));
    add(adder, finding);
  }
  for (const { patch, finding } of sanitizerFindings(tests.sanitizer?.errors ?? [])) {
    add(patches.find(({ id }) => id === patch) ?? patches.at(-1), finding);
  }
  return { ...evidence, tests, builds };
}

export async function gatherEvidence(
  series: Series,
  { profile, settings }: Project,
  options: ReviewOptions,
): Promise<Evidence> {
  const { patches, repository } = series;
  const trees = await series.trees();
  if (!trees.available) return noEvidence(series, options, trees.reason);
  const trusted = await trustSettings(settings, patches, series.base ?? trees.before);
  const project = { profile, settings: trusted.settings };
  const whole = { trees, changes: series.changes ?? patches.flatMap(({ files }) => files) };
  if (changedPaths(whole.changes).size > maximumChangedFiles) {
    return noEvidence(series, options, `more than ${maximumChangedFiles} files change`);
  }
  return Laboratory.use({ whole, project, options, repository }, async (laboratory) => {
    const built = options.parts.includes('assembly')
      ? await assemblyEvidence(laboratory, series, whole, options)
      : { builds: new Map(), notices: [] };
    const evidence = options.parts.includes('tests')
      ? await addTestEvidence(built, laboratory, series, whole)
      : built;
    return { ...evidence, notices: [...trusted.notices, ...evidence.notices] };
  });
}
