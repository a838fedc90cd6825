/** The binary operators (C17 6.5.5 to 6.5.14). */
import { integerOperation } from '../constants/integer.js';
import type { PairCheck } from '../language.js';
import type { BinaryOperator } from '../precedence.js';
import type { Session } from '../session.js';
import type { Position } from '../source/source-map.js';
import { binary, convert, logical, numeral, sizeExpression, unary } from '../tree/build.js';
import {
  type ArithmeticOperator,
  type Constant,
  type Expression,
  isComparison,
} from '../tree/expression.js';
import { areCompatibleUnqualified } from '../types/compatibility.js';
import { isArithmetic, isReal, isSigned, widthOf } from '../types/properties.js';
import { quoted } from '../types/spelling.js';
import type { PointerType, RealType } from '../types/type.js';
import { complexOperation } from './complex.js';
import {
  commonRealType,
  isNullPointerConstant,
  promote,
  requireComplete,
  truthOf,
  valueOf,
} from './conversions.js';
import { reject } from './reject.js';
import { vectorOperation } from './vectors.js';

/** One application of an operator, to operands that are values. */
export interface Operation {
  readonly operator: ArithmeticOperator;
  readonly left: Expression;
  readonly right: Expression;
  readonly at: Position;
}

export function needsIntegers(operator: ArithmeticOperator): boolean {
  return !isComparison(operator) && !'+-*/'.includes(operator);
}

function shift(session: Session, { operator, left, right, at }: Operation): Expression {
  const value = promote(session, left);
  const count = `${operator === '<<' ? 'left' : 'right'} shift count`;
  if (right.kind === 'constant' && right.value < 0n) {
    session.reporter.warning(at, `${count} is negative`, 'shift-count-negative');
  } else if (right.kind === 'constant' && right.value >= widthOf(value.type)) {
    session.reporter.warning(at, `${count} >= width of type`, 'shift-count-overflow');
  }
  return binary(operator, value, promote(session, right));
}

function realOperation(session: Session, operation: Operation): Expression | undefined {
  const { types, reporter } = session;
  const { operator, left, right, at } = operation;
  const type = commonRealType(types, left.type as RealType, right.type as RealType);
  if (type.kind === 'floating' && needsIntegers(operator)) return undefined;
  if (operator === '<<' || operator === '>>') return shift(session, operation);
  const isZero = right.kind === 'constant' && right.value === 0n && type.kind === 'integer';
  if (isZero && (operator === '/' || operator === '%')) {
    reporter.warning(at, 'division by zero', 'div-by-zero');
  }
  const result = isComparison(operator) ? types.int : type;
  const value = binary(operator, convert(left, type), convert(right, type), result);
  if (
    value.kind === 'constant' &&
    isSigned(type) &&
    '+-*'.includes(operator) &&
    !session.language.wrapping
  ) {
    const exact = integerOperation(operator, (left as Constant).value, (right as Constant).value);
    const message = (): string =>
      `integer overflow in expression of type ${quoted(type)} results in '${value.value}'`;
    if (exact !== value.value) reporter.warning(at, message(), 'overflow');
  }
  return value;
}

/** As in GNU C, pointers to `void` and to functions step by bytes. */
function stride(session: Session, pointer: Expression, at: Position): Expression {
  const { types } = session;
  const { target } = pointer.type as PointerType;
  if (target.kind !== 'void') requireComplete(session, target, at);
  return convert(sizeExpression(types, target), types.pointerDifference);
}

function advance(session: Session, { operator, left, right, at }: Operation): Expression {
  const size = stride(session, left, at);
  const index = convert(right, size.type);
  const bytes = size.kind === 'constant' && size.value === 1n ? index : binary('*', index, size);
  if (operator === '-' && bytes.kind === 'constant') return binary('+', left, unary('-', bytes));
  return binary(operator, left, bytes);
}

/** Only pointers into one object have a distance or an order (C17 6.5.6p9, 6.5.8p5). */
function withPairCheck({ language }: Session, pairCheck: PairCheck, value: Expression): Expression {
  const isChecked = value.kind === 'binary' && language.pairChecks.includes(pairCheck);
  return isChecked ? { ...value, pairCheck } : value;
}

function distance(session: Session, { left, right, at }: Operation): Expression | undefined {
  const [first, second] = [left.type as PointerType, right.type as PointerType];
  if (!areCompatibleUnqualified(first.target, second.target)) return undefined;
  const size = stride(session, left, at);
  const difference = binary('-', convert(left, size.type), convert(right, size.type));
  const bytes = withPairCheck(session, 'pointer-subtract', difference);
  if (size.kind !== 'constant') return binary('/', bytes, size);
  if (size.value === 0n) reject(session, at, 'arithmetic on pointer to an empty aggregate');
  // The division is exact, so a shift rounds no differently.
  const power = Math.log2(Number(size.value));
  if (!Number.isInteger(power)) return binary('/', bytes, size);
  return power === 0 ? bytes : binary('>>', bytes, numeral(session.types.int, power));
}

function comparePointers(session: Session, { operator, left, right, at }: Operation): Expression {
  const [first, second] = [left.type, right.type];
  if (first.kind !== 'pointer' || second.kind !== 'pointer') {
    if (!isNullPointerConstant(first.kind === 'pointer' ? right : left)) {
      session.reporter.violation(at, 'comparison between pointer and integer');
    }
  } else if (
    first.target.kind !== 'void' &&
    second.target.kind !== 'void' &&
    !areCompatibleUnqualified(first.target, second.target)
  ) {
    session.reporter.violation(at, 'comparison of distinct pointer types lacks a cast');
  }
  const type = first.kind === 'pointer' ? first : second;
  const result = binary(operator, convert(left, type), convert(right, type), session.types.int);
  const isEquality = operator === '==' || operator === '!=';
  return isEquality ? result : withPairCheck(session, 'pointer-compare', result);
}

function pointerOperation(session: Session, operation: Operation): Expression | undefined {
  const { operator, left, right, at } = operation;
  const [first, second] = [left.type.kind, right.type.kind];
  if (first !== 'pointer' && first !== 'integer') return undefined;
  if (second !== 'pointer' && second !== 'integer') return undefined;
  if (isComparison(operator)) return comparePointers(session, operation);
  if (operator !== '+' && operator !== '-') return undefined;
  if (second === 'integer') return advance(session, operation);
  if (first === 'pointer') return operator === '-' ? distance(session, operation) : undefined;
  return operator === '+'
    ? advance(session, { operator, left: right, right: left, at })
    : undefined;
}

/** Nothing if the operator does not take such operands. */
function apply(session: Session, operation: Operation): Expression | undefined {
  const [left, right] = [operation.left.type, operation.right.type];
  if (isReal(left) && isReal(right)) return realOperation(session, operation);
  if (isArithmetic(left) && isArithmetic(right)) return complexOperation(session, operation);
  if (left.kind === 'vector' || right.kind === 'vector') return vectorOperation(session, operation);
  return pointerOperation(session, operation);
}

export function binaryOperation(
  session: Session,
  operator: BinaryOperator,
  first: Expression,
  second: Expression,
  at: Position,
): Expression {
  if (operator === '&&' || operator === '||') {
    const left = truthOf(session, first, at);
    return logical(operator, left, truthOf(session, second, at), session.types.int);
  }
  const left = valueOf(session, first, at);
  const right = valueOf(session, second, at);
  const result = apply(session, { operator, left, right, at });
  if (result) return result;
  const operands = `${quoted(left.type)} and ${quoted(right.type)}`;
  return reject(session, at, `invalid operands to binary ${operator} (have ${operands})`);
}
