/** The unary operators (C17 6.5.3). */
import { alignmentAt } from '../../ir/types.js';
import type { Session } from '../session.js';
import type { Position } from '../source/source-map.js';
import { requestedAlignment } from '../tree/attribute.js';
import {
  addressOf,
  dereference,
  numeral,
  partOf,
  sequence,
  sizeExpression,
  unary,
  withoutPlace,
} from '../tree/build.js';
import { type Expression, isBitField, isLvalue } from '../tree/expression.js';
import {
  alignmentOf,
  hasVariableSize,
  isArithmetic,
  isComplete,
  isScalar,
} from '../types/properties.js';
import { quoted } from '../types/spelling.js';
import type { Type } from '../types/type.js';
import { negateComplex } from './complex.js';
import { promote, truthOf, valueOf } from './conversions.js';
import { reject } from './reject.js';

const operatorNames = { '+': 'unary plus', '-': 'unary minus', '~': 'bit-complement' } as const;

export function arithmeticUnary(
  session: Session,
  operator: keyof typeof operatorNames,
  operand: Expression,
  at: Position,
): Expression {
  const value = promote(session, valueOf(session, operand, at));
  const scalar = value.type.kind === 'vector' ? value.type.element : value.type;
  if (!isArithmetic(scalar) || (operator === '~' && scalar.kind === 'floating')) {
    reject(session, at, `wrong type argument to ${operatorNames[operator]}`);
  }
  if (operator === '+') return withoutPlace(value);
  return scalar.kind === 'complex'
    ? negateComplex(value, operator === '~')
    : unary(operator, value);
}

export function logicalNot(session: Session, operand: Expression, at: Position): Expression {
  const value = valueOf(session, operand, at);
  if (!isScalar(value.type)) reject(session, at, 'wrong type argument to unary exclamation mark');
  return unary('!', truthOf(session, value, at), session.types.int);
}

export function indirection(session: Session, operand: Expression, at: Position): Expression {
  const pointer = valueOf(session, operand, at);
  if (pointer.type.kind === 'pointer') return dereference(pointer, pointer.type.target);
  return reject(session, at, `invalid type argument of unary '*' (have ${quoted(pointer.type)})`);
}

export function takeAddress(session: Session, operand: Expression, at: Position): Expression {
  if (!isLvalue(operand)) reject(session, at, "lvalue required as unary '&' operand");
  if (operand.kind === 'member' && operand.bitField) {
    reject(session, at, `cannot take address of bit-field '${operand.name}'`);
  }
  let whole = operand;
  while (whole.kind === 'member') whole = whole.operand;
  const entity = whole.kind === 'reference' ? whole.entity : undefined;
  if (entity?.kind === 'variable' && entity.storage === 'register') {
    reject(session, at, `address of register variable '${entity.name}' requested`);
  }
  return addressOf(session.types, operand);
}

/** `__real__` is part 0, and `__imag__` part 1. */
export function complexPart(
  session: Session,
  index: number,
  operand: Expression,
  at: Position,
): Expression {
  if (!isArithmetic(operand.type)) {
    reject(session, at, `wrong type argument to ${index === 0 ? '__real' : '__imag'}`);
  }
  if (operand.type.kind === 'complex') return partOf(operand, index);
  const value = valueOf(session, operand, at);
  return index === 0 ? operand : sequence([value], numeral(value.type, 0));
}

function checkMeasurable(session: Session, keyword: string, type: Type, at: Position): void {
  if (isComplete(type) || type.kind === 'void') return;
  reject(session, at, `invalid application of '${keyword}' to incomplete type ${quoted(type)}`);
}

export function sizeOfType(session: Session, type: Type, at: Position): Expression {
  checkMeasurable(session, 'sizeof', type, at);
  return sizeExpression(session.types, type);
}

export function sizeOfExpression(session: Session, operand: Expression, at: Position): Expression {
  if (isBitField(operand)) reject(session, at, "'sizeof' applied to a bit-field");
  const size = sizeOfType(session, operand.type, at);
  return hasVariableSize(operand.type) ? sequence([addressOf(session.types, operand)], size) : size;
}

export function alignmentOfType(session: Session, type: Type, at: Position): number {
  checkMeasurable(session, '__alignof__', type, at);
  return alignmentOf(type);
}

/** An object's declaration may ask for more than its type, and a packed member may get less. */
export function alignmentOfExpression(session: Session, operand: Expression, at: Position): number {
  if (isBitField(operand)) reject(session, at, "'__alignof' applied to a bit-field");
  if (operand.kind === 'reference') {
    return requestedAlignment(operand.entity.attributes) || alignmentOf(operand.type);
  }
  const natural = alignmentOfType(session, operand.type, at);
  if (operand.kind !== 'member' || operand.operand.type.kind !== 'record') return natural;
  const { members, alignment } = operand.operand.type.record;
  const member = members.find(({ name }) => name?.text === operand.name);
  return member?.alignment ?? alignmentAt(alignment, operand.offset);
}
