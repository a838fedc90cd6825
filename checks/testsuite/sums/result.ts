/** DejaGnu's outcomes in the order of its summary, each with the words that count it there. */
export const summaryLabels = {
  PASS: 'expected passes',
  FAIL: 'unexpected failures',
  XPASS: 'unexpected successes',
  XFAIL: 'expected failures',
  KPASS: 'unknown successes',
  KFAIL: 'known failures',
  UNRESOLVED: 'unresolved testcases',
  UNTESTED: 'untested testcases',
  UNSUPPORTED: 'unsupported tests',
} as const;

export type Outcome = keyof typeof summaryLabels;

export const outcomes = Object.keys(summaryLabels) as readonly Outcome[];

/** One result line. Names repeat in real files. */
export interface TestResult {
  readonly outcome: Outcome;
  readonly name: string;
}

/** What one `.exp` driver reported. */
export interface Suite {
  /** Such as `gcc.dg/dg.exp`; empty for results that stand under no driver. */
  readonly exp: string;
  /** An array will do. It is read more than once. */
  readonly results: Iterable<TestResult>;
  /** The text after each `ERROR: `. */
  readonly errors?: readonly string[];
}

/** One tool's tests on one target board. */
export interface Run {
  /** Such as `gcc` or `gdb`. */
  readonly tool: string;
  /** Such as `unix/-m32`. */
  readonly variation: string;
  readonly suites: readonly Suite[];
}

/** Why a file cannot be taken at its word. */
export interface Damage {
  /** `truncated`: it ends before its summary. `miscounted`: its summary counts other results. */
  readonly kind: 'truncated' | 'miscounted';
  readonly message: string;
}

/** Any number of `.sum` files. A run or a suite may come in several parts, one for each shard. */
export interface Sum {
  readonly runs: readonly Run[];
  readonly damage?: readonly Damage[];
}

/** How many results had each outcome. One that never occurred is absent. */
export type Totals = Partial<Record<Outcome, number>>;

export function countOutcomes(runs: readonly Run[]): Totals {
  const totals: Totals = {};
  for (const suite of runs.flatMap((run) => run.suites)) {
    for (const { outcome } of suite.results) totals[outcome] = (totals[outcome] ?? 0) + 1;
  }
  return totals;
}

/** Whether DejaGnu's exit status would report this outcome. */
export function isUnexpected(outcome: Outcome): boolean {
  return ['FAIL', 'XPASS', 'KPASS', 'UNRESOLVED'].includes(outcome);
}
