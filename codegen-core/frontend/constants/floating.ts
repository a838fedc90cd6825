/** IEEE 754 arithmetic on exact fractions, so that constants fold alike for every format and host. */
import type { FloatType } from '../../ir/types.js';
import type { FloatingLiteral } from '../literals/number.js';

export const floatFormats: Readonly<
  Record<FloatType, { precision: number; exponentBits: number }>
> = {
  f32: { precision: 24, exponentBits: 8 },
  f64: { precision: 53, exponentBits: 11 },
  f128: { precision: 113, exponentBits: 15 },
};

/** A sign and a magnitude. Infinity is 1/0, and NaN is 0/0. */
export interface Real {
  readonly isNegative: boolean;
  readonly numerator: bigint;
  readonly denominator: bigint;
}

export const infinity: Real = { isNegative: false, numerator: 1n, denominator: 0n };
const notANumber: Real = { isNegative: false, numerator: 0n, denominator: 0n };

export function isNotANumber({ numerator, denominator }: Real): boolean {
  return numerator === 0n && denominator === 0n;
}

export function fromInteger(value: bigint): Real {
  return { isNegative: value < 0n, numerator: value < 0n ? -value : value, denominator: 1n };
}

export function fromLiteral({ digits, radix, exponent }: FloatingLiteral): Real {
  // Past this, every format has long overflowed or underflowed.
  const bound = 20_000 + bitLength(digits);
  const power = BigInt(radix) ** BigInt(Math.min(Math.abs(exponent), bound));
  return exponent < 0
    ? { isNegative: false, numerator: digits, denominator: power }
    : { isNegative: false, numerator: digits * power, denominator: 1n };
}

/** Rounds towards zero, and saturates. */
export function toInteger(real: Real, minimum: bigint, maximum: bigint): bigint {
  if (isNotANumber(real)) return 0n;
  if (real.denominator === 0n) return real.isNegative ? minimum : maximum;
  const value = signedNumerator(real) / real.denominator;
  return value < minimum ? minimum : value > maximum ? maximum : value;
}

export function bitLength(value: bigint): number {
  return value === 0n ? 0 : value.toString(2).length;
}

export function signBit(format: FloatType): bigint {
  const { precision, exponentBits } = floatFormats[format];
  return 1n << BigInt(precision + exponentBits - 1);
}

/** The bits of a NaN. */
export function encodeNotANumber(format: FloatType, isQuiet: boolean, payload: bigint): bigint {
  const quietBit = 1n << BigInt(floatFormats[format].precision - 2);
  const fraction = payload & (quietBit - 1n);
  return encode(format, infinity) | (isQuiet ? quietBit | fraction : fraction || quietBit >> 1n);
}

/** The bits of the nearest value, with ties to even. */
export function encode(format: FloatType, real: Real): bigint {
  const { precision, exponentBits } = floatFormats[format];
  const { numerator, denominator } = real;
  const sign = real.isNegative ? signBit(format) : 0n;
  const infinite = ((1n << BigInt(exponentBits)) - 1n) << BigInt(precision - 1);
  if (isNotANumber(real)) return sign | encodeNotANumber(format, true, 0n);
  if (denominator === 0n) return sign | infinite;
  if (numerator === 0n) return sign;
  const lowestExponent = 2 - 2 ** (exponentBits - 1);
  let exponent = bitLength(numerator) - bitLength(denominator);
  if (numerator << BigInt(-exponent) < denominator) exponent--;
  exponent = Math.max(exponent, lowestExponent);
  const shift = BigInt(precision - 1 - exponent);
  const significand =
    shift >= 0n
      ? divideToNearest(numerator << shift, denominator)
      : divideToNearest(numerator, denominator << -shift);
  // The hidden bit adds one to the exponent field, as does a carry out of the rounding.
  const magnitude = (BigInt(exponent - lowestExponent) << BigInt(precision - 1)) + significand;
  return sign | (magnitude < infinite ? magnitude : infinite);
}

function divideToNearest(dividend: bigint, divisor: bigint): bigint {
  const quotient = dividend / divisor;
  const excess = 2n * (dividend % divisor) - divisor;
  return excess > 0n || (excess === 0n && quotient % 2n === 1n) ? quotient + 1n : quotient;
}

export function decode(format: FloatType, bits: bigint): Real {
  const { precision, exponentBits } = floatFormats[format];
  const isNegative = (bits & signBit(format)) !== 0n;
  const fraction = BigInt.asUintN(precision - 1, bits);
  const field = Number(BigInt.asUintN(exponentBits, bits >> BigInt(precision - 1)));
  if (field === 2 ** exponentBits - 1) return { ...(fraction ? notANumber : infinity), isNegative };
  const significand = field === 0 ? fraction : fraction | (1n << BigInt(precision - 1));
  const shift = BigInt(Math.max(field, 1) - 2 ** (exponentBits - 1) - precision + 2);
  return shift >= 0n
    ? { isNegative, numerator: significand << shift, denominator: 1n }
    : { isNegative, numerator: significand, denominator: 1n << -shift };
}

function signedNumerator({ isNegative, numerator }: Real): bigint {
  return isNegative ? -numerator : numerator;
}

function add(left: Real, right: Real): Real {
  if (isNotANumber(left) || isNotANumber(right)) return notANumber;
  if (left.denominator === 0n && right.denominator === 0n) {
    return left.isNegative === right.isNegative ? left : notANumber;
  }
  const sum = signedNumerator(left) * right.denominator + signedNumerator(right) * left.denominator;
  const isNegative = sum === 0n ? left.isNegative && right.isNegative : sum < 0n;
  return {
    isNegative,
    numerator: sum < 0n ? -sum : sum,
    denominator: left.denominator * right.denominator,
  };
}

function subtract(left: Real, right: Real): Real {
  return add(left, { ...right, isNegative: !right.isNegative });
}

function multiply(left: Real, right: Real): Real {
  const product = {
    isNegative: left.isNegative !== right.isNegative,
    numerator: left.numerator * right.numerator,
    denominator: left.denominator * right.denominator,
  };
  return isNotANumber(product) ? notANumber : product;
}

function divide(left: Real, right: Real): Real {
  return multiply(left, { ...right, numerator: right.denominator, denominator: right.numerator });
}

export const operations = { '+': add, '-': subtract, '*': multiply, '/': divide } as const;

/** -1, 0 or 1, or nothing if they are unordered. */
export function compare(left: Real, right: Real): bigint | undefined {
  if (isNotANumber(left) || isNotANumber(right)) return undefined;
  const { isNegative, numerator } = subtract(left, right);
  return numerator === 0n ? 0n : isNegative ? -1n : 1n;
}
