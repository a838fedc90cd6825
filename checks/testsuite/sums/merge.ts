import { groupBy } from '../../groups.js';
import { ResultLines } from './lines.js';
import type { Run, Suite, Sum } from './result.js';

function mergeSuites(parts: readonly Suite[]): Suite {
  if (parts.length === 1) return parts[0];
  const results = ResultLines.join(parts.map((part) => ResultLines.of(part.results)));
  return { exp: parts[0].exp, results, errors: parts.flatMap((part) => part.errors ?? []) };
}

function mergeRuns(parts: readonly Run[]): Run {
  const suites = parts.flatMap((part) => part.suites);
  const byDriver = groupBy(suites, (suite) => suite.exp);
  return { ...parts[0], suites: [...byDriver.values()].map(mergeSuites) };
}

/** Joins shards: afterwards each run occurs once, and each suite once in its run. */
export function mergeSums(sums: readonly Sum[]): Required<Sum> {
  const runs = sums.flatMap((sum) => sum.runs);
  const byBoard = groupBy(runs, (run) => `${run.tool}\n${run.variation}`);
  return {
    runs: [...byBoard.values()].map(mergeRuns),
    damage: sums.flatMap((sum) => sum.damage ?? []),
  };
}
