import type { Session } from '../session.js';
import type { Position } from '../source/source-map.js';
import { convert, withoutPlace } from '../tree/build.js';
import { Variable } from '../tree/entity.js';
import type { Expression } from '../tree/expression.js';
import { areCompatibleUnqualified } from '../types/compatibility.js';
import { isBoolean, isScalar, isUnion, sizeOf } from '../types/properties.js';
import { quoted } from '../types/spelling.js';
import { type Member, type Type, unqualified } from '../types/type.js';
import { decay, valueOf } from './conversions.js';
import { reject } from './reject.js';

/** A union whose `member` holds the value. */
export function unionOf(type: Type, member: Member, value: Expression, at: Position): Expression {
  const { offset, bitField } = member;
  const element = { offset, type: member.type, bitField, value: convert(value, member.type), at };
  const variable = new Variable('', type, at, 'none');
  return withoutPlace({ kind: 'literal', type, variable, initializer: [element] });
}

function castToRecord(session: Session, value: Expression, type: Type, at: Position): Expression {
  if (areCompatibleUnqualified(value.type, type)) return value;
  if (type.kind !== 'record' || !isUnion(type)) {
    reject(session, at, 'conversion to non-scalar type requested');
  }
  const member = type.record.members.find((each) =>
    areCompatibleUnqualified(each.type, value.type),
  );
  if (!member) reject(session, at, 'cast to union type from type not present in union');
  return unionOf(type, member, value, at);
}

function checkVectorCast(session: Session, from: Type, to: Type, at: Position): void {
  const fits = [from, to].every(({ kind }) => kind === 'vector' || kind === 'integer');
  if (fits && sizeOf(from) === sizeOf(to)) return;
  const reason = fits ? ' which has different size' : '';
  reject(session, at, `cannot convert a value of type ${quoted(from)} to ${quoted(to)}${reason}`);
}

function checkScalarCast(session: Session, value: Expression, to: Type, at: Position): void {
  const from = value.type;
  if (to.kind === 'pointer' && from.kind !== 'pointer' && from.kind !== 'integer') {
    reject(session, at, 'cannot convert to a pointer type');
  }
  if (!isScalar(from) || (from.kind === 'pointer' && /floating|complex/.test(to.kind))) {
    const found = from.kind === 'pointer' ? 'pointer' : 'aggregate';
    const wanted =
      to.kind === 'integer' ? 'an integer' : `a ${to.kind.replace('ing', 'ing-point')}`;
    reject(session, at, `${found} value used where ${wanted} was expected`);
  }
  if (sizeOf(from) === sizeOf(to) || isBoolean(to) || value.kind === 'constant') return;
  if (from.kind === 'pointer') {
    const message = 'cast from pointer to integer of different size';
    session.reporter.warning(at, message, 'pointer-to-int-cast');
  } else if (to.kind === 'pointer') {
    const message = 'cast to pointer from integer of different size';
    session.reporter.warning(at, message, 'int-to-pointer-cast');
  }
}

/** `( type-name ) operand` (C17 6.5.4) */
export function cast(
  session: Session,
  written: Type,
  operand: Expression,
  at: Position,
): Expression {
  const type = unqualified(written);
  if (type.kind === 'void') return withoutPlace(convert(decay(session, operand), type));
  if (type.kind === 'array' || type.kind === 'function') {
    reject(session, at, `cast specifies ${type.kind} type`);
  }
  const value = valueOf(session, operand, at);
  if (type.kind === 'record') return withoutPlace(castToRecord(session, value, type, at));
  if (type.kind === 'integer' && type.enumeration?.isComplete === false) {
    reject(session, at, 'conversion to incomplete type');
  }
  if (type.kind === 'vector' || value.type.kind === 'vector') {
    checkVectorCast(session, value.type, type, at);
  } else {
    checkScalarCast(session, value, type, at);
  }
  return withoutPlace(convert(value, type));
}
