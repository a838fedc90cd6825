/** Assignment, and the conversions that work as if by assignment (C17 6.5.16). */
import type { Session } from '../session.js';
import type { Position } from '../source/source-map.js';
import {
  addressOf,
  assign,
  constant,
  convert,
  dereference,
  share,
  sizeExpression,
} from '../tree/build.js';
import {
  type ArithmeticOperator,
  type Binding,
  type Expression,
  isLvalue,
} from '../tree/expression.js';
import { areCompatibleUnqualified } from '../types/compatibility.js';
import {
  containsQualifier,
  hasVariableSize,
  holdsValue,
  isArithmetic,
  isBoolean,
  isScalar,
} from '../types/properties.js';
import { qualifierWords, quoted } from '../types/spelling.js';
import { hasQualifier, Qualifier, qualifiersOf, type Type, unqualified } from '../types/type.js';
import { binaryOperation } from './binary.js';
import { callRuntime } from './calls.js';
import { unionOf } from './casts.js';
import { isNullPointerConstant, requireComplete, valueOf } from './conversions.js';
import { reject } from './reject.js';
import { areAlikeVectors } from './vectors.js';

/** Why a value is converted. An argument is given as `argument 1 of 'f'`. */
export type Purpose = 'assignment' | 'initialization' | 'return' | (() => string);

/** How gcc words each fault, or its beginning, for one purpose. */
function wording(
  purpose: Purpose,
  source: Type,
  destination: Type,
): Record<'action' | 'conversion' | 'pointers' | 'impossible', string> {
  const [from, to] = [quoted(source), quoted(destination)];
  if (typeof purpose === 'function') {
    const action = `passing ${purpose()}`;
    const pointers = `${action} from incompatible pointer type`;
    return {
      action,
      conversion: action,
      pointers,
      impossible: `incompatible type for ${purpose()}`,
    };
  }
  if (purpose === 'return') {
    return {
      action: purpose,
      conversion: `returning ${from} from a function with return type ${to}`,
      pointers: `returning ${from} from a function with incompatible return type ${to}`,
      impossible: `incompatible types when returning type ${from} but ${to} was expected`,
    };
  }
  const isAssignment = purpose === 'assignment';
  const start = `${purpose} ${isAssignment ? 'to' : 'of'} ${to} from`;
  const attempt = isAssignment ? `assigning to type ${to} from` : `initializing type ${to} using`;
  return {
    action: purpose,
    conversion: `${start} ${from}`,
    pointers: `${start} incompatible pointer type ${from}`,
    impossible: `incompatible types when ${attempt} type ${from}`,
  };
}

/** A difference of sign alone is left to `-Wpointer-sign`, which is off by default. */
function targetsAgree(from: Type, to: Type): boolean {
  if (from.kind === 'void' || to.kind === 'void') return true;
  if (from.kind === 'integer' && to.kind === 'integer' && !(from.enumeration && to.enumeration)) {
    return from.rank === to.rank;
  }
  return areCompatibleUnqualified(from, to);
}

function transparentMember(value: Expression, type: Type, at: Position): Expression | undefined {
  if (type.kind !== 'record' || !type.record.isTransparent) return undefined;
  const from = value.type;
  const member = type.record.members.find(({ type: to }) => {
    if (to.kind !== 'pointer') return areCompatibleUnqualified(from, to);
    return from.kind === 'pointer'
      ? targetsAgree(from.target, to.target)
      : isNullPointerConstant(value);
  });
  return member && unionOf(type, member, value, at);
}

/** A constant that fits the type's other signedness is taken to be meant as a bit pattern. */
function convertArithmetic(
  session: Session,
  value: Expression,
  to: Type,
  at: Position,
): Expression {
  const result = convert(value, to);
  if (value.kind !== 'constant' || result.kind !== 'constant' || result.value === value.value)
    return result;
  if (value.type.kind !== 'integer' || to.kind !== 'integer' || isBoolean(to)) return result;
  if (holdsValue({ ...to, isSigned: !to.isSigned }, value.value)) return result;
  const kind = !value.type.isSigned ? '' : to.isSigned ? 'overflow in ' : 'unsigned ';
  const change = `changes value from '${value.value}' to '${result.value}'`;
  session.reporter.warning(
    at,
    `${kind}conversion from ${quoted(value.type)} to ${quoted(to)} ${change}`,
    'overflow',
  );
  return result;
}

