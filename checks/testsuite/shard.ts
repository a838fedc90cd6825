/** One of several equal parts of a run. They count from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

/** Items are dealt out in turn, since slow tests tend to be neighbors. */
export function takeShard<T>(items: readonly T[], shard?: Shard): T[] {
  return items.filter((_, position) => !shard || position % shard.count === shard.index - 1);
}
