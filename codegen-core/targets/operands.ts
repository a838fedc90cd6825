/** The kinds of operands and the conditions that every machine's rules want. */
import type { Value } from '../ir/instruction.js';
import { bitsOf } from '../ir/types.js';
import { shiftCount } from '../ir/widths.js';
import type { MatchContext, Patterns } from './patterns.js';

/** A kind of integer constant: `encode` gives the number to print, if it is of the kind. */
export function constant(
  encode: (value: bigint) => bigint | number | false,
): (value: Value) => string | undefined {
  return ({ op, value }) => {
    const encoded = op === 'const' && encode(value);
    return encoded === false ? undefined : String(encoded);
  };
}

/** The `n` for which `value` is `2 ** n - 1`. */
export function lowMaskWidth(value: bigint): number | false {
  return value > 0n && (value & (value + 1n)) === 0n && value.toString(2).length;
}

function symbolText({ symbol, value }: Value): string {
  return value === 0n ? symbol : `${symbol}${value > 0n ? '+' : ''}${value}`;
}

export function local(value: Value, context: MatchContext): string | undefined {
  if (value.op !== 'address' || context.isThreadLocal(value.symbol)) return undefined;
  return context.isLocal(value.symbol) ? symbolText(value) : undefined;
}

export const commonOperands: Patterns['operands'] = {
  /** An address in this executable or library. */
  local,
  symbol: symbolText,
  /** Neither a constant nor an address in the frame. */
  variable: (value) => (value.block ? value : undefined),
  pooled: (value, context) => context.pool(value),
  count32: constant((value) => value & 31n),
  count64: constant((value) => value & 63n),
};

/** Whether an `or` joins one value shifted left and right, by constants that add up to its width. */
function isRotation({ operands, type }: Value): boolean {
  const [left, right] = ['shl', 'shr'].map((shift) => operands.find(({ op }) => op === shift));
  if (!left || !right || left.operands[0] !== right.operands[0]) return false;
  return (shiftCount(left) ?? 0) + (shiftCount(right) ?? 0) === bitsOf(type);
}

/** Which of `smin`, `smax`, `umin` and `umax` a `select` computes, if any. */
function extremeOf({ operands: [condition, ifTrue, ifFalse] }: Value): string | undefined {
  const [, sign, direction] = /^([su])([lg])[te]$/.exec(condition.op) ?? [];
  const [left, right] = condition.operands;
  const keepsOrder = left === ifTrue && right === ifFalse;
  if (!sign || !(keepsOrder || (left === ifFalse && right === ifTrue))) return undefined;
  return sign + (keepsOrder === (direction === 'l') ? 'min' : 'max');
}

export const conditions: Patterns['conditions'] = {
  rotation: isRotation,
  ...Object.fromEntries(
    ['smin', 'smax', 'umin', 'umax'].map((name) => [
      name,
      (select: Value) => extremeOf(select) === name,
    ]),
  ),
  threadLocal: ({ symbol }, context) => context.isThreadLocal(symbol),
  zero: ({ value }) => value === 0n,
  relaxed: ({ atomic }) => atomic.order === 'relaxed',
  sequential: ({ atomic }) => atomic.order === 'seq_cst',
  ...Object.fromEntries(
    ['exchange', 'add', 'sub', 'and', 'or', 'xor'].map((operation) => [
      operation,
      ({ atomic }: Value) => atomic.operation === operation,
    ]),
  ),
};