export function convertForAssignment(
  session: Session,
  operand: Expression,
  destination: Type,
  at: Position,
  purpose: Purpose,
): Expression {
  const { reporter } = session;
  const value = valueOf(session, operand, at);
  const [from, to] = [value.type, unqualified(destination)];
  if (isArithmetic(from) && isArithmetic(to)) return convertArithmetic(session, value, to, at);
  if (from.kind === 'pointer' && to.kind === 'pointer') {
    const lost = qualifiersOf(from.target) & ~qualifiersOf(to.target) & ~Qualifier._Atomic;
    if (!targetsAgree(from.target, to.target)) {
      reporter.violation(at, wording(purpose, from, to).pointers, 'incompatible-pointer-types');
    } else if (lost !== 0 && to.target.kind !== 'function') {
      const what = `discards '${qualifierWords(lost).join(' ')}' qualifier from pointer target type`;
      reporter.violation(
        at,
        `${wording(purpose, from, to).action} ${what}`,
        'discarded-qualifiers',
      );
    }
  } else if ([from.kind, to.kind].sort().join() === 'integer,pointer') {
    if (!isBoolean(to) && !(to.kind === 'pointer' && isNullPointerConstant(value))) {
      const what = `makes ${to.kind} from ${from.kind} without a cast`;
      reporter.violation(at, `${wording(purpose, from, to).conversion} ${what}`, 'int-conversion');
    }
  } else if (!areCompatibleUnqualified(from, to) && !areAlikeVectors(from, to)) {
    const union = typeof purpose === 'function' ? transparentMember(value, to, at) : undefined;
    return union ?? reject(session, at, wording(purpose, from, to).impossible);
  }
  return convert(value, to);
}

function readOnlyPlace(target: Expression): string {
  if (target.kind === 'reference') return `read-only variable '${target.entity.name}'`;
  if (target.kind !== 'member' || target.name === '') return 'read-only location';
  const isWhole = hasQualifier(target.operand.type, 'const');
  return isWhole
    ? `member '${target.name}' in read-only object`
    : `read-only member '${target.name}'`;
}

/** `action` is `assignment`, `increment` or `decrement`. */
function checkModifiable(session: Session, target: Expression, action: string, at: Position): void {
  const { type } = target;
  const isAssignment = action === 'assignment';
  if (type.kind === 'array' && isAssignment) {
    reject(session, at, 'assignment to expression with array type');
  }
  if (!isLvalue(target) || type.kind === 'function' || type.kind === 'array') {
    const role = isAssignment ? 'left operand of assignment' : `${action} operand`;
    reject(session, at, `lvalue required as ${role}`);
  }
  if (type.kind === 'void') reject(session, at, 'invalid use of void expression');
  requireComplete(session, type, at);
  if (containsQualifier(type, 'const'))
    reject(session, at, `${action} of ${readOnlyPlace(target)}`);
}

export function assignment(
  session: Session,
  target: Expression,
  value: Expression,
  at: Position,
): Expression {
  checkModifiable(session, target, 'assignment', at);
  const { type } = target;
  const converted = convertForAssignment(session, value, type, at, 'assignment');
  if (!hasVariableSize(type)) return assign(target, converted);
  const { types } = session;
  const operands = [
    addressOf(types, target),
    addressOf(types, converted),
    sizeExpression(types, type),
  ];
  return dereference(callRuntime(session, 'memmove', types.voidPointer, operands, at), type);
}

function update(
  session: Session,
  operator: ArithmeticOperator,
  target: Expression,
  operand: Expression,
  at: Position,
  yieldsOld: boolean,
): Expression {
  const type = unqualified(target.type);
  const old: Binding = { kind: 'binding', type };
  const result = binaryOperation(session, operator, old, operand, at);
  const value = convertForAssignment(session, result, type, at, 'assignment');
  return { kind: 'update', type, target, old, value, yieldsOld };
}

/** The right operand goes first, since a call in it may change the target (C17 6.5.16.2p3). */
export function compoundAssignment(
  session: Session,
  operator: ArithmeticOperator,
  target: Expression,
  operand: Expression,
  at: Position,
): Expression {
  checkModifiable(session, target, 'assignment', at);
  const right = valueOf(session, operand, at);
  return share(right, (value) => update(session, operator, target, value, at, false));
}

export function increment(
  session: Session,
  operator: string,
  target: Expression,
  at: Position,
  isPostfix: boolean,
): Expression {
  const action = operator === '++' ? 'increment' : 'decrement';
  checkModifiable(session, target, action, at);
  if (!isScalar(target.type) && target.type.kind !== 'vector') {
    reject(session, at, `wrong type argument to ${action}`);
  }
  const one = constant(session.types.int, 1n);
  return update(session, operator === '++' ? '+' : '-', target, one, at, isPostfix);
}
