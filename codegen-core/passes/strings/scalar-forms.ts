/** String functions on a few bytes, without a call and without vectors. */
import type { Emitter } from '../../ir/emitter.js';
import type { Value } from '../../ir/instruction.js';
import type { Rewriter } from '../../ir/rewrite.js';

/** In instructions: two loads, a subtraction and a branch. */
export const COMPARISON_PER_BYTE = 4;

export function fillByBytes(scalars: Emitter, to: Value, filler: Value, size: number): void {
  for (let offset = 0; offset < size; offset++)
    scalars.store('i8', scalars.offset(to, offset), filler);
}

/** The result of `memcmp` and `strcmp` where two bytes decide it. They have no sign. */
export function differenceAt(scalars: Emitter, addresses: readonly Value[]): Value {
  const [left, right] = addresses.map((address) => scalars.load('i8', address));
  return scalars.binary('sub', left, right);
}

/** Reads nothing past the first difference, and so nothing past the end of the shorter string. */
export function compareByBytes(
  rewriter: Rewriter,
  addresses: readonly Value[],
  size: number,
): Value {
  if (size === 0) return rewriter.constant('i32', 0);
  const end = rewriter.function.newBlock();
  const differences = Array.from({ length: size }, (_, offset) => {
    const places = addresses.map((address) => rewriter.offset(address, offset));
    const difference = differenceAt(rewriter, places);
    if (offset < size - 1) rewriter.leaveIf(difference, end);
    return difference;
  });
  rewriter.fallInto(end);
  return rewriter.emit('phi', 'i32', differences);
}
