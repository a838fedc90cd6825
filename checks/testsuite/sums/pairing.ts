import type { Sides } from '../../sides.js';
import { groupBy } from '../../groups.js';
import { lineOf, stableName } from './names.js';
import type { TestResult } from './result.js';

export interface PlacedResult extends TestResult {
  readonly exp: string;
}

/** One test on both sides, or on one. */
export type Pair = Partial<Sides<PlacedResult>>;

type Lists<T> = Sides<readonly T[]>;

/** Pairs the results that have equal keys, first with first, and returns the others. */
function pairBy(
  { before, after }: Lists<PlacedResult>,
  keyOf: (result: PlacedResult) => string,
  pairs: Pair[],
): Lists<PlacedResult> {
  const waiting = groupBy(after.toReversed(), keyOf);
  const taken = new Set<PlacedResult>();
  for (const result of before) {
    const partner = waiting.get(keyOf(result))?.pop();
    if (!partner) continue;
    pairs.push({ before: result, after: partner });
    taken.add(result).add(partner);
  }
  const isFree = (result: PlacedResult): boolean => !taken.has(result);
  return { before: before.filter(isFree), after: after.filter(isFree) };
}

function includesNames(all: readonly PlacedResult[], some: readonly PlacedResult[]): boolean {
  const names = new Set(all.map((result) => result.name));
  return some.every((result) => names.has(result.name));
}

/** Pairs results whose names differ by line numbers at most, and returns the others. */
function pairAlike(group: Lists<PlacedResult>, pairs: Pair[]): Lists<PlacedResult> {
  const { before, after } = group;
  if (includesNames(before, after) || includesNames(after, before)) {
    const changed = pairBy(group, ({ outcome, name }) => `${outcome} ${name}`, pairs);
    return pairBy(changed, ({ name }) => name, pairs);
  }
  // The lines moved, so an equal name may now be a neighbor's: only their order can be trusted.
  const byLine = (left: TestResult, right: TestResult): number =>
    lineOf(left.name) - lineOf(right.name);
  const sorted = { before: before.toSorted(byLine), after: after.toSorted(byLine) };
  const rest =
    before.length === after.length ? sorted : pairBy(sorted, ({ outcome }) => outcome, pairs);
  return pairBy(rest, () => '', pairs);
}

function pairGroups(
  results: Lists<PlacedResult>,
  keyOf: (result: PlacedResult) => string,
  pairs: Pair[],
): Lists<PlacedResult> {
  const before = groupBy(results.before, keyOf);
  const after = groupBy(results.after, keyOf);
  const rests = [...new Set([...before.keys(), ...after.keys()])].map((key) => {
    const group = { before: before.get(key) ?? [], after: after.get(key) ?? [] };
    return group.before.length && group.after.length ? pairAlike(group, pairs) : group;
  });
  return {
    before: rests.flatMap((rest) => rest.before),
    after: rests.flatMap((rest) => rest.after),
  };
}

/** Finds each result's counterpart: under its own driver if it can, else under any. */
export function pairResults(results: Lists<PlacedResult>, tool: string): Pair[] {
  const pairs: Pair[] = [];
  const moved = pairGroups(results, ({ exp, name }) => `${exp} ${stableName(name, tool)}`, pairs);
  const single = pairGroups(moved, ({ name }) => stableName(name, tool), pairs);
  return pairs.concat(
    single.before.map((before) => ({ before })),
    single.after.map((after) => ({ after })),
  );
}
