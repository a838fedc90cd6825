/** Byte swaps and bit counts, from the shifts and masks that every vector unit has. */
import type { Value } from '../../ir/instruction.js';
import type { Arithmetic } from '../lowering/division.js';

/** The lower of each two neighboring fields of `width` bits. */
function lowerFields(width: number, bits: number): bigint {
  return BigInt.asIntN(bits, ((1n << BigInt(bits)) - 1n) / ((1n << BigInt(width)) + 1n));
}

function swapBytes({ binary, immediate }: Arithmetic, source: Value, bits: number): Value {
  let value = source;
  for (let width = 8; width < bits; width *= 2) {
    const keep = (part: Value): Value =>
      2 * width === bits ? part : immediate('and', part, lowerFields(width, bits));
    value = binary(
      'or',
      immediate('shl', keep(value), width),
      keep(immediate('shr', value, width)),
    );
  }
  return value;
}

/** Neighboring fields are added up to bytes, and a product gathers those in the top one. */
function countOnes({ binary, immediate }: Arithmetic, source: Value, bits: number): Value {
  let value = source;
  for (const width of [1, 2, 4]) {
    const keep = (part: Value): Value => immediate('and', part, lowerFields(width, bits));
    value = binary('add', keep(value), keep(immediate('shr', value, width)));
  }
  const everyByte = ((1n << BigInt(bits)) - 1n) / 255n;
  return immediate('shr', immediate('mul', value, everyByte), bits - 8);
}

export function bitOperation(
  op: 'bswap' | 'popcount' | 'clz' | 'ctz',
  arithmetic: Arithmetic,
  source: Value,
  bits: number,
): Value {
  const { binary, immediate } = arithmetic;
  if (op === 'bswap') return swapBytes(arithmetic, source, bits);
  if (op === 'popcount') return countOnes(arithmetic, source, bits);
  // The zeros to count become the only zeros: the outermost one spreads over all the other bits.
  let spread = source;
  for (let width = 1; width < bits; width *= 2)
    spread = binary('or', spread, immediate(op === 'clz' ? 'shr' : 'shl', spread, width));
  return countOnes(arithmetic, immediate('xor', spread, -1), bits);
}
