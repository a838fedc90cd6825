/**
 * IEEE 754 operations before rounding: each result is exact, or has a last bit that stands for the
 * rest. `pack` rounds it. An invalid operation gives a signaling NaN, for which `pack` raises.
 */
import {
  bitLength,
  finite,
  Flag,
  type FloatStatus,
  isNotANumber,
  isZero,
  magnitudeOf,
  negate,
  quad,
  quotient,
  Rounding,
  roundToUnit,
  type Unpacked,
} from './format.js';

export const invalid: Unpacked = { ...finite(false, 1n), kind: 'signaling' };

export function infinite(isNegative: boolean): Unpacked {
  return { ...finite(isNegative, 1n), kind: 'infinite' };
}

export function fromInteger(value: bigint): Unpacked {
  return finite(value < 0n, value < 0n ? -value : value);
}

/** The NaN among the operands that decides the result, if there is one. */
export function propagated(left: Unpacked, right: Unpacked): Unpacked | undefined {
  if (right.kind === 'signaling') return right;
  return isNotANumber(left) ? left : isNotANumber(right) ? right : undefined;
}

/** The signed value in units of `2 ** unit`, which must divide it. */
export function scaled({ isNegative, significand, exponent }: Unpacked, unit: number): bigint {
  return (isNegative ? -significand : significand) << BigInt(exponent - unit);
}

export function add(left: Unpacked, right: Unpacked, { rounding }: FloatStatus): Unpacked {
  const notANumber = propagated(left, right);
  if (notANumber) return notANumber;
  const haveOneSign = left.isNegative === right.isNegative;
  if (left.kind === 'infinite') return right.kind === 'infinite' && !haveOneSign ? invalid : left;
  if (right.kind === 'infinite') return right;
  if (isZero(left) !== isZero(right)) return isZero(left) ? right : left;
  const unit = Math.min(left.exponent, right.exponent);
  const sum = scaled(left, unit) + scaled(right, unit);
  if (sum === 0n) return finite(haveOneSign ? left.isNegative : rounding === Rounding.down, 0n);
  return finite(sum < 0n, sum < 0n ? -sum : sum, unit);
}

export function subtract(left: Unpacked, right: Unpacked, status: FloatStatus): Unpacked {
  return add(left, negate(right), status);
}

export function multiply(left: Unpacked, right: Unpacked): Unpacked {
  const notANumber = propagated(left, right);
  if (notANumber) return notANumber;
  const isNegative = left.isNegative !== right.isNegative;
  if (left.kind === 'infinite' || right.kind === 'infinite') {
    return isZero(left) || isZero(right) ? invalid : infinite(isNegative);
  }
  return finite(isNegative, left.significand * right.significand, left.exponent + right.exponent);
}

export function divide(left: Unpacked, right: Unpacked, status: FloatStatus): Unpacked {
  const notANumber = propagated(left, right);
  if (notANumber) return notANumber;
  const isNegative = left.isNegative !== right.isNegative;
  if (left.kind === 'infinite') return right.kind === 'infinite' ? invalid : infinite(isNegative);
  if (right.kind === 'infinite') return finite(isNegative, 0n);
  if (isZero(right)) {
    if (isZero(left)) return invalid;
    status.flags |= Flag.divideByZero;
    return infinite(isNegative);
  }
  return quotient(isNegative, left.significand, right.significand, left.exponent - right.exponent);
}

/** The greatest whole number whose power of this degree is at most `value`, by Newton's method. */
export function integerRoot(value: bigint, degree: bigint): bigint {
  let root = 1n << (BigInt(bitLength(value)) / degree + 1n);
  for (;;) {
    const next = ((degree - 1n) * root + value / root ** (degree - 1n)) / degree;
    if (next >= root || next === 0n) return next === 0n ? 0n : root;
    root = next;
  }
}

export function root(value: Unpacked, degree: 2 | 3): Unpacked {
  if (isNotANumber(value) || isZero(value)) return value;
  if (value.isNegative && degree === 2) return invalid;
  if (value.kind === 'infinite') return value;
  const exponent = Math.floor(value.exponent / degree) - quad.precision - 3;
  const power = value.significand << BigInt(value.exponent - degree * exponent);
  const whole = integerRoot(power, BigInt(degree));
  return finite(value.isNegative, whole ** BigInt(degree) === power ? whole : whole | 1n, exponent);
}

/** -1, 0 or 1; NaN if they are unordered, so that every ordered test of the result fails. */
export function compare(left: Unpacked, right: Unpacked): number {
  if (propagated(left, right)) return NaN;
  const rank = (value: Unpacked): number =>
    (value.isNegative ? -1 : 1) * (value.kind === 'infinite' ? 2 : isZero(value) ? 0 : 1);
  if (rank(left) !== rank(right)) return Math.sign(rank(left) - rank(right));
  const unit = Math.min(left.exponent, right.exponent);
  return Math.sign(Number(scaled(left, unit) - scaled(right, unit)));
}

/** As `fmin` and `fmax`: a NaN loses to a number, and -0 is less than +0. */
export function extreme(
  left: Unpacked,
  right: Unpacked,
  direction: 1 | -1,
  status: FloatStatus,
): Unpacked {
  if (propagated(left, right)?.kind === 'signaling') status.flags |= Flag.invalid;
  if (isNotANumber(left)) return right;
  if (isNotANumber(right)) return left;
  const order = compare(left, right) || Number(right.isNegative) - Number(left.isNegative);
  return order === direction ? left : right;
}

export function roundToIntegral(value: Unpacked, status: FloatStatus): Unpacked {
  if (value.kind !== 'finite' || value.exponent >= 0) return value;
  return finite(value.isNegative, roundToUnit(value, 0, status));
}

export interface IntegerType {
  readonly width: number;
  readonly isSigned: boolean;
}

/** Saturates, and takes a NaN for the greatest value, as `fcvt` does. */
export function toInteger(
  value: Unpacked,
  { width, isSigned }: IntegerType,
  status: FloatStatus,
): bigint {
  const lowest = isSigned ? -(1n << BigInt(width - 1)) : 0n;
  const highest = lowest + (1n << BigInt(width)) - 1n;
  const before = status.flags;
  if (value.kind === 'finite' && magnitudeOf(value) <= width) {
    const result = scaled(roundToIntegral(value, status), 0);
    if (result >= lowest && result <= highest) return result;
  }
  status.flags = before | Flag.invalid;
  return value.isNegative && !isNotANumber(value) ? lowest : highest;
}
