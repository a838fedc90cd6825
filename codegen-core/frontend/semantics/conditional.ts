/** The `?:` operator (C17 6.5.15). */
import type { Session } from '../session.js';
import type { Position } from '../source/source-map.js';
import { conditional, convert, share } from '../tree/build.js';
import type { Expression } from '../tree/expression.js';
import { areCompatibleUnqualified, composite } from '../types/compatibility.js';
import { isArithmetic, isReal } from '../types/properties.js';
import { type PointerType, qualified, qualifiersOf, type Type } from '../types/type.js';
import { commonComplexType } from './complex.js';
import { commonRealType, decay, isNullPointerConstant, truthOf, valueOf } from './conversions.js';
import { reject } from './reject.js';
import { areAlikeVectors } from './vectors.js';

function commonPointer(
  session: Session,
  left: PointerType,
  right: PointerType,
  at: Position,
): Type {
  const { types, reporter } = session;
  const [first, second] = [left.target, right.target];
  const agree = areCompatibleUnqualified(first, second);
  if (!agree && first.kind !== 'void' && second.kind !== 'void') {
    reporter.violation(at, 'pointer type mismatch in conditional expression');
  }
  const target = agree ? composite(first, second) : types.void;
  return types.pointerTo(qualified(target, qualifiersOf(first) | qualifiersOf(second)));
}

function resultType(session: Session, ifTrue: Expression, ifFalse: Expression, at: Position): Type {
  const { types, reporter } = session;
  const [left, right] = [ifTrue.type, ifFalse.type];
  if (isReal(left) && isReal(right)) return commonRealType(types, left, right);
  if (isArithmetic(left) && isArithmetic(right)) return commonComplexType(types, left, right);
  if (left.kind === 'void' || right.kind === 'void') return types.void;
  if (left.kind === 'pointer' && isNullPointerConstant(ifFalse)) {
    return right.kind === 'pointer' && isNullPointerConstant(ifTrue) ? right : left;
  }
  if (right.kind === 'pointer' && isNullPointerConstant(ifTrue)) return right;
  if (left.kind === 'pointer' && right.kind === 'pointer') {
    return commonPointer(session, left, right, at);
  }
  if ([left.kind, right.kind].sort().join() === 'integer,pointer') {
    reporter.violation(at, 'pointer/integer type mismatch in conditional expression');
    return left.kind === 'pointer' ? left : right;
  }
  if (areCompatibleUnqualified(left, right) || areAlikeVectors(left, right)) return left;
  return reject(session, at, 'type mismatch in conditional expression');
}

/** Without its second operand, as GNU C allows, it gives the first. */
export function conditionalOperation(
  session: Session,
  first: Expression,
  second: Expression | undefined,
  third: Expression,
  at: Position,
): Expression {
  if (!second) {
    const value = valueOf(session, first, at);
    return share(value, (shared) => conditionalOperation(session, shared, shared, third, at));
  }
  const condition = truthOf(session, first, at);
  const [ifTrue, ifFalse] = [decay(session, second), decay(session, third)];
  const type = resultType(session, ifTrue, ifFalse, at);
  return conditional(condition, convert(ifTrue, type), convert(ifFalse, type));
}
