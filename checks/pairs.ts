import type { Sides } from './sides.js';

/** Gives each item at most one partner of the other side, the likest first. 0 means unlike. */
export function pairByLikeness<Item>(
  items: Sides<readonly Item[]>,
  likeness: (pair: Sides<Item>) => number,
): Sides<Item>[] {
  const candidates = items.before.flatMap((before) =>
    items.after.flatMap((after) => {
      const score = likeness({ before, after });
      return score > 0 ? { pair: { before, after }, score } : [];
    }),
  );
  const taken = { before: new Set<Item>(), after: new Set<Item>() };
  return candidates
    .sort((left, right) => right.score - left.score)
    .flatMap(({ pair }) => {
      if (taken.before.has(pair.before) || taken.after.has(pair.after)) return [];
      taken.before.add(pair.before);
      taken.after.add(pair.after);
      return pair;
    });
}
