/** libgcc's floating-point helpers: all of `long double`, and what F and D have no instruction for. */
import {
  add,
  compare,
  divide,
  fromInteger,
  multiply,
  propagated,
  subtract,
  toInteger,
} from '../../../simulator/float/arithmetic.js';
import {
  double,
  finite,
  Flag,
  type FloatFormat,
  FloatStatus,
  quad,
  Rounding,
  single,
} from '../../../simulator/float/format.js';
import { family, type Functions } from '../definition.js';
import { type FloatFunction, inFormat, rounded } from '../float-call.js';
import { give, integerModes, takeSigned, takeUnsigned } from './libgcc.js';

const floatModes: Readonly<Record<string, FloatFormat>> = { sf: single, df: double, tf: quad };

/** Gives -1, 0 or 1, or `unordered`. Only an equality test keeps quiet about a quiet NaN. */
function comparison(unordered: number, isQuiet: boolean): FloatFunction {
  return ({ take, status }) => {
    const [left, right] = [take(), take()];
    const notANumber = propagated(left, right);
    if (notANumber && (!isQuiet || notANumber.kind === 'signaling')) status.flags |= Flag.invalid;
    return notANumber ? unordered : compare(left, right);
  };
}

function truncation(width: number, isSigned: boolean): FloatFunction {
  return ({ call, take, status }) => {
    const truncating = new FloatStatus(Rounding.towardZero);
    const value = toInteger(take(), { width, isSigned }, truncating);
    status.flags |= truncating.flags;
    return give(call, width, value);
  };
}

/** By repeated squaring, rounding at each step. */
const integerPower: FloatFunction = (context) => {
  const one = finite(false, 1n);
  let [square, result] = [context.take(), one];
  const exponent = context.call.int();
  for (let rest = Math.abs(exponent); rest > 0; rest >>>= 1) {
    if (rest % 2 === 1) result = rounded(context, multiply(result, square));
    if (rest > 1) square = rounded(context, multiply(square, square));
  }
  return exponent < 0 ? divide(one, result, context.status) : result;
};

function modeFunctions(mode: string, format: FloatFormat): Functions {
  const functions: Record<string, FloatFunction> = {
    [`__add${mode}3`]: ({ take, status }) => add(take(), take(), status),
    [`__sub${mode}3`]: ({ take, status }) => subtract(take(), take(), status),
    [`__mul${mode}3`]: ({ take }) => multiply(take(), take()),
    [`__div${mode}3`]: ({ take, status }) => divide(take(), take(), status),
    [`__neg${mode}2`]: ({ call }) =>
      call.returnFloatBits(format, call.floatBits(format) ^ format.signBit),
    [`__eq${mode}2 __ne${mode}2`]: comparison(1, true),
    [`__lt${mode}2 __le${mode}2`]: comparison(2, false),
    [`__gt${mode}2 __ge${mode}2`]: comparison(-2, false),
    [`__unord${mode}2`]: (context) => comparison(2, true)(context) === 2,
    [`__powi${mode}2`]: integerPower,
  };
  for (const [integer, width] of Object.entries(integerModes)) {
    functions[`__fix${mode}${integer}`] = truncation(width, true);
    functions[`__fixuns${mode}${integer}`] = truncation(width, false);
    functions[`__float${integer}${mode}`] = ({ call }) => fromInteger(takeSigned(call, width));
    functions[`__floatun${integer}${mode}`] = ({ call }) => fromInteger(takeUnsigned(call, width));
  }
  for (const [other, source] of Object.entries(floatModes)) {
    const verb = source.width < format.width ? 'extend' : 'trunc';
    if (source !== format)
      functions[`__${verb}${other}${mode}2`] = ({ call }) => call.float(source);
  }
  return family(functions, (names, compute) => ({ [names]: inFormat(format, compute) }));
}

export const softFloatFunctions: Functions = family(floatModes, modeFunctions);
