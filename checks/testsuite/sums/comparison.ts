import type { Sides } from '../../sides.js';
import { addTotals, changedFiles, ResultLines } from './lines.js';
import type { Manifest } from './manifest.js';
import { mergeSums } from './merge.js';
import { splitVariant } from './names.js';
import { type Pair, pairResults, type PlacedResult } from './pairing.js';
import {
  damageProblems,
  newErrors,
  type TestProblem,
  vanishedRun,
  vanishedSuites,
} from './problems.js';
import {
  countOutcomes,
  isUnexpected,
  type Outcome,
  type Run,
  type Sum,
  type Totals,
} from './result.js';
import { judge, type Verdict } from './verdict.js';

export interface TestChange {
  readonly name: string;
  readonly variation: string;
  /** Null on a side that lacks the test. */
  readonly before: Outcome | null;
  readonly after: Outcome | null;
  readonly verdict: Verdict;
  readonly tool: string;
  readonly exp: string;
  /** The name without its options, which one test's torture variants share. */
  readonly test: string;
  /** Such as `-O2 -flto`, or empty. */
  readonly options: string;
  /** Present where the name was another before, such as by a line number. */
  readonly previousName?: string;
}

export interface TestComparison {
  /** Regressions first, then by the order of the files. */
  readonly changes: readonly TestChange[];
  readonly totals: Sides<Totals>;
  readonly problems: readonly TestProblem[];
}

export interface ComparisonOptions {
  /** What it lists is `known` instead of a regression. */
  readonly manifest?: Manifest;
}

export const verdictOrder: readonly Verdict[] = [
  'regression',
  'improvement',
  'new',
  'removed',
  'known',
];

/** Each run with its counterpart, or an empty run. A tool's only variations pair by any name. */
function pairRuns(before: readonly Run[], after: readonly Run[]): Sides<Run>[] {
  const counterpart = (run: Run, own: readonly Run[], others: readonly Run[]): Run | undefined => {
    const ofTool = (other: Run): boolean => other.tool === run.tool || !other.tool || !run.tool;
    const candidates = others.filter(ofTool);
    if (candidates.length === 1 && own.filter(ofTool).length === 1) return candidates[0];
    return candidates.find((other) => other.variation === run.variation);
  };
  const pairs = after.map((run) => ({
    before: counterpart(run, after, before) ?? { ...run, suites: [] },
    after: run,
  }));
  const lost = before.filter((run) => !pairs.some((pair) => pair.before === run));
  return [...pairs, ...lost.map((run) => ({ before: run, after: { ...run, suites: [] } }))];
}

/** Holds one suite in memory at a time, and keeps only the test files that changed. */
function changedResults(runs: Sides<Run>, totals: Sides<Totals>): Sides<PlacedResult[]> {
  const before = new Map(runs.before.suites.map((suite) => [suite.exp, suite.results]));
  const after = new Map(runs.after.suites.map((suite) => [suite.exp, suite.results]));
  const changed: Sides<PlacedResult[]> = { before: [], after: [] };
  for (const exp of new Set([...after.keys(), ...before.keys()])) {
    const all = {
      before: ResultLines.of(before.get(exp) ?? []),
      after: ResultLines.of(after.get(exp) ?? []),
    };
    const narrowed = changedFiles(all);
    for (const side of ['before', 'after'] as const) {
      addTotals(totals[side], all[side].totals);
      for (const { outcome, name } of narrowed[side]) changed[side].push({ outcome, name, exp });
    }
  }
  return changed;
}

function describeChange(pair: Pair, { tool, variation }: Run, manifest?: Manifest): TestChange[] {
  const result = pair.after ?? pair.before;
  const before = pair.before?.outcome ?? null;
  const after = pair.after?.outcome ?? null;
  if (!result || before === after) return [];
  const { name, exp } = result;
  const excused = manifest?.isFlaky(tool, name) || (after && manifest?.expects(tool, after, name));
  const verdict = excused ? 'known' : judge(before, after);
  const renamed = pair.before && pair.before.name !== name && { previousName: pair.before.name };
  return [
    { name, variation, before, after, verdict, tool, exp, ...splitVariant(name), ...renamed },
  ];
}

function lostTests(runs: Sides<Run>, changes: readonly TestChange[]): TestProblem[] {
  if (runs.after.suites.length === 0) return vanishedRun(runs.before);
  const drivers = changes.filter((change) => change.after === null).map((change) => change.exp);
  return vanishedSuites(new Set(drivers), runs.after);
}

export function compareSums(
  before: Sum,
  after: Sum,
  { manifest }: ComparisonOptions = {},
): TestComparison {
  const totals: Sides<Totals> = { before: {}, after: {} };
  const parts = pairRuns(mergeSums([before]).runs, mergeSums([after]).runs).map((runs) => {
    const pairs = pairResults(changedResults(runs, totals), runs.after.tool);
    const changes = pairs.flatMap((pair) => describeChange(pair, runs.after, manifest));
    return { changes, problems: [...lostTests(runs, changes), ...newErrors(runs, manifest)] };
  });
  const changes = parts.flatMap((part) => part.changes);
  return {
    changes: verdictOrder.flatMap((verdict) => changes.filter((one) => one.verdict === verdict)),
    totals,
    problems: [before, after].flatMap(damageProblems).concat(parts.flatMap((one) => one.problems)),
  };
}

/** Holds one run against a manifest alone: each unexpected result that it lacks is a regression. */
export function validateSum(sum: Sum, manifest: Manifest): TestComparison {
  const runs = sum.runs.map((run) => ({
    ...run,
    suites: run.suites.map((suite) => ({
      ...suite,
      results: [...suite.results].filter(({ outcome }) => isUnexpected(outcome)),
    })),
  }));
  const comparison = compareSums({ runs: [] }, { ...sum, runs }, { manifest });
  return { ...comparison, totals: { before: {}, after: countOutcomes(sum.runs) } };
}

/** Whether the comparison makes the exit status 1. */
export function blocks({ changes, problems }: TestComparison): boolean {
  return (
    changes.some((change) => change.verdict === 'regression') ||
    problems.some((problem) => problem.blocking)
  );
}
