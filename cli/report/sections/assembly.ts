import type { AssemblyEvidence, UnitReport } from '../../../checks/assembly/report.js';
import { groupBy } from '../../../checks/groups.js';
import { abridged, type Block, code, heading, paragraph, toned } from '../document.js';
import type { Phrase, ReportOptions } from '../document.js';
import { compilerName, counted, number, targetSuffix, transition } from '../words.js';
import { changeBlocks } from './assembly-changes.js';

const buildsShown = 3;
const reasonsShown = 6;

function total(units: readonly UnitReport[], of: (unit: UnitReport) => number | undefined): number {
  return units.reduce((sum, unit) => sum + (of(unit) ?? 0), 0);
}

function vectorizedLoops(built: readonly UnitReport[]): string {
  const before = total(built, (unit) => unit.vectorization?.before);
  const after = total(built, (unit) => unit.vectorization?.after);
  if (before + after === 0) return '';
  const counts =
    before === after ? transition(before, after) : `${number(before)} to ${number(after)}`;
  return ` Vectorized loops: ${counts}.`;
}

function summary(built: readonly UnitReport[]): string {
  const differing = built.filter(({ status }) => status !== 'unchanged');
  const unchanged = counted(
    total(built, (unit) => unit.unchangedFunctions),
    'function',
  );
  const units = counted(built.length, 'unit');
  if (differing.length === 0) return `No change in ${units} built (${unchanged}).`;
  const functions = built.flatMap((unit) => unit.functions);
  const counts = ['changed', 'added', 'removed'].flatMap((status) => {
    const count = functions.filter((change) => change.status === status).length;
    return count > 0 ? `${counted(count, 'function')} ${status}` : [];
  });
  const data = total(built, (unit) => unit.data.length);
  if (data > 0) counts.push(`${counted(data, 'data symbol')} changed`);
  const before = total(built, (unit) => unit.before?.instructions);
  const after = total(built, (unit) => unit.after?.instructions);
  return (
    `${number(differing.length)} of ${units} changed: ` +
    `${[...counts, `${unchanged} unchanged`].join(', ')}. ` +
    `Instructions: ${transition(before, after)}.${vectorizedLoops(built)}`
  );
}

/** The first of some units by name, and how many more there are. */
function someFiles(units: readonly UnitReport[], options: ReportOptions): Phrase {
  const shown = options.full ? units : units.slice(0, 2);
  const names = shown.flatMap(({ file }, index) => [index > 0 ? ', ' : '', code(file)]);
  return shown.length < units.length ? [...names, ` and ${number(units.length - 2)} more`] : names;
}

/** Units that share a cause are one item, whatever file and line their own reason names. */
function reasonList(units: readonly UnitReport[], options: ReportOptions): Block[] {
  const groups = groupBy(units, ({ reason = '' }) => reason.replace(/\S+:\d+:\d+: /g, ''));
  const items = [...groups.values()].map((group) => [
    ...someFiles(group, options),
    `: ${group[0].reason}`,
  ]);
  return abridged(items, reasonsShown, options, (shown) => [{ kind: 'list', items: shown }]);
}

function buildList(built: readonly UnitReport[], options: ReportOptions): Block[] {
  const groups = groupBy(built, ({ compiler, target, flags = [] }) =>
    [compiler, target, ...flags].join(' '),
  );
  return abridged([...groups.values()], buildsShown, options, (shown) =>
    shown.map((group) => {
      const unit = group.find(({ status }) => status !== 'unchanged') ?? group[0];
      const name = compilerName(unit.compiler);
      const compilers = unit.beforeCompiler ? `${unit.beforeCompiler}, then ${name}` : name;
      const builtBy = `${counted(group.length, 'unit')} built by ${compilers} for ${unit.target}: `;
      return paragraph(toned('quiet', builtBy), code(unit.command ?? ''));
    }),
  );
}

/** What was built, by what, and what was not. */
export function assemblySummary(evidence: AssemblyEvidence, options: ReportOptions): Block[] {
  const { units, reason } = evidence;
  const blocks = [heading(2, 'Assembly')];
  if (reason) return [...blocks, paragraph(`No evidence: ${reason}.`)];
  if (units.length === 0) return [...blocks, paragraph('No C or C++ unit is affected.')];
  const built = units.filter(({ status }) => status !== 'not-built');
  const suffixOf = targetSuffix(units);
  const named = units.map((unit) => ({ ...unit, file: unit.file + suffixOf(unit) }));
  const unbuilt = named.filter(({ status }) => status === 'not-built');
  const fallbacks = named.filter((unit) => unit.status !== 'not-built' && unit.reason);
  if (built.length > 0) blocks.push(paragraph(summary(built)), ...buildList(built, options));
  if (unbuilt.length > 0) {
    const title = toned('caution', `${counted(unbuilt.length, 'unit')} not built`);
    blocks.push(heading(3, title), ...reasonList(unbuilt, options));
  }
  if (fallbacks.length > 0) {
    const title = `${counted(fallbacks.length, 'unit')} built by the system compiler`;
    blocks.push(heading(3, title), ...reasonList(fallbacks, options));
  }
  return blocks;
}

export function assemblySection(evidence: AssemblyEvidence, options: ReportOptions): Block[] {
  return [...assemblySummary(evidence, options), ...changeBlocks(evidence.units, options)];
}
