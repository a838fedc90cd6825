/**
 * `vfrec7` and `vfrsqrt7`. The specification's tables hold the function's value at the middle of
 * each interval, rounded to seven bits, so they are computed here.
 */
import { divide, fromInteger, invalid } from '../float/arithmetic.js';
import {
  bitLength,
  finite,
  type FloatFormat,
  type FloatStatus,
  isNotANumber,
  isZero,
  magnitudeOf,
  pack,
  unpack,
  type Unpacked,
} from '../float/format.js';

export type Estimate = (format: FloatFormat, bits: bigint, status: FloatStatus) => bigint;

/** The middle of the values that share the first `count` bits of the fraction, from 1 to 2. */
function middleOf({ significand }: Unpacked, count: number): number {
  const leading = (significand << BigInt(count + 1)) >> BigInt(bitLength(significand));
  return (Number(leading) + 0.5) / 2 ** count;
}

function isOrdinary(value: Unpacked): boolean {
  return value.kind === 'finite' && !isZero(value);
}

export const estimateReciprocal: Estimate = (format, bits, status) => {
  const value = unpack(format, bits);
  if (!isOrdinary(value)) return pack(format, divide(fromInteger(1n), value, status), status);
  const significand = BigInt(Math.round(256 / middleOf(value, 7)));
  return pack(format, finite(value.isNegative, significand, -8 - magnitudeOf(value)), status);
};

export const estimateReciprocalRoot: Estimate = (format, bits, status) => {
  const value = unpack(format, bits);
  if (value.isNegative && !isZero(value) && !isNotANumber(value)) {
    return pack(format, invalid, status);
  }
  if (!isOrdinary(value)) return estimateReciprocal(format, bits, status);
  const magnitude = magnitudeOf(value);
  const middle = middleOf(value, 6) * 2 ** (magnitude & 1);
  const significand = BigInt(Math.round(256 / Math.sqrt(middle)));
  return pack(format, finite(false, significand, -8 - (magnitude >> 1)), status);
};
