import type { Tree } from '../../patch/tree.js';
import type { Sides } from '../../sides.js';
import { type FinishedCase, sumOf } from '../run.js';
import { compareSums, type TestChange } from '../sums/comparison.js';
import { stableName } from '../sums/names.js';
import type { Bench } from './bench.js';
import { casesByResult } from './blame.js';
import type { TracedChange } from './report.js';

function keyOf({ name, tool }: TestChange): string {
  return stableName(name, tool);
}

/** Runs the tests that changed on each patch of a series, to tell which patch changed them. */
export async function traceChanges(
  changes: readonly TestChange[],
  cases: Sides<readonly FinishedCase[]>,
  steps: ReadonlyMap<string, Sides<Tree>>,
  bench: Bench,
): Promise<readonly TracedChange[]> {
  if (steps.size === 0) return changes;
  const sources = casesByResult([...cases.before, ...cases.after]);
  const files = [...new Set(changes.flatMap(({ name }) => sources.get(name)?.file ?? []))];
  const changedBy = new Map<string, Set<string>>();
  for (const [id, trees] of steps) {
    const { before, after } = await bench.run(trees, {
      files,
      task: 'Tracing test results to patches',
    });
    const step = compareSums(
      sumOf(before, bench.targets.before),
      sumOf(after, bench.targets.after),
    );
    changedBy.set(id, new Set(step.changes.map(keyOf)));
  }
  return changes.map((change) => ({
    ...change,
    causedBy: [...changedBy].filter(([, keys]) => keys.has(keyOf(change))).map(([id]) => id),
  }));
}
