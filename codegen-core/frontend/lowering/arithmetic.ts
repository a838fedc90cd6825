/** Operators and conversions on integers, pointers and floating values. */
import type { Builder } from '../../ir/builder.js';
import type { Value } from '../../ir/instruction.js';
import type {
  FloatBinary,
  FloatComparison,
  IntegerBinary,
  IntegerComparison,
} from '../../ir/opcodes.js';
import { bitsOf } from '../../ir/types.js';
import { type ArithmeticOperator, isComparison } from '../tree/expression.js';
import { isBoolean, isSigned, widthOf } from '../types/properties.js';
import type { Type } from '../types/type.js';
import type { Lowering } from './context.js';
import { valueTypeOf } from './types.js';

type Comparison = IntegerComparison | FloatComparison;
type Operation = IntegerBinary | FloatBinary;

/** For signed, unsigned and floating operands. */
const opcodes: Readonly<Record<ArithmeticOperator, readonly (Operation | Comparison)[]>> = {
  '+': ['add', 'add', 'fadd'],
  '-': ['sub', 'sub', 'fsub'],
  '*': ['mul', 'mul', 'fmul'],
  '/': ['sdiv', 'udiv', 'fdiv'],
  '%': ['srem', 'urem'],
  '&': ['and', 'and'],
  '|': ['or', 'or'],
  '^': ['xor', 'xor'],
  '<<': ['shl', 'shl'],
  '>>': ['sar', 'shr'],
  '==': ['eq', 'eq', 'feq'],
  '!=': ['ne', 'ne', 'fne'],
  '<': ['slt', 'ult', 'flt'],
  '<=': ['sle', 'ule', 'fle'],
  '>': ['sgt', 'ugt', 'fgt'],
  '>=': ['sge', 'uge', 'fge'],
};

export function opcodeOf(operator: ArithmeticOperator, type: Type): Operation | Comparison {
  return opcodes[operator][type.kind === 'floating' ? 2 : isSigned(type) ? 0 : 1];
}

/** Wraps a value to a type that is narrower than the IR's. */
export function normalize(builder: Builder, value: Value, type: Type): Value {
  if (type.kind !== 'integer') return value;
  const { bits, isSigned } = type;
  const spare = bitsOf(value.type) - bits;
  if (spare === 0) return value;
  if (bits === 8 || bits === 16) return builder.unary(`${isSigned ? 's' : 'z'}ext${bits}`, value);
  if (!isSigned) return builder.immediate('and', value, BigInt.asUintN(bits, -1n));
  return builder.immediate('sar', builder.immediate('shl', value, spare), spare);
}

function overflowIsUndefined({ assumptions }: Lowering, value: Value, type: Type): boolean {
  return isSigned(type) && !assumptions.wrapping && widthOf(type) === bitsOf(value.type);
}

/** `type` is the left operand's. */
export function applyOperator(
  lowering: Lowering,
  operator: ArithmeticOperator,
  left: Value,
  right: Value,
  type: Type,
): Value {
  const { builder } = lowering;
  const opcode = opcodeOf(operator, type);
  if (isComparison(operator)) return builder.compare(opcode as Comparison, left, right);
  if (type.kind === 'pointer' && opcode === 'add' && right.op === 'const')
    return builder.offset(left, right.value);
  const mayOverflow = opcode === 'add' || opcode === 'sub' || opcode === 'mul';
  const noWrap = mayOverflow && overflowIsUndefined(lowering, left, type);
  return normalize(builder, builder.binary(opcode as Operation, left, right, noWrap), type);
}

export function applyUnary(
  lowering: Lowering,
  operator: '-' | '~',
  operand: Value,
  type: Type,
): Value {
  const { builder } = lowering;
  if (type.kind === 'floating') return builder.unary('fneg', operand);
  const result = builder.unary(operator === '-' ? 'neg' : 'not', operand);
  result.noWrap = operator === '-' && overflowIsUndefined(lowering, operand, type);
  return normalize(builder, result, type);
}

function holdsAllOf(to: Type, from: Type): boolean {
  if (isSigned(from) === isSigned(to)) return widthOf(from) <= widthOf(to);
  return isSigned(to) && widthOf(from) < widthOf(to);
}

export function convertNumber(builder: Builder, value: Value, from: Type, to: Type): Value {
  const type = valueTypeOf(to);
  if (isBoolean(to) && !isBoolean(from)) {
    return builder.compare(
      from.kind === 'floating' ? 'fne' : 'ne',
      value,
      builder.constant(value.type, 0),
    );
  }
  const goesSigned = (integer: Type): boolean =>
    isSigned(integer) || widthOf(integer) < bitsOf(valueTypeOf(integer));
  if (to.kind === 'floating') {
    if (from.kind !== 'floating')
      return builder.convert(goesSigned(from) ? 'sitof' : 'uitof', type, value);
    return value.type === type ? value : builder.convert('fconvert', type, value);
  }
  if (from.kind === 'floating') {
    return normalize(builder, builder.convert(goesSigned(to) ? 'ftosi' : 'ftoui', type, value), to);
  }
  const resized = builder.resize(value, type, isSigned(from));
  return holdsAllOf(to, from) ? resized : normalize(builder, resized, to);
}
