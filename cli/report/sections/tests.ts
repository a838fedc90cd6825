import type { TestReview } from '../../../checks/review/review.js';
import { type TestChange, verdictOrder } from '../../../checks/testsuite/sums/comparison.js';
import { groupBy } from '../../../checks/groups.js';
import type { TestProblem } from '../../../checks/testsuite/sums/problems.js';
import { outcomes, type Totals } from '../../../checks/testsuite/sums/result.js';
import type { Verdict } from '../../../checks/testsuite/sums/verdict.js';
import { abridged, type Block, code, heading, paragraph, toned } from '../document.js';
import type { Phrase, ReportOptions, Tone } from '../document.js';
import { counted, number, signed } from '../words.js';

interface Style {
  readonly noun: string;
  readonly tone: Tone;
  /** How many rows a report shows. */
  readonly rows: number;
}

const styles: Readonly<Record<Verdict, Style>> = {
  regression: { noun: 'regression', tone: 'bad', rows: 60 },
  improvement: { noun: 'improvement', tone: 'good', rows: 10 },
  new: { noun: 'new result', tone: 'quiet', rows: 5 },
  removed: { noun: 'removed result', tone: 'caution', rows: 5 },
  known: { noun: 'known change', tone: 'quiet', rows: 5 },
};

const problemsShown = 10;
const variantsShown = 3;

function size(totals: Totals): number {
  return Object.values(totals).reduce((sum, count) => sum + count, 0);
}

/** Such as `120 results: 118 PASS (-1), 2 FAIL (+1).` */
function summary({ before, after }: TestReview['totals']): string {
  const counts = outcomes
    .filter((outcome) => before[outcome] ?? after[outcome])
    .map((outcome) => {
      const change = (after[outcome] ?? 0) - (before[outcome] ?? 0);
      const remark = change === 0 || size(before) === 0 ? '' : ` (${signed(change)})`;
      return `${number(after[outcome] ?? 0)} ${outcome}${remark}`;
    });
  return `${counted(size(after), 'result')}${counts.length > 0 ? ': ' : ''}${counts.join(', ')}.`;
}

function problemItem({ blocking, message }: TestProblem): Phrase {
  return [blocking ? toned('bad', 'error') : toned('caution', 'warning'), `: ${message}`];
}

/** One test's variants that changed alike. */
function changeItem(variants: readonly TestChange[], options: ReportOptions): Phrase {
  const [{ before, after, name, test, exp, previousName }] = variants;
  const transition = `${before ?? 'absent'} -> ${after ?? 'absent'}: `;
  // Binutils' names, such as `strip`, say little without their driver.
  const driver = exp === '' || /\.\w/.test(name) ? [] : [toned('quiet', ` in ${exp}`)];
  if (variants.length === 1) {
    const was = previousName === undefined ? [] : [toned('quiet', ' was '), code(previousName)];
    return [transition, code(name), ...driver, ...(options.full ? was : [])];
  }
  const all = [...new Set(variants.map((variant) => variant.options || 'no options'))];
  if (all.length === 1) return [transition, code(name), ...driver, ` (${variants.length} times)`];
  const shown = options.full ? all : all.slice(0, variantsShown);
  const rest = shown.length < all.length ? `; ${all.length - shown.length} more` : '';
  return [transition, code(test), ...driver, toned('quiet', ` with ${shown.join('; ')}${rest}`)];
}

function runOf({ tool, variation }: TestChange): string {
  return `${tool} ${variation}`.trim();
}

function verdictBlocks(
  verdict: Verdict,
  changes: readonly TestChange[],
  options: ReportOptions,
): Block[] {
  const { noun, tone, rows } = styles[verdict];
  const keyOf = (change: TestChange): string =>
    [runOf(change), change.exp, change.test, change.before, change.after].join('\n');
  return abridged([...groupBy(changes, keyOf).values()], rows, options, (shown) => [
    heading(3, toned(tone, counted(changes.length, noun))),
    ...[...groupBy(shown, ([first]) => runOf(first))].flatMap(([run, tests]): Block[] => [
      ...(run === '' ? [] : [paragraph(`${run}:`)]),
      { kind: 'list', items: tests.map((variants) => changeItem(variants, options)) },
    ]),
  ]);
}

export function verdictTone(verdict: Verdict): Tone {
  return styles[verdict].tone;
}

/** The totals, and what went wrong with the runs. */
export function testsSummary(tests: TestReview, options: ReportOptions): Block[] {
  const { reason, changes, totals, problems } = tests;
  const title = heading(2, 'Tests');
  if (reason) return [title, paragraph(`Not run: ${reason}.`)];
  const blockingFirst = problems.toSorted(
    (left, right) => Number(right.blocking) - Number(left.blocking),
  );
  return [
    title,
    paragraph(summary(totals), changes.length === 0 ? ' No result changed.' : ''),
    ...abridged(blockingFirst, problemsShown, options, (shown) => [
      { kind: 'list', items: shown.map(problemItem) },
    ]),
  ];
}

export function testsSection(tests: TestReview, options: ReportOptions): Block[] {
  const byVerdict = groupBy(tests.changes, ({ verdict }) => verdict);
  return [
    ...testsSummary(tests, options),
    ...verdictOrder.flatMap((verdict) =>
      verdictBlocks(verdict, byVerdict.get(verdict) ?? [], options),
    ),
  ];
}
