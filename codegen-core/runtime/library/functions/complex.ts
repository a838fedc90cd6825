/** Complex products and quotients as C's Annex G asks, and the simple functions of `<complex.h>`. */
import { add, divide, infinite, multiply, subtract } from '../../../simulator/float/arithmetic.js';
import {
  finite,
  type FloatFormat,
  isNotANumber,
  isZero,
  negate,
  pack,
  quad,
  unpack,
  type Unpacked,
} from '../../../simulator/float/format.js';
import { Register } from '../../../simulator/isa/registers.js';
import { family, type Functions } from '../definition.js';
import {
  type FloatCall,
  type FloatFunction,
  formatsBySuffix,
  inFormat,
  rounded,
} from '../float-call.js';
import { elementaryFunctions, evaluate, hypotenuse } from '../elementary.js';

type Complex = readonly [real: Unpacked, imaginary: Unpacked];

const isInfinite = (value: Complex): boolean => value.some(({ kind }) => kind === 'infinite');
const isFinite = (value: Complex): boolean => value.every(({ kind }) => kind === 'finite');

/** An infinite part becomes a signed one, and any other a signed zero. */
function direction(value: Complex): Complex {
  const [real, imaginary] = value.map(({ kind, isNegative }) =>
    finite(isNegative, BigInt(kind === 'infinite')),
  );
  return [real, imaginary];
}

function scale(value: Complex, factor: Unpacked): Complex {
  return [multiply(value[0], factor), multiply(value[1], factor)];
}

function plainProduct(context: FloatCall, [a, b]: Complex, [c, d]: Complex): Complex {
  const { status } = context;
  const [ac, bd, ad, bc] = [multiply(a, c), multiply(b, d), multiply(a, d), multiply(b, c)].map(
    (part) => rounded(context, part),
  );
  return [subtract(ac, bd, status), add(ad, bc, status)];
}

function product(context: FloatCall, left: Complex, right: Complex): Complex {
  const result = plainProduct(context, left, right);
  if (!result.every(isNotANumber) || !(isInfinite(left) || isInfinite(right))) return result;
  const tamed = (value: Complex): Complex => {
    const [real, imaginary] = value.map((part) =>
      isNotANumber(part) ? finite(part.isNegative, 0n) : part,
    );
    return isInfinite(value) ? direction(value) : [real, imaginary];
  };
  return scale(plainProduct(context, tamed(left), tamed(right)), infinite(false));
}

/** Exact until the last rounding, so no scaling is needed against overflow. */
function quotient({ status }: FloatCall, left: Complex, right: Complex): Complex {
  const timesConjugate = ([a, b]: Complex, [c, d]: Complex): Complex => [
    add(multiply(a, c), multiply(b, d), status),
    subtract(multiply(b, c), multiply(a, d), status),
  ];
  const [norm] = timesConjugate(right, right);
  const [real, imaginary] = timesConjugate(left, right).map((part) => divide(part, norm, status));
  if (!isNotANumber(real) || !isNotANumber(imaginary)) return [real, imaginary];
  if (right.every(isZero)) return scale(left, infinite(right[0].isNegative));
  if (isInfinite(left) && isFinite(right))
    return scale(timesConjugate(direction(left), right), infinite(false));
  if (isInfinite(right) && isFinite(left))
    return scale(timesConjugate(left, direction(right)), finite(false, 0n));
  return [real, imaginary];
}

/** A complex `long double` is too large for registers, and goes by address. */
function takeComplex({ call, process, format, take }: FloatCall): Complex {
  if (format !== quad) return [take(), take()];
  const address = call.pointer();
  return [
    unpack(quad, process.memory.load(address, 16)),
    unpack(quad, process.memory.load(address + 16, 16)),
  ];
}

function givingComplex(compute: (context: FloatCall) => Complex): FloatFunction {
  return (context) => {
    const { call, process, format, status } = context;
    const address = format === quad ? call.pointer() : undefined;
    compute(context).forEach((part, index) => {
      const bits = pack(format, part, status);
      if (address === undefined)
        process.machine.registers.setFloatBits(Register.a0 + index, format, bits);
      else process.memory.store(address + 16 * index, 16, bits);
    });
  };
}

function formatFunctions(suffix: string, format: FloatFormat): Functions {
  const mode = { f: 'sc', l: 'tc' }[suffix] ?? 'dc';
  const ofParts = (operate: typeof product): FloatFunction =>
    givingComplex((context) =>
      operate(context, [context.take(), context.take()], [context.take(), context.take()]),
    );
  const functions: Record<string, FloatFunction> = {
    [`__mul${mode}3`]: ofParts(product),
    [`__div${mode}3`]: ofParts(quotient),
    [`creal${suffix}`]: (context) => takeComplex(context)[0],
    [`cimag${suffix}`]: (context) => takeComplex(context)[1],
    [`cabs${suffix}`]: (context) => hypotenuse(...takeComplex(context)),
    [`carg${suffix}`]: (context) => {
      const [real, imaginary] = takeComplex(context);
      return evaluate(elementaryFunctions.atan2, [imaginary, real], context.status);
    },
    [`conj${suffix}`]: givingComplex((context) => {
      const [real, imaginary] = takeComplex(context);
      return [real, negate(imaginary)];
    }),
  };
  return family(functions, (name, compute) => ({ [name]: inFormat(format, compute) }));
}

export const complexFunctions: Functions = family(formatsBySuffix, formatFunctions);
