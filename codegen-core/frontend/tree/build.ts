/** Makes expressions from operands that are known to fit, and folds constants on the way. */
import { foldBinary, foldConversion, foldIntrinsic, foldUnary, wrapTo } from '../constants/fold.js';
import { encode, fromInteger } from '../constants/floating.js';
import { truth } from '../constants/integer.js';
import { isBoolean, isNumberLike, sizeOf } from '../types/properties.js';
import type { TypeTable } from '../types/type-table.js';
import { type ComplexType, qualified, type Type, type VectorType } from '../types/type.js';
import type { Entity } from './entity.js';
import {
  type ArithmeticOperator,
  type Binding,
  type Constant,
  type Expression,
  type IntrinsicName,
  isLvalue,
  type Unary,
} from './expression.js';

export function constant(type: Type, value: bigint): Constant {
  return { kind: 'constant', type, value };
}

/** This whole number, in an integer, pointer or floating type. */
export function numeral(type: Type, value: bigint | number): Constant {
  if (type.kind !== 'floating') return constant(type, wrapTo(type, BigInt(value)));
  return constant(type, encode(type.format, fromInteger(BigInt(value))));
}

export function reference(entity: Entity): Expression {
  if (entity.kind === 'variable' && entity.memory)
    return dereference(reference(entity.memory), entity.type);
  return { kind: 'reference', type: entity.type, entity };
}

export function dereference(operand: Expression, type: Type): Expression {
  return { kind: 'dereference', type, operand };
}

/** The number that an address is, as in the old way to write `offsetof`. */
function absoluteAddress(object: Expression): bigint | undefined {
  if (object.kind === 'dereference' && object.operand.kind === 'constant') {
    return object.operand.value;
  }
  if (object.kind !== 'member') return undefined;
  const base = absoluteAddress(object.operand);
  return base === undefined ? undefined : base + BigInt(object.offset);
}

export function addressOf(
  types: TypeTable,
  operand: Expression,
  target = operand.type,
): Expression {
  const type = types.pointerTo(target);
  const absolute = absoluteAddress(operand);
  return absolute === undefined ? { kind: 'address', type, operand } : numeral(type, absolute);
}

/** The same value, which can no longer be assigned to. */
export function withoutPlace(operand: Expression): Expression {
  return isLvalue(operand) ? { kind: 'convert', type: operand.type, operand } : operand;
}

export function isConstant(expression: Expression): boolean {
  if (expression.kind === 'compose') return expression.parts.every(isConstant);
  return expression.kind === 'constant';
}

/** Lets `body` use the value as often as it likes. It is computed once, and first. */
export function share(value: Expression, body: (value: Expression) => Expression): Expression {
  if (value.kind === 'binding' || isConstant(value)) return body(value);
  const binding: Binding = { kind: 'binding', type: value.type };
  const result = withoutPlace(body(binding));
  return { kind: 'let', type: result.type, binding, value, body: result };
}

export function shareAll(
  values: readonly Expression[],
  body: (...values: Expression[]) => Expression,
): Expression {
  if (values.length === 0) return body();
  return share(values[0], (first) => shareAll(values.slice(1), (...rest) => body(first, ...rest)));
}

export function compose(type: Type, parts: readonly Expression[]): Expression {
  return { kind: 'compose', type, parts };
}

/** A part of a complex number, or an element of a vector. */
export function partOf(operand: Expression, index: number): Expression {
  if (operand.kind === 'compose' && isConstant(operand)) return operand.parts[index];
  const whole = operand.type as ComplexType | VectorType;
  const type = qualified(whole.kind === 'complex' ? whole.part : whole.element, whole.qualifiers);
  const offset = index * sizeOf(type);
  return { kind: 'member', type, operand, name: '', offset, bitField: undefined };
}

function convertComplex(operand: Expression, type: Type): Expression {
  if (type.kind === 'complex') {
    const from = (real: Expression, imaginary: Expression): Expression =>
      compose(type, [convert(real, type.part), convert(imaginary, type.part)]);
    if (operand.type.kind !== 'complex') return from(operand, numeral(type.part, 0));
    if (operand.type.part !== type.part) {
      return share(operand, (value) => from(partOf(value, 0), partOf(value, 1)));
    }
    return isConstant(operand) ? operand : { kind: 'convert', type, operand };
  }
  return share(operand, (value) => {
    const real = convert(partOf(value, 0), type);
    return isBoolean(type) ? binary('|', real, convert(partOf(value, 1), type)) : real;
  });
}

export function convert(operand: Expression, type: Type): Expression {
  const from = operand.type;
  if (from === type) return operand;
  if (type.kind === 'complex' || (from.kind === 'complex' && type.kind !== 'void')) {
    return convertComplex(operand, type);
  }
  if (operand.kind === 'constant' && isNumberLike(type)) {
    return constant(type, foldConversion(operand.value, from, type));
  }
  return { kind: 'convert', type, operand };
}

export function unary(
  operator: Unary['operator'],
  operand: Expression,
  type = operand.type,
): Expression {
  if (operand.kind === 'constant') return constant(type, foldUnary(operator, operand.value, type));
  return { kind: 'unary', type, operator, operand };
}

/** A comparison needs its `type`. */
export function binary(
  operator: ArithmeticOperator,
  left: Expression,
  right: Expression,
  type = left.type,
): Expression {
  if (left.kind === 'constant' && right.kind === 'constant') {
    const value = foldBinary(operator, left.value, right.value, left.type);
    if (value !== undefined) return constant(type, value);
  }
  return { kind: 'binary', type, operator, left, right };
}

export function logical(
  operator: '&&' | '||',
  left: Expression,
  right: Expression,
  type: Type,
): Expression {
  if (left.kind === 'constant') {
    const decides = (left.value !== 0n) === (operator === '||');
    if (decides) return constant(type, truth(operator === '||'));
    if (right.kind === 'constant') return constant(type, truth(right.value !== 0n));
  }
  return { kind: 'logical', type, operator, left, right };
}

export function conditional(
  condition: Expression,
  ifTrue: Expression,
  ifFalse: Expression,
): Expression {
  if (condition.kind === 'constant') return withoutPlace(condition.value ? ifTrue : ifFalse);
  return { kind: 'conditional', type: ifTrue.type, condition, ifTrue, ifFalse };
}

export function sequence(effects: readonly Expression[], result: Expression): Expression {
  return effects.length === 0 ? result : { kind: 'sequence', type: result.type, effects, result };
}

export function assign(target: Expression, value: Expression): Expression {
  return { kind: 'assign', type: value.type, target, value };
}

export function intrinsic(name: IntrinsicName, type: Type, ...operands: Expression[]): Expression {
  if (operands.length > 0 && operands.every((operand) => operand.kind === 'constant')) {
    const values = operands.map(({ value }) => value);
    const value = foldIntrinsic(name, values, operands[0].type);
    if (value !== undefined) return constant(type, wrapTo(type, value));
  }
  return { kind: 'intrinsic', type, name, operands };
}

/** An expression of type `void` that does nothing. */
export function nothing(types: TypeTable): Expression {
  return convert(constant(types.int, 0n), types.void);
}

/** The size in bytes, which for a variable-length array is known only at run time. */
export function sizeExpression(types: TypeTable, type: Type): Expression {
  if (type.kind === 'record' && type.record.variableSize)
    return reference(type.record.variableSize);
  if (type.kind !== 'array' || type.length === undefined) return numeral(types.size, sizeOf(type));
  const { length, element } = type;
  const count = typeof length === 'number' ? numeral(types.size, length) : reference(length);
  return binary('*', count, sizeExpression(types, element));
}
