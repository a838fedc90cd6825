/** The transcendental functions: each on the host's doubles, and again to any precision. */
import {
  add,
  divide,
  infinite,
  invalid,
  multiply,
  propagated,
  root,
  subtract,
} from '../../simulator/float/arithmetic.js';
import {
  double,
  finite,
  Flag,
  FloatStatus,
  isZero,
  magnitudeOf,
  pack,
  Rounding,
  roundToUnit,
  unpack,
  type Unpacked,
} from '../../simulator/float/format.js';
import { accuracy, FixedPoint } from './fixed-point.js';

export interface Elementary {
  /** Its length is the number of arguments. */
  readonly quick: (x: number, y: number) => number;
  /** For finite nonzero arguments inside the domain. */
  readonly precise: (fixed: FixedPoint, x: bigint, y: bigint) => bigint | Unpacked;
}

const one = finite(false, 1n);
const nearest = (): FloatStatus => new FloatStatus();

/** `(exp(x) + sign * exp(-x)) / 2`. */
function hyperbolic(fixed: FixedPoint, x: bigint, sign: 1 | -1): Unpacked {
  const sum = (sign === 1 ? add : subtract)(fixed.exp(x), fixed.exp(-x), nearest());
  return { ...sum, exponent: sum.exponent - 1 };
}

function power(fixed: FixedPoint, x: bigint, y: bigint): Unpacked {
  if (x < 0n && y % fixed.one !== 0n) return invalid;
  const magnitude = fixed.exp(fixed.times(y, fixed.log(x < 0n ? -x : x)));
  return { ...magnitude, isNegative: x < 0n && (y / fixed.one) % 2n !== 0n };
}

function inverseHyperbolicSine(fixed: FixedPoint, x: bigint): bigint {
  return x < 0n
    ? -inverseHyperbolicSine(fixed, -x)
    : fixed.log(x + fixed.root(fixed.times(x, x) + fixed.one));
}

const cosineOfSine = (fixed: FixedPoint, x: bigint): bigint =>
  fixed.root(fixed.one - fixed.times(x, x));
const logOfTen = (fixed: FixedPoint): bigint => fixed.log(10n * fixed.one);

export const elementaryFunctions: Readonly<Record<string, Elementary>> = {
  exp: { quick: Math.exp, precise: (fixed, x) => fixed.exp(x) },
  exp2: {
    quick: (x) => 2 ** x,
    precise: (fixed, x) => fixed.exp(fixed.times(x, fixed.logOfTwo())),
  },
  exp10: {
    quick: (x) => 10 ** x,
    precise: (fixed, x) => fixed.exp(fixed.times(x, logOfTen(fixed))),
  },
  expm1: { quick: Math.expm1, precise: (fixed, x) => subtract(fixed.exp(x), one, nearest()) },
  log: { quick: Math.log, precise: (fixed, x) => fixed.log(x) },
  log2: { quick: Math.log2, precise: (fixed, x) => fixed.over(fixed.log(x), fixed.logOfTwo()) },
  log10: { quick: Math.log10, precise: (fixed, x) => fixed.over(fixed.log(x), logOfTen(fixed)) },
  log1p: { quick: Math.log1p, precise: (fixed, x) => fixed.log(fixed.one + x) },
  // Unlike JavaScript, C has 1 to any power, and -1 to an infinite one, be 1.
  pow: {
    quick: (x, y) => (x === 1 || (x === -1 && Math.abs(y) === Infinity) ? 1 : x ** y),
    precise: power,
  },
  sin: { quick: Math.sin, precise: (fixed, x) => fixed.sineAndCosine(x)[0] },
  cos: { quick: Math.cos, precise: (fixed, x) => fixed.sineAndCosine(x)[1] },
  tan: { quick: Math.tan, precise: (fixed, x) => fixed.over(...fixed.sineAndCosine(x)) },
  asin: { quick: Math.asin, precise: (fixed, x) => fixed.angle(x, cosineOfSine(fixed, x)) },
  acos: { quick: Math.acos, precise: (fixed, x) => fixed.angle(cosineOfSine(fixed, x), x) },
  atan: { quick: Math.atan, precise: (fixed, x) => fixed.angle(x, fixed.one) },
  atan2: { quick: Math.atan2, precise: (fixed, y, x) => fixed.angle(y, x) },
  sinh: { quick: Math.sinh, precise: (fixed, x) => hyperbolic(fixed, x, -1) },
  cosh: { quick: Math.cosh, precise: (fixed, x) => hyperbolic(fixed, x, 1) },
  tanh: {
    quick: Math.tanh,
    precise: (fixed, x) => divide(hyperbolic(fixed, x, -1), hyperbolic(fixed, x, 1), nearest()),
  },
  asinh: { quick: Math.asinh, precise: inverseHyperbolicSine },
  acosh: {
    quick: Math.acosh,
    precise: (fixed, x) => fixed.log(x + fixed.root(fixed.times(x, x) - fixed.one)),
  },
  atanh: {
    quick: Math.atanh,
    precise: (fixed, x) => (fixed.log(fixed.one + x) - fixed.log(fixed.one - x)) / 2n,
  },
};

