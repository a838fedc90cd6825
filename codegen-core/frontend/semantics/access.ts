/** Subscripts and members (C17 6.5.2.1 and 6.5.2.3). */
import type { Token } from '../preprocessor/token.js';
import type { Session } from '../session.js';
import type { Position } from '../source/source-map.js';
import { addressOf, binary, dereference, partOf, reference } from '../tree/build.js';
import type { Expression } from '../tree/expression.js';
import { quoted } from '../types/spelling.js';
import { type Member, type PointerType, qualified, Qualifier } from '../types/type.js';
import { binaryOperation } from './binary.js';
import { requireComplete, valueOf } from './conversions.js';
import { reject } from './reject.js';

export function subscript(
  session: Session,
  base: Expression,
  operand: Expression,
  at: Position,
): Expression {
  const index = valueOf(session, operand, at);
  let array: Expression;
  if (base.type.kind === 'vector') {
    const { element, length, qualifiers } = base.type;
    const isFixed = index.kind === 'constant' && index.type.kind === 'integer';
    if (isFixed && index.value >= 0n && index.value < length)
      return partOf(base, Number(index.value));
    array = addressOf(session.types, base, qualified(element, qualifiers));
  } else {
    array = valueOf(session, base, at);
  }
  if (array.type.kind !== 'pointer' && index.type.kind !== 'pointer') {
    reject(session, at, 'subscripted value is neither array nor pointer nor vector');
  }
  if (array.type.kind !== 'integer' && index.type.kind !== 'integer') {
    reject(session, at, 'array subscript is not an integer');
  }
  const address = binaryOperation(session, '+', array, index, at);
  const { target } = address.type as PointerType;
  if (target.kind === 'function') reject(session, at, 'subscripted value is pointer to function');
  return dereference(address, target);
}

function select({ types }: Session, operand: Expression, member: Member): Expression {
  const { name, offset, bitField, variableOffset, alignment } = member;
  const type = qualified(member.type, operand.type.qualifiers & ~Qualifier._Atomic);
  if (!variableOffset)
    return { kind: 'member', type, operand, name: name?.text ?? '', offset, bitField };
  const address = binary('+', addressOf(types, operand, type), reference(variableOffset));
  return dereference(address, { ...type, declaredAlignment: alignment });
}

/** `whole . name` */
export function member(session: Session, whole: Expression, name: Token, at: Position): Expression {
  if (whole.type.kind !== 'record') {
    if (whole.type.kind === 'pointer' && whole.type.target.kind === 'record') {
      const subject = whole.kind === 'reference' ? `'${whole.entity.name}'` : 'the operand';
      reject(session, at, `${subject} is a pointer; did you mean to use '->'?`);
    }
    reject(session, at, `request for member '${name.text}' in something not a structure or union`);
  }
  requireComplete(session, whole.type, at);
  const path = whole.type.record.paths.get(name.name!);
  if (!path) reject(session, at, `${quoted(whole.type)} has no member named '${name.text}'`);
  return path.reduce((operand, step) => select(session, operand, step), whole);
}

/** `pointer -> name` */
export function pointedMember(
  session: Session,
  operand: Expression,
  name: Token,
  at: Position,
): Expression {
  const pointer = valueOf(session, operand, at);
  if (pointer.type.kind !== 'pointer') {
    reject(session, at, `invalid type argument of '->' (have ${quoted(pointer.type)})`);
  }
  return member(session, dereference(pointer, pointer.type.target), name, at);
}
