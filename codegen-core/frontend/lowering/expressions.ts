import type { Value } from '../../ir/instruction.js';
import {
  type Assignment,
  type Binary,
  type Conversion,
  type Expression,
  isLvalue,
  type StatementExpression,
  type Unary,
  type Update,
} from '../tree/expression.js';
import { isNumberLike } from '../types/properties.js';
import { hasQualifier } from '../types/type.js';
import { applyOperator, applyUnary, convertNumber } from './arithmetic.js';
import { lowerAtomic, updateAtomically } from './atomics.js';
import { lowerCall } from './calls.js';
import { lowerConditional, lowerLogical } from './conditions.js';
import type { Lowering } from './context.js';
import { lowerIntrinsic } from './intrinsics.js';
import { isAtomic, load, reinterpret, snapshot, store } from './memory.js';
import { lowerPlace, placeAt } from './places.js';
import { checkPointerPair } from './sanitizers.js';
import { lowerStatements } from './statements.js';
import { valueTypeOf } from './types.js';
import { assemble, lowerVectorBinary, lowerVectorUnary } from './vectors.js';

/** What an expression of type `void` gives. Nothing uses it. */
export function noValue({ builder }: Lowering): Value {
  return builder.constant('i32', 0);
}

/** Evaluates for the side effects alone. */
export function discard(lowering: Lowering, expression: Expression): void {
  if (isLvalue(expression) && !hasQualifier(expression.type, 'volatile'))
    lowerPlace(lowering, expression);
  else lowerValue(lowering, expression);
}

/** A value that stays as it is whatever is written afterwards. */
export function lowerLastingValue(lowering: Lowering, expression: Expression): Value {
  const { kind, type } = expression;
  const value = lowerValue(lowering, expression);
  const isOwn =
    isNumberLike(type) ||
    type.kind === 'void' ||
    kind === 'call' ||
    kind === 'compose' ||
    kind === 'binary';
  return isOwn ? value : snapshot(lowering, placeAt(value, type));
}

function lowerConversion(lowering: Lowering, { operand, type }: Conversion): Value {
  const from = operand.type;
  if (type.kind === 'void') {
    discard(lowering, operand);
    return noValue(lowering);
  }
  const value = lowerValue(lowering, operand);
  if (isNumberLike(from) && isNumberLike(type))
    return convertNumber(lowering.builder, value, from, type);
  return from.kind === type.kind ? value : reinterpret(lowering, value, from, type);
}

function lowerUnary(lowering: Lowering, expression: Unary): Value {
  const { builder } = lowering;
  const { operator, operand, type } = expression;
  if (type.kind === 'vector') return lowerVectorUnary(lowering, expression);
  const value = lowerValue(lowering, operand);
  if (operator === '!') return builder.compare('eq', value, builder.constant(value.type, 0));
  return applyUnary(lowering, operator, value, type);
}

function lowerBinary(lowering: Lowering, expression: Binary): Value {
  const { operator, left, right, type } = expression;
  if (type.kind === 'vector') return lowerVectorBinary(lowering, expression);
  const first = lowerValue(lowering, left);
  const second = lowerValue(lowering, right);
  if (expression.pairCheck) checkPointerPair(lowering, expression.pairCheck, [first, second]);
  return applyOperator(lowering, operator, first, second, left.type);
}

function lowerAssignment(lowering: Lowering, { target, value }: Assignment): Value {
  const result = lowerValue(lowering, value);
  store(lowering, lowerPlace(lowering, target), result);
  return result;
}

function lowerUpdate(lowering: Lowering, { target, old, value, yieldsOld }: Update): Value {
  const place = lowerPlace(lowering, target);
  const compute = (before: Value): Value => {
    lowering.bindings.set(old, before);
    return lowerValue(lowering, value);
  };
  if (isAtomic(place)) return updateAtomically(lowering, place, compute)[yieldsOld ? 0 : 1];
  const before =
    yieldsOld && !isNumberLike(place.type) ? snapshot(lowering, place) : load(lowering, place);
  const after = compute(before);
  store(lowering, place, after);
  return yieldsOld ? before : after;
}

function lowerStatementExpression(
  lowering: Lowering,
  { body, result, after }: StatementExpression,
): Value {
  lowerStatements(lowering, body);
  const value = result ? lowerLastingValue(lowering, result) : noValue(lowering);
  lowerStatements(lowering, after);
  return value;
}

export function lowerValue(lowering: Lowering, expression: Expression): Value {
  const { builder } = lowering;
  switch (expression.kind) {
    case 'constant':
      return builder.constant(valueTypeOf(expression.type), expression.value);
    case 'reference':
    case 'member':
    case 'dereference':
    case 'string':
    case 'literal':
      return load(lowering, lowerPlace(lowering, expression));
    case 'convert':
      return lowerConversion(lowering, expression);
    case 'binary':
      return lowerBinary(lowering, expression);
    case 'address':
      return lowerPlace(lowering, expression.operand).address;
    case 'assign':
      return lowerAssignment(lowering, expression);
    case 'call':
      return lowerCall(lowering, expression);
    case 'update':
      return lowerUpdate(lowering, expression);
    case 'binding':
      return lowering.bindings.get(expression)!;
    case 'let':
      lowering.bindings.set(expression.binding, lowerLastingValue(lowering, expression.value));
      return lowerValue(lowering, expression.body);
    case 'unary':
      return lowerUnary(lowering, expression);
    case 'logical':
      return lowerLogical(lowering, expression);
    case 'conditional':
      return lowerConditional(lowering, expression);
    case 'sequence':
      for (const effect of expression.effects) discard(lowering, effect);
      return lowerValue(lowering, expression.result);
    case 'compose':
      return assemble(lowering, expression.type, (index) =>
        lowerValue(lowering, expression.parts[index]),
      );
    case 'statements':
      return lowerStatementExpression(lowering, expression);
    case 'labelAddress':
      return builder.address(lowering.labelSymbol(expression.label));
    case 'intrinsic':
      return lowerIntrinsic(lowering, expression);
    case 'atomic':
      return lowerAtomic(lowering, expression);
  }
}