/** A double on the same side of zero, one and the infinities as the value. */
function standIn(value: Unpacked): number {
  const status = new FloatStatus(Rounding.towardZero);
  const bits = pack(double, value, status) | BigInt(status.flags & Flag.inexact);
  return new Float64Array(BigUint64Array.of(bits).buffer)[0];
}

/** A result at a zero or an infinity is exact as a double, or else a multiple of pi / 4. */
function limitValue(value: number): Unpacked {
  if (Number.isNaN(value)) return invalid;
  const exact = unpack(double, new BigUint64Array(Float64Array.of(value).buffer)[0]);
  if (Number.isInteger(value) || !Number.isFinite(value)) return exact;
  const fixed = new FixedPoint(accuracy);
  return fixed.toFloat(BigInt(Math.round(value / (Math.PI / 4))) * fixed.pi(), -2);
}

/** Cutting a result to this makes one that is exact, such as `log2 (8)`, come out so. */
const trustedBits = 200;

/** The fixed-point places that keep every bit of the arguments, and of a result as small. */
export function placesFor(values: readonly Unpacked[]): number {
  const finiteValues = values.filter((value) => value.kind === 'finite' && !isZero(value));
  return finiteValues.reduce((places, value) => places + Math.abs(magnitudeOf(value)), accuracy);
}

export function evaluate(
  { quick, precise }: Elementary,
  values: readonly Unpacked[],
  status: FloatStatus,
): Unpacked {
  const [x, y = x] = values;
  const estimate = quick(standIn(x), standIn(y));
  const notANumber = propagated(x, y);
  if (notANumber) return Number.isNaN(estimate) ? notANumber : one;
  const isPole = Math.abs(estimate) === Infinity && (isZero(x) || Math.abs(standIn(x)) === 1);
  if (isPole && y.kind === 'finite') status.flags |= Flag.divideByZero;
  if (
    isPole ||
    Number.isNaN(estimate) ||
    values.some((value) => value.kind !== 'finite' || isZero(value))
  ) {
    return limitValue(estimate);
  }
  const fixed = new FixedPoint(placesFor(values));
  const computed = precise(fixed, fixed.from(x), fixed.from(y));
  const result = typeof computed === 'bigint' ? fixed.toFloat(computed) : computed;
  if (result.kind !== 'finite' || isZero(result)) return result;
  const unit = magnitudeOf(result) - trustedBits;
  return finite(result.isNegative, roundToUnit(result, unit, nearest()), unit);
}

export function hypotenuse(x: Unpacked, y: Unpacked): Unpacked {
  if (x.kind === 'infinite' || y.kind === 'infinite') return infinite(false);
  return root(add(multiply(x, x), multiply(y, y), nearest()), 2);
}
