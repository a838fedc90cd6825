import type { DataChange, FunctionChange, UnitReport } from '../../../checks/assembly/report.js';
import { groupBy } from '../../../checks/groups.js';
import {
  abridged,
  type Block,
  code,
  type Column,
  heading,
  toned,
  whereIsAll,
} from '../document.js';
import type { Phrase, ReportOptions } from '../document.js';
import { counted, difference, number, shortId, targetSuffix } from '../words.js';

const rowsShown = 5;
const namesShown = 4;
const diffsShown = 3;
const diffLinesShown = 30;
/** For all diffs together, so that the longest report stays within two screens. */
const diffRoom = 50;

/** For people: both name the target too, where there are several. */
type Placed<Change> = Change & { readonly file: string; readonly place: string };

export function growth({ before, after }: FunctionChange): number {
  return after.instructions - before.instructions;
}

export function nameOf({ name, demangled = name, status }: DataChange): string {
  return status === 'changed' ? demangled : `${demangled} (${status})`;
}

function functionRow(change: Placed<FunctionChange>): Phrase {
  const { before, after, place } = change;
  const tone = growth(change) > 0 ? 'caution' : growth(change) < 0 ? 'good' : 'quiet';
  return [
    number(before.instructions),
    number(after.instructions),
    toned(tone, difference(before.instructions, after.instructions)),
    code(nameOf(change)),
    place,
  ];
}

function table<Change extends DataChange>(
  title: string,
  changes: readonly Change[],
  layout: { columns: readonly Column[]; row: (change: Change) => Phrase },
  options: ReportOptions,
): Block[] {
  const inSeries = changes.some(({ causedBy }) => causedBy);
  const columns = inSeries ? [...layout.columns, { title: 'Patch' }] : layout.columns;
  const row = (change: Change): Phrase => [
    ...layout.row(change),
    ...(inSeries ? [(change.causedBy ?? []).map(shortId).join(', ')] : []),
  ];
  return abridged(changes, rowsShown, options, (shown) => [
    heading(3, title),
    { kind: 'table', columns, rows: shown.map(row) },
  ]);
}

function changedLines({ diff }: DataChange): string[] {
  return diff.split('\n').filter((line) => /^[-+]/.test(line));
}

/**
 * The diffs that tell most in the least room come first: changed functions before new ones and
 * data, those that fit before those that must be cut, and no two that trade the same operations.
 */
function byInterest<Change extends DataChange>(changes: readonly Change[]): Change[] {
  const seen = new Set<string>();
  const ranked = changes.map((change) => {
    const lines = changedLines(change);
    const operations = [...new Set(lines.map((line) => line.split('\t', 2).join('')))]
      .sort()
      .join();
    const repeats = seen.has(operations);
    seen.add(operations);
    const isLong = change.diff.split('\n').length > diffLinesShown;
    const rank = 4 * Number(repeats) + 2 * Number(change.status !== 'changed') + Number(isLong);
    return { change, rank };
  });
  return ranked.sort((left, right) => left.rank - right.rank).map(({ change }) => change);
}

function howManyFit(changes: readonly DataChange[]): number {
  let room = diffRoom;
  return changes.slice(0, diffsShown).filter(({ diff }) => {
    room -= Math.min(diff.split('\n').length, diffLinesShown);
    return room >= 0;
  }).length;
}

function diffBlock(change: Placed<DataChange>, options: ReportOptions): Block {
  const lines = change.diff.split('\n').slice(0, -1);
  const cut = options.full ? 0 : lines.length - diffLinesShown;
  if (cut > 1)
    lines.splice(diffLinesShown, cut, `# ${counted(cut, 'more line')}: ${whereIsAll(options)}`);
  return { kind: 'diff', title: [code(nameOf(change)), ` in ${change.file}`], lines };
}

function passBlocks(functions: readonly FunctionChange[], options: ReportOptions): Block[] {
  const traced = functions.filter(({ firstDifference }) => firstDifference);
  const items = [...groupBy(traced, ({ firstDifference = '' }) => firstDifference)].map(
    ([pass, group]) => {
      const shown = options.full ? group : group.slice(0, namesShown);
      const rest =
        group.length > shown.length ? ` and ${number(group.length - shown.length)} more` : '';
      return [code(pass), ': ', code(shown.map(nameOf).join(', ')), rest];
    },
  );
  return items.length > 0
    ? [heading(3, 'Where the sides first differ'), { kind: 'list', items }]
    : [];
}

/** The changes of all units. The functions that moved most come first. */
export function rankChanges(units: readonly UnitReport[]): {
  functions: Placed<FunctionChange>[];
  data: Placed<DataChange>[];
} {
  const suffixOf = targetSuffix(units);
  const placed = <Change>(unit: UnitReport, change: Change, line?: number): Placed<Change> => {
    const place = line === undefined ? unit.file : `${unit.file}:${line}`;
    return { ...change, file: unit.file + suffixOf(unit), place: place + suffixOf(unit) };
  };
  const functions = units.flatMap((unit) =>
    unit.functions.map((change) =>
      placed(unit, change, change.source?.file === unit.file ? change.source.line : undefined),
    ),
  );
  return {
    functions: functions.sort((left, right) => Math.abs(growth(right)) - Math.abs(growth(left))),
    data: units.flatMap((unit) => unit.data.map((change) => placed(unit, change))),
  };
}

/** Growth and shrinkage apart, so that neither hides the other; then a few of the diffs. */
export function changeBlocks(units: readonly UnitReport[], options: ReportOptions): Block[] {
  const { functions, data } = rankChanges(units);
  const diffs = byInterest([...functions, ...data]);
  const sizes = ['Before', 'After', 'Change'].map((title) => ({ title, numeric: true }));
  const functionLayout = {
    columns: [...sizes, { title: 'Function' }, { title: 'Source' }],
    row: functionRow,
  };
  const dataLayout = {
    columns: [{ title: 'Symbol' }, { title: 'Source' }],
    row: (change: Placed<DataChange>): Phrase => [code(nameOf(change)), change.file],
  };
  const functionTable = (title: string, sign: number): Block[] => {
    const changes = functions.filter((change) => Math.sign(growth(change)) === sign);
    return table(title, changes, functionLayout, options);
  };
  return [
    ...functionTable('Larger', 1),
    ...functionTable('Smaller', -1),
    ...functionTable('Same size', 0),
    ...passBlocks(functions, options),
    ...table('Data', data, dataLayout, options),
    ...abridged(diffs, howManyFit(diffs), options, (shown) =>
      shown.map((change) => diffBlock(change, options)),
    ),
  ];
}
