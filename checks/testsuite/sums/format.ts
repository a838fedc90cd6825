import { groupBy } from '../../groups.js';
import { formatResult } from './lines.js';
import { mergeSums } from './merge.js';
import { countOutcomes, outcomes, type Run, type Sum, summaryLabels } from './result.js';

export interface SumHeader {
  /** What follows `Test run by `, such as `ada on Mon May  6 12:00:00 2024`. */
  readonly runBy?: string;
  /** The target triplet. GCC's scripts want one. */
  readonly configuration?: string;
  /** The last line, which names the compiler. */
  readonly version?: string;
}

/** DejaGnu pads a label shorter than this with a second tab. */
const labelWidth = 24;

/** A summary block, such as the one under the title `gcc Summary`. */
export function formatSummary(title: string, runs: readonly Run[]): string {
  const totals = countOutcomes(runs);
  const lines = outcomes
    .filter((outcome) => totals[outcome])
    .map((outcome) => {
      const label = `# of ${summaryLabels[outcome]}`;
      return `${label}${label.length < labelWidth ? '\t\t' : '\t'}${totals[outcome]}\n`;
    });
  return `\n\t\t=== ${title} ===\n\n${lines.join('')}`;
}

function* runLines(run: Run): Generator<string> {
  yield `Running target ${run.variation}\n`;
  for (const { exp, results, errors = [] } of run.suites) {
    if (exp !== '') yield `Running ${exp} ...\n`;
    for (const result of results) yield formatResult(result);
    for (const error of errors) yield `ERROR: ${error.replaceAll('\n', '\nERROR: ')}\n`;
  }
}

function* toolLines(tool: string, runs: readonly Run[]): Generator<string> {
  yield `\n\t\t=== ${tool} tests ===\n\nSchedule of variations:\n`;
  yield `${runs.map((run) => `    ${run.variation}\n`).join('')}\n`;
  for (const run of runs) {
    yield* runLines(run);
    if (runs.length > 1) yield formatSummary(`${tool} Summary for ${run.variation}`, [run]);
  }
  yield formatSummary(`${tool} Summary`, runs);
}

/** The text that `runtest` would write. */
export function formatSum(sum: Sum, header: SumHeader = {}): string {
  const { runBy = 'gnit', configuration = 'unknown', version } = header;
  const tools = groupBy(mergeSums([sum]).runs, (run) => run.tool);
  return [
    `Test run by ${runBy}\nNative configuration is ${configuration}\n`,
    ...[...tools].flatMap(([tool, runs]) => [...toolLines(tool, runs)]),
    version === undefined ? '' : `${version}\n`,
  ].join('');
}
