/** C's operators on constants, as `Constant.value` holds them. */
import type { FloatType } from '../../ir/types.js';
import {
  type ArithmeticOperator,
  type IntrinsicName,
  isComparison,
  type Unary,
} from '../tree/expression.js';
import { isBoolean, isSigned, rangeOf, widthOf } from '../types/properties.js';
import type { FloatingType, Type } from '../types/type.js';
import * as floating from './floating.js';
import { integerOperation, truth, wrap } from './integer.js';

export function wrapTo(type: Type, value: bigint): bigint {
  return wrap(value, widthOf(type), isSigned(type));
}

export function foldConversion(value: bigint, from: Type, to: Type): bigint {
  if (from.kind !== 'floating') {
    if (to.kind === 'floating') return floating.encode(to.format, floating.fromInteger(value));
    return isBoolean(to) ? truth(value !== 0n) : wrapTo(to, value);
  }
  if (to.kind === 'floating' && to.format === from.format) return value;
  const real = floating.decode(from.format, value);
  if (to.kind === 'floating') return floating.encode(to.format, real);
  if (isBoolean(to)) return truth(real.numerator !== 0n || floating.isNotANumber(real));
  return floating.toInteger(real, ...rangeOf(to));
}

export function foldUnary(operator: Unary['operator'], value: bigint, type: Type): bigint {
  if (operator === '!') return truth(value === 0n);
  if (type.kind === 'floating') return value ^ floating.signBit(type.format);
  return wrapTo(type, operator === '-' ? -value : ~value);
}

function foldFloating(
  operator: ArithmeticOperator,
  leftBits: bigint,
  rightBits: bigint,
  format: FloatType,
): bigint {
  const left = floating.decode(format, leftBits);
  const right = floating.decode(format, rightBits);
  if (!isComparison(operator)) {
    const operation = floating.operations[operator as keyof typeof floating.operations];
    return floating.encode(format, operation(left, right));
  }
  const order = floating.compare(left, right);
  return order === undefined ? truth(operator === '!=') : integerOperation(operator, order, 0n);
}

/** `type` is the left operand's. Nothing for a division by zero or a negative shift. */
export function foldBinary(
  operator: ArithmeticOperator,
  left: bigint,
  right: bigint,
  type: Type,
): bigint | undefined {
  if (type.kind === 'floating') return foldFloating(operator, left, right, type.format);
  if (isComparison(operator)) return integerOperation(operator, left, right);
  if ((operator === '/' || operator === '%') && right === 0n) return undefined;
  const isShift = operator === '<<' || operator === '>>';
  if (isShift && right < 0n) return undefined;
  return wrapTo(type, integerOperation(operator, left, isShift && right > 128n ? 128n : right));
}

/** `type` is the first operand's. The caller wraps the result. */
export function foldIntrinsic(
  name: IntrinsicName,
  [first, second]: readonly bigint[],
  type: Type,
): bigint | undefined {
  const width = widthOf(type);
  const digits = BigInt.asUintN(width, first).toString(2).padStart(width, '0');
  const sign = 1n << BigInt(width - 1);
  const isNaN = (bits: bigint): boolean =>
    floating.isNotANumber(floating.decode((type as FloatingType).format, bits));
  switch (name) {
    case 'clz':
      return BigInt(/^0*/.exec(digits)![0].length);
    case 'ctz':
      return BigInt(width - 1 - digits.lastIndexOf('1'));
    case 'popcount':
      return BigInt(digits.replaceAll('0', '').length);
    case 'bswap':
      return BigInt(`0b${digits.match(/.{8}/g)!.reverse().join('')}`);
    case 'fabs':
      return first & ~sign;
    case 'fcopysign':
      return (first & ~sign) | (second & sign);
    case 'funordered':
      return truth(isNaN(first) || isNaN(second));
    case 'bitcast':
    case 'expect':
      return first;
    default:
      return undefined;
  }
}
