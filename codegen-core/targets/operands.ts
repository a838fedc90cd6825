/** The kinds of operands and the conditions that every machine's rules want. */
import type { Value } from '../ir/instruction.js';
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
  pooled: (value, context) => context.pool(value),
  count32: constant((value) => value & 31n),
  count64: constant((value) => value & 63n),
};

export const conditions: Patterns['conditions'] = {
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
