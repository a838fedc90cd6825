import pLimit from 'p-limit';
import type { CaseReport } from './dejagnu/recorder.js';
import { runCase } from './dejagnu/run-case.js';
import type { Target } from './dejagnu/target.js';
import { type TestCase, testName } from './dejagnu/test-case.js';
import { formatSum, formatSummary } from './sums/format.js';
import { groupBy } from '../groups.js';
import type { Run, Sum } from './sums/result.js';

export interface FinishedCase extends CaseReport {
  readonly file: string;
  /** The file below its testsuite, with its options. */
  readonly name: string;
  readonly tool: string;
  readonly exp: string;
}

/** Enough to keep the toolchain's cores fed, and few enough to hold little in memory. */
const casesInFlight = 128;

/** The results are in the order of the cases, however the work interleaves. */
export function mapCases<Result>(
  cases: readonly TestCase[],
  work: (test: TestCase) => Promise<Result>,
  onFinished?: () => void,
): Promise<Result[]> {
  return pLimit(casesInFlight).map(cases, (test) => work(test).finally(onFinished));
}

export async function finishCase(test: TestCase): Promise<FinishedCase> {
  const { file, harness, exp } = test;
  return { ...(await runCase(test)), file, name: testName(test), tool: harness.tool, exp };
}

export function runCases(
  cases: readonly TestCase[],
  onFinished?: () => void,
): Promise<FinishedCase[]> {
  return mapCases(cases, finishCase, onFinished);
}

export function sumOf(cases: readonly FinishedCase[], { variation }: Target): Sum {
  const runs = [...groupBy(cases, ({ tool }) => tool)].map(([tool, ofTool]): Run => {
    const suites = [...groupBy(ofTool, ({ exp }) => exp)].map(([exp, ofDriver]) => ({
      exp,
      results: ofDriver.flatMap(({ results }) => results),
      errors: ofDriver.flatMap(({ errors }) => errors),
    }));
    return { tool, variation, suites };
  });
  // A shard may get no test, and must still write a whole file.
  return { runs: runs.length > 0 ? runs : [{ tool: 'gcc', variation, suites: [] }] };
}

export function sumText(sum: Sum, { triplet, toolchain }: Target): string {
  return formatSum(sum, { configuration: triplet, version: `Compiler: ${toolchain.name}` });
}

/** The `.log`: the `.sum`'s lines among the commands and what they printed. */
export function logText(cases: readonly FinishedCase[], target: Target): string {
  const tools = sumOf(cases, target).runs.map((run) => {
    const suites = groupBy(
      cases.filter(({ tool }) => tool === run.tool),
      ({ exp }) => exp,
    );
    return [
      `\n\t\t=== ${run.tool} tests ===\n\nSchedule of variations:\n    ${run.variation}\n\n`,
      `Running target ${run.variation}\n`,
      ...[...suites].flatMap(([exp, ofDriver]) => [
        `Running ${exp} ...\n`,
        ...ofDriver.map(({ log }) => log),
      ]),
      formatSummary(`${run.tool} Summary`, [run]),
    ].join('');
  });
  return `Test run by gnit\nNative configuration is ${target.triplet}\n${tools.join('')}`;
}
