import {
  add,
  compare,
  extreme,
  fromInteger,
  infinite,
  invalid,
  multiply,
  propagated,
  root,
  roundToIntegral,
  scaled,
  subtract,
  toInteger,
} from '../../../simulator/float/arithmetic.js';
import {
  finite,
  Flag,
  type FloatFormat,
  FloatStatus,
  isNotANumber,
  isZero,
  magnitudeOf,
  pack,
  quad,
  Rounding,
  unpack,
  type Unpacked,
} from '../../../simulator/float/format.js';
import { Register } from '../../../simulator/isa/registers.js';
import { Cost } from '../../../simulator/machine/budget.js';
import { family, type Functions, type PlainFunction } from '../definition.js';
import {
  type Elementary,
  elementaryFunctions,
  evaluate,
  hypotenuse,
  placesFor,
} from '../elementary.js';
import { Errno } from '../errors.js';
import { type FloatCall, type FloatFunction, formatsBySuffix, inFormat } from '../float-call.js';

const long = { width: 64, isSigned: true };
const isOrdinary = (value: Unpacked): boolean => value.kind === 'finite' && !isZero(value);

/** Raises nothing. Without a mode, it rounds in the program's. */
function integral(rounding?: number): FloatFunction {
  return ({ take, status }) =>
    roundToIntegral(take(), new FloatStatus(rounding ?? status.rounding));
}

/** `x - n * y` for the whole `n` that the rounding gives, and `n`. */
function reduce(x: Unpacked, y: Unpacked, toNearest: boolean): [Unpacked, bigint] {
  const special = propagated(x, y) ?? (x.kind === 'infinite' || isZero(y) ? invalid : undefined);
  if (special || y.kind === 'infinite') return [special ?? x, 0n];
  const unit = Math.min(x.exponent, y.exponent);
  const [dividend, divisor] = [x, y].map((value) => scaled({ ...value, isNegative: false }, unit));
  const [count, rest] = [dividend / divisor, dividend % divisor];
  if (toNearest && 2n * rest + (count % 2n) > divisor)
    return [finite(!x.isNegative, divisor - rest, unit), count + 1n];
  return [finite(x.isNegative, rest, unit), count];
}

function scaleBy(value: Unpacked, power: number): Unpacked {
  return { ...value, exponent: value.exponent + Math.max(-100_000, Math.min(power, 100_000)) };
}

function next({ call, format, status }: FloatCall, towardFormat: FloatFormat): Unpacked {
  const bits = call.floatBits(format);
  const [from, toward] = [unpack(format, bits), call.float(towardFormat)];
  const order = compare(from, toward);
  if (!order) return propagated(from, toward) ?? toward;
  const step = order < 0 === from.isNegative ? -1n : 1n;
  const result = unpack(
    format,
    isZero(from) ? 1n | (toward.isNegative ? format.signBit : 0n) : bits + step,
  );
  if (result.kind === 'infinite') status.flags |= Flag.overflow | Flag.inexact;
  else if (isZero(result) || magnitudeOf(result) < format.lowestExponent)
    status.flags |= Flag.underflow | Flag.inexact;
  return result;
}

function storeFloat({ call, process, format, status }: FloatCall, value: Unpacked): void {
  process.memory.store(call.pointer(), format.width / 8, pack(format, value, status));
}

function elementary(definition: Elementary): FloatFunction {
  return ({ take, process, status }) => {
    const values = Array.from({ length: definition.quick.length }, take);
    process.machine.budget.spend(placesFor(values) * Cost.softFloat);
    return evaluate(definition, values, status);
  };
}

