/** Division by a constant, after Granlund and Montgomery (1994), for scalars and for vectors. */
import type { Value } from '../../ir/instruction.js';
import type { IntegerBinary } from '../../ir/opcodes.js';
import { bitLength, exactLog2 } from '../../ir/widths.js';

export interface Arithmetic {
  readonly binary: (op: IntegerBinary, left: Value, right: Value) => Value;
  readonly immediate: (op: IntegerBinary, left: Value, right: bigint | number) => Value;
}

export interface Dividend {
  readonly value: Value;
  /** Of its type. */
  readonly bits: number;
  readonly signed: boolean;
  /** How many of the bits an unsigned one may use. */
  readonly width?: number;
}

/** For all `n` below `2 ** width`, `n / divisor` is `n * factor >> shift`, rounded down. */
export function reciprocal(
  divisor: bigint,
  width: number,
  leastShift: number,
): { factor: bigint; shift: number } {
  for (let shift = leastShift; ; shift++) {
    const power = 1n << BigInt(shift);
    const factor = power / divisor + 1n;
    if ((factor * divisor - power) << BigInt(width) <= power) return { factor, shift };
  }
}

function shifted(arithmetic: Arithmetic, op: 'shr' | 'sar', value: Value, count: number): Value {
  return count === 0 ? value : arithmetic.immediate(op, value, count);
}

function divideUnsigned(arithmetic: Arithmetic, dividend: Dividend, divisor: bigint): Value {
  const { value, bits, width = bits } = dividend;
  const { factor, shift } = reciprocal(divisor, width, bits);
  const high = arithmetic.immediate('umulh', value, factor);
  if (bitLength(factor) <= bits) return shifted(arithmetic, 'shr', high, shift - bits);
  // The factor's extra bit adds the dividend, and halving first keeps the sum within the type.
  const half = arithmetic.immediate('shr', arithmetic.binary('sub', value, high), 1);
  return shifted(arithmetic, 'shr', arithmetic.binary('add', half, high), shift - bits - 1);
}

function divideSigned(arithmetic: Arithmetic, { value, bits }: Dividend, divisor: bigint): Value {
  const { factor, shift } = reciprocal(divisor, bits - 1, bits);
  const high = arithmetic.immediate('smulh', value, factor);
  // A factor with its top bit set was taken as negative.
  const corrected = bitLength(factor) === bits ? arithmetic.binary('add', high, value) : high;
  const floor = shifted(arithmetic, 'sar', corrected, shift - bits);
  return arithmetic.binary('sub', floor, arithmetic.immediate('sar', value, bits - 1));
}

/** Rounds towards zero, by first adding `2 ** exponent - 1` to a negative dividend. */
function divideByPower(arithmetic: Arithmetic, dividend: Dividend, exponent: number): Value {
  const { value, bits, signed } = dividend;
  if (!signed) return arithmetic.immediate('shr', value, exponent);
  const sign = exponent === 1 ? value : arithmetic.immediate('sar', value, bits - 1);
  const bias = arithmetic.immediate('shr', sign, bits - exponent);
  return arithmetic.immediate('sar', arithmetic.binary('add', value, bias), exponent);
}

/** The divisor is above 1, and a value of the dividend's type. */
export function divideByConstant(
  arithmetic: Arithmetic,
  dividend: Dividend,
  divisor: bigint,
): Value {
  const exponent = exactLog2(divisor);
  if (exponent !== undefined) return divideByPower(arithmetic, dividend, exponent);
  return (dividend.signed ? divideSigned : divideUnsigned)(arithmetic, dividend, divisor);
}
