/** IEEE 754 binary formats: taking a value apart, and rounding an exact result into one. */

export interface FloatFormat {
  readonly width: number;
  /** With the hidden bit. */
  readonly precision: number;
  /** Of the least normal number. */
  readonly lowestExponent: number;
  readonly signBit: bigint;
  readonly infinity: bigint;
  readonly quietBit: bigint;
  /** RISC-V gives this one NaN for every operation. */
  readonly notANumber: bigint;
}

function defineFormat(width: number, precision: number): FloatFormat {
  const signBit = 1n << BigInt(width - 1);
  const quietBit = 1n << BigInt(precision - 2);
  const infinity = signBit - 2n * quietBit;
  const lowestExponent = 2 - 2 ** (width - precision - 1);
  return {
    width,
    precision,
    lowestExponent,
    signBit,
    infinity,
    quietBit,
    notANumber: infinity | quietBit,
  };
}

export const single = defineFormat(32, 24);
export const double = defineFormat(64, 53);
export const quad = defineFormat(128, 113);

/** Numbered as in `frm`. */
export const Rounding = { nearestEven: 0, towardZero: 1, down: 2, up: 3, nearestAway: 4 } as const;

/** As in `fflags`. */
export const Flag = {
  inexact: 1,
  underflow: 2,
  overflow: 4,
  divideByZero: 8,
  invalid: 16,
} as const;

/** How an operation rounds, and what it has raised. */
export class FloatStatus {
  flags = 0;

  constructor(readonly rounding: number = Rounding.nearestEven) {}
}

/** A finite value is exactly `significand * 2 ** exponent`. */
export interface Unpacked {
  readonly kind: 'finite' | 'infinite' | 'quiet' | 'signaling';
  readonly isNegative: boolean;
  readonly significand: bigint;
  readonly exponent: number;
}

export function finite(isNegative: boolean, significand: bigint, exponent = 0): Unpacked {
  return { kind: 'finite', isNegative, significand, exponent };
}

export function isNotANumber({ kind }: Unpacked): boolean {
  return kind === 'quiet' || kind === 'signaling';
}

export function isZero({ kind, significand }: Unpacked): boolean {
  return kind === 'finite' && significand === 0n;
}

export function negate(value: Unpacked): Unpacked {
  return { ...value, isNegative: !value.isNegative };
}

export function bitLength(value: bigint): number {
  const digits = value.toString(16);
  return 4 * digits.length + 28 - Math.clz32(parseInt(digits[0], 16));
}

/** The place of a nonzero value's leading bit. */
export function magnitudeOf({ significand, exponent }: Unpacked): number {
  return exponent + bitLength(significand) - 1;
}

export function unpack(format: FloatFormat, bits: bigint): Unpacked {
  const { precision, lowestExponent, signBit, infinity, quietBit } = format;
  const isNegative = bits >= signBit;
  const magnitude = isNegative ? bits - signBit : bits;
  if (magnitude >= infinity) {
    const kind = magnitude === infinity ? 'infinite' : magnitude & quietBit ? 'quiet' : 'signaling';
    return { kind, isNegative, significand: 1n, exponent: 0 };
  }
  const scale = Math.max(Number(magnitude >> BigInt(precision - 1)) - 1, 0);
  const significand = magnitude - (BigInt(scale) << BigInt(precision - 1));
  return finite(isNegative, significand, lowestExponent + scale - precision + 1);
}

/** `dividend / divisor`, with so many bits that a set last bit can stand for any remainder. */
export function quotient(
  isNegative: boolean,
  dividend: bigint,
  divisor: bigint,
  exponent: number,
): Unpacked {
  const shift = Math.max(quad.precision + 3 + bitLength(divisor) - bitLength(dividend), 0);
  const scaled = dividend << BigInt(shift);
  const whole = scaled / divisor;
  return finite(isNegative, whole * divisor === scaled ? whole : whole | 1n, exponent - shift);
}

/** The magnitude as a whole number of units of `2 ** unit`. */
export function roundToUnit(value: Unpacked, unit: number, status: FloatStatus): bigint {
  const { significand, exponent, isNegative } = value;
  if (exponent >= unit) return significand << BigInt(exponent - unit);
  const shift = BigInt(Math.min(unit - exponent, bitLength(significand) + 1));
  const kept = significand >> shift;
  const rest = significand - (kept << shift);
  if (rest === 0n) return kept;
  status.flags |= Flag.inexact;
  return roundsAway(status.rounding, isNegative, kept, 2n * rest - (1n << shift))
    ? kept + 1n
    : kept;
}

/** For an inexact result. `excess` has the sign of what was cut off, less half a unit. */
export function roundsAway(
  rounding: number,
  isNegative: boolean,
  kept: bigint,
  excess: bigint,
): boolean {
  if (rounding === Rounding.nearestEven) return excess > 0n || (excess === 0n && kept % 2n === 1n);
  if (rounding === Rounding.nearestAway) return excess >= 0n;
  return rounding === (isNegative ? Rounding.down : Rounding.up);
}

export function pack(format: FloatFormat, value: Unpacked, status: FloatStatus): bigint {
  const { precision, lowestExponent, infinity } = format;
  const sign = value.isNegative ? format.signBit : 0n;
  if (value.kind === 'signaling') status.flags |= Flag.invalid;
  if (value.kind !== 'finite')
    return value.kind === 'infinite' ? sign | infinity : format.notANumber;
  if (value.significand === 0n) return sign;

  const leading = magnitudeOf(value);
  const exponent = Math.max(leading, lowestExponent);
  const own = new FloatStatus(status.rounding);
  const significand = roundToUnit(value, exponent - precision + 1, own);
  // The hidden bit adds one to the exponent field, as does a carry out of the rounding.
  const magnitude = (BigInt(exponent - lowestExponent) << BigInt(precision - 1)) + significand;
  if (magnitude >= infinity) {
    status.flags |= Flag.overflow | Flag.inexact;
    return sign | (roundsAway(own.rounding, value.isNegative, 0n, 1n) ? infinity : infinity - 1n);
  }
  if (own.flags && leading < lowestExponent) {
    // RISC-V detects tininess after rounding, as if the exponent had no bound.
    const carry = Number(roundToUnit(value, leading - precision + 1, own) >> BigInt(precision));
    if (leading + carry < lowestExponent) own.flags |= Flag.underflow;
  }
  status.flags |= own.flags;
  return sign | magnitude;
}