/** Each is exact, or correctly rounded. */
const definitions: Readonly<Record<string, FloatFunction>> = {
  ...Object.fromEntries(
    Object.entries(elementaryFunctions).map(([name, definition]) => [name, elementary(definition)]),
  ),
  sincos: (context) => {
    const values = [context.take()];
    storeFloat(context, evaluate(elementaryFunctions.sin, values, context.status));
    storeFloat(context, evaluate(elementaryFunctions.cos, values, context.status));
  },
  sqrt: ({ take }) => root(take(), 2),
  cbrt: ({ take }) => root(take(), 3),
  hypot: ({ take }) => hypotenuse(take(), take()),
  fma: ({ take, status }) => add(multiply(take(), take()), take(), status),
  fmin: ({ take, status }) => extreme(take(), take(), -1, status),
  fmax: ({ take, status }) => extreme(take(), take(), 1, status),
  fdim: ({ take, status }) => {
    const [x, y] = [take(), take()];
    return compare(x, y) <= 0 ? finite(false, 0n) : subtract(x, y, status);
  },

  floor: integral(Rounding.down),
  ceil: integral(Rounding.up),
  trunc: integral(Rounding.towardZero),
  round: integral(Rounding.nearestAway),
  roundeven: integral(Rounding.nearestEven),
  nearbyint: integral(),
  rint: ({ take, status }) => roundToIntegral(take(), status),
  'lrint llrint': ({ take, status }) => toInteger(take(), long, status),
  'lround llround': ({ take, status }) =>
    toInteger(roundToIntegral(take(), new FloatStatus(Rounding.nearestAway)), long, status),
  modf: (context) => {
    const value = context.take();
    const whole = roundToIntegral(value, new FloatStatus(Rounding.towardZero));
    storeFloat(context, whole);
    const rest =
      value.kind === 'infinite' ? finite(false, 0n) : subtract(value, whole, context.status);
    return { ...rest, isNegative: value.isNegative };
  },
  fmod: ({ take }) => reduce(take(), take(), false)[0],
  remainder: ({ take }) => reduce(take(), take(), true)[0],
  remquo: ({ take, call, process }) => {
    const [x, y] = [take(), take()];
    const [rest, count] = reduce(x, y, true);
    process.memory.store(call.pointer(), 4, (x.isNegative === y.isNegative ? count : -count) % 8n);
    return rest;
  },

  'ldexp scalbn': ({ take, call }) => scaleBy(take(), call.int()),
  scalbln: ({ take, call }) => scaleBy(take(), Number(call.long())),
  frexp: ({ take, call, process }) => {
    const value = take();
    const power = isOrdinary(value) ? magnitudeOf(value) + 1 : 0;
    process.memory.store(call.pointer(), 4, power);
    return scaleBy(value, -power);
  },
  ilogb: ({ take, status }) => {
    const value = take();
    if (isOrdinary(value)) return magnitudeOf(value);
    status.flags |= Flag.invalid;
    return (isZero(value) ? -1 : 1) * (2 ** 31 - 1);
  },
  logb: ({ take, status }) => {
    const value = take();
    if (isZero(value)) status.flags |= Flag.divideByZero;
    if (isOrdinary(value)) return fromInteger(BigInt(magnitudeOf(value)));
    return isNotANumber(value) ? value : infinite(isZero(value));
  },
  nextafter: (context) => next(context, context.format),
  nexttoward: (context) => next(context, quad),

  fabs: ({ call, format }) =>
    call.returnFloatBits(format, call.floatBits(format) & ~format.signBit),
  copysign: ({ call, format }) =>
    call.returnFloatBits(
      format,
      (call.floatBits(format) & ~format.signBit) | (call.floatBits(format) & format.signBit),
    ),
  nan: ({ call, format }) => {
    const payload = call.string();
    const bits = /^(?:0x[\da-f]+|[1-9]\d*)$/i.test(payload) ? BigInt(payload) : 0n;
    call.returnFloatBits(format, format.notANumber | (bits % format.quietBit));
  },
  'isnan __isnan': ({ take }) => isNotANumber(take()),
  'finite __finite': ({ take }) => take().kind === 'finite',
  __signbit: ({ take }) => take().isNegative,
  __issignaling: ({ take }) => take().kind === 'signaling',
  'isinf __isinf': ({ take }) => {
    const { kind, isNegative } = take();
    return kind === 'infinite' ? (isNegative ? -1 : 1) : 0;
  },
  __fpclassify: ({ take, format }) => {
    const value = take();
    if (!isOrdinary(value)) return isNotANumber(value) ? 0 : isZero(value) ? 2 : 1;
    return magnitudeOf(value) < format.lowestExponent ? 3 : 4;
  },
};

function settingErrno(compute: FloatFunction): FloatFunction {
  return (context) => {
    const { call, format, process, status } = context;
    const result = compute(context);
    if (typeof result !== 'object') return result;
    const bits = pack(format, result, status);
    const isLost = status.flags & Flag.underflow && isZero(unpack(format, bits));
    if (status.flags & Flag.invalid) process.errno = Errno.domain;
    else if (isLost || status.flags & (Flag.overflow | Flag.divideByZero))
      process.errno = Errno.range;
    return call.returnFloatBits(format, bits);
  };
}

type Quick = (x: number, y: number) => number;

const exactOnHost: Readonly<Partial<Record<string, Quick>>> = {
  floor: Math.floor,
  ceil: Math.ceil,
  trunc: Math.trunc,
  round: (x) => Math.sign(x) * Math.round(Math.abs(x)),
  fabs: Math.abs,
  fmin: Math.min,
  fmax: Math.max,
  fmod: (x, y) => x % y,
};

/** Uses the host's doubles where the result is ordinary, and so needs no `errno` and one flag at most. */
function hastened(name: string, format: FloatFormat, slow: PlainFunction): PlainFunction {
  const exact = exactOnHost[name];
  const quick =
    exact ??
    (name === 'sqrt' ? Math.sqrt : (elementaryFunctions[name] as Elementary | undefined)?.quick);
  if (!quick || format === quad) return slow;
  const [least, greatest] = [2 ** format.lowestExponent, 2 ** (1 - format.lowestExponent)];
  return (call, process) => {
    const { registers } = process.machine;
    const result = quick(
      registers.float(Register.a0, format),
      registers.float(Register.a1, format),
    );
    const size = Math.abs(result);
    // Whether a root is exact matters only until something has been inexact.
    const needsFlag = name === 'sqrt' && !(registers.flags & Flag.inexact);
    if (!(size < greatest && (exact || size > least)) || needsFlag) return slow(call, process);
    if (!exact && name !== 'sqrt' && !Number.isInteger(result)) registers.flags |= Flag.inexact;
    return registers.setFloat(Register.a0, format, result);
  };
}

export const mathFunctions: Functions = family(definitions, (names, compute) =>
  family(formatsBySuffix, (suffix, format) => ({
    [names.replace(/\w+/g, `$&${suffix}`)]: hastened(
      names,
      format,
      inFormat(format, settingErrno(compute)),
    ),
  })),
);
