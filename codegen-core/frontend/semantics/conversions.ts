/** The conversions that operators apply to their operands (C17 6.3). */
import { evaluate } from '../constants/evaluate.js';
import type { Session } from '../session.js';
import type { Position } from '../source/source-map.js';
import { addressOf, binary, convert, numeral } from '../tree/build.js';
import type { Expression } from '../tree/expression.js';
import { isComplete, isScalar } from '../types/properties.js';
import { quoted } from '../types/spelling.js';
import type { TypeTable } from '../types/type-table.js';
import { type IntegerType, type RealType, type Type, unqualified } from '../types/type.js';
import { reject } from './reject.js';

function pointsIntoString(pointer: Expression): boolean {
  if (pointer.kind === 'binary') return pointsIntoString(pointer.left);
  return pointer.kind === 'address' && pointer.operand.kind === 'string';
}

/** As gcc does at every level, so that `VERSION[0]` does not depend on the rest of the string. */
function literalCharacter(object: Expression): Expression | undefined {
  if (object.kind !== 'dereference' || !pointsIntoString(object.operand)) return undefined;
  const character = evaluate(object);
  return character && numeral(unqualified(object.type), character.value);
}

/** Arrays and functions become pointers, and qualifiers go (C17 6.3.2.1). The value may be void. */
export function decay({ types }: Session, operand: Expression): Expression {
  const { type } = operand;
  if (type.kind === 'array') return addressOf(types, operand, type.element);
  if (type.kind === 'function') return addressOf(types, operand);
  const entity = operand.kind === 'reference' ? operand.entity : undefined;
  const known = entity?.kind === 'variable' ? entity.constant : literalCharacter(operand);
  return convert(known ?? operand, unqualified(type));
}

export function requireComplete(session: Session, type: Type, at: Position): void {
  if (isComplete(type)) return;
  if (type.kind === 'void') reject(session, at, 'void value not ignored as it ought to be');
  if (type.kind === 'array') reject(session, at, 'invalid use of array with unspecified bounds');
  reject(session, at, `invalid use of undefined type ${quoted(type)}`);
}

/** An operand whose value is needed. */
export function valueOf(session: Session, operand: Expression, at: Position): Expression {
  const value = decay(session, operand);
  requireComplete(session, value.type, at);
  return value;
}

/** C17 6.3.1.1. As with gcc, a bit-field wider than `int` computes in its own width. */
function promotedInteger(types: TypeTable, type: IntegerType): IntegerType {
  const { int } = types;
  if (type.bits < int.bits || type.rank < int.rank) return int;
  const isBitField = type.bits < type.size * 8;
  if (!isBitField) return types.withSignedness(type, type.isSigned);
  return type.bits === int.bits ? types.withSignedness(int, type.isSigned) : unqualified(type);
}

export function promote({ types }: Session, value: Expression): Expression {
  return value.type.kind === 'integer' ? convert(value, promotedInteger(types, value.type)) : value;
}

/** C17 6.5.2.2p6. */
export function promotedArgumentType(types: TypeTable, type: Type): Type {
  if (type.kind === 'integer') return promotedInteger(types, type);
  return type.kind === 'floating' && type.name === 'float' ? types.double : unqualified(type);
}

/** The usual arithmetic conversions (C17 6.3.1.8). */
export function commonRealType(types: TypeTable, left: RealType, right: RealType): RealType {
  if (left.kind === 'floating' || right.kind === 'floating') {
    const isLeft =
      right.kind !== 'floating' || (left.kind === 'floating' && left.rank > right.rank);
    return types.floating((isLeft ? left : right).name);
  }
  const [first, second] = [promotedInteger(types, left), promotedInteger(types, right)];
  if (first === second) return first;
  if (first.bits !== second.bits) return first.bits > second.bits ? first : second;
  if (first.bits < first.size * 8) return first.isSigned ? second : first;
  const higher = first.rank > second.rank ? first : second;
  return types.withSignedness(higher, first.isSigned && second.isSigned);
}

/** C17 6.3.2.3p3. */
export function isNullPointerConstant(value: Expression): boolean {
  if (value.kind !== 'constant' || value.value !== 0n) return false;
  const { type } = value;
  if (type.kind !== 'pointer') return type.kind === 'integer';
  return type.target.kind === 'void' && type.target.qualifiers === 0;
}

/** An integer or pointer that is zero just if the operand is. */
export function truthOf(session: Session, operand: Expression, at: Position): Expression {
  const value = valueOf(session, operand, at);
  const { type } = value;
  if (!isScalar(type)) {
    const found = type.kind === 'record' ? `${type.record.keyword} type value` : 'vector type';
    reject(session, at, `used ${found} where scalar is required`);
  }
  if (type.kind === 'floating') return binary('!=', value, numeral(type, 0), session.types.int);
  return type.kind === 'complex' ? convert(value, session.types.bool) : value;
}
