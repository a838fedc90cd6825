/** Function calls (C17 6.5.2.2). */
import type { Session } from '../session.js';
import type { Position } from '../source/source-map.js';
import { addressOf, convert, reference } from '../tree/build.js';
import { FunctionEntity } from '../tree/entity.js';
import type { Call, Expression } from '../tree/expression.js';
import { isComplete } from '../types/properties.js';
import { functionReturning, type Type, unqualified } from '../types/type.js';
import { convertForAssignment } from './assignment.js';
import { decay, promotedArgumentType, requireComplete, valueOf } from './conversions.js';
import { reject } from './reject.js';
import { checkPassable } from './variable-records.js';

/** An expression as it was written, and where. */
export interface Operand {
  readonly value: Expression;
  readonly at: Position;
}

/** The function that a pointer is known to point to. */
export function calledFunction(callee: Expression): FunctionEntity | undefined {
  if (callee.kind !== 'address' || callee.operand.kind !== 'reference') return undefined;
  const { entity } = callee.operand;
  return entity.kind === 'function' ? entity : undefined;
}

export function checkArgumentCount(
  session: Session,
  name: string,
  count: number,
  [least, most]: readonly [number, number],
  at: Position,
): void {
  if (count >= least && count <= most) return;
  reject(session, at, `too ${count < least ? 'few' : 'many'} arguments to function '${name}'`);
}

function nameOf(callee: Expression): string {
  if (callee.kind === 'reference') return callee.entity.name;
  if (callee.kind === 'member') return callee.name;
  return 'operand' in callee ? nameOf(callee.operand) : '<expression>';
}

export function call(
  session: Session,
  written: Expression,
  given: readonly Operand[],
  at: Position,
): Call {
  const callee = decay(session, written);
  if (callee.type.kind !== 'pointer' || callee.type.target.kind !== 'function') {
    const name = written.kind === 'reference' ? ` '${written.entity.name}'` : '';
    reject(session, at, `called object${name} is not a function or function pointer`);
  }
  const { isVariadic, result } = callee.type.target;
  let { parameters } = callee.type.target;
  // An undeclared function that is called so is not the library's, whatever its name.
  if (!isVariadic && parameters?.length !== given.length && calledFunction(callee)?.isImplicit)
    parameters = undefined;
  if (parameters) {
    const most = isVariadic ? Infinity : parameters.length;
    checkArgumentCount(session, nameOf(callee), given.length, [parameters.length, most], at);
  }
  if (result.kind !== 'void') requireComplete(session, result, at);
  const operands = given.map(({ value, at }, index) => {
    if (value.type.kind === 'void') reject(session, at, 'invalid use of void expression');
    const type = parameters?.at(index);
    if (!type) {
      const passed = valueOf(session, value, at);
      return convert(passed, promotedArgumentType(session.types, passed.type));
    }
    if (!isComplete(type))
      reject(session, at, `type of formal parameter ${index + 1} is incomplete`);
    const purpose = (): string => `argument ${index + 1} of '${nameOf(callee)}'`;
    return convertForAssignment(session, value, type, at, purpose);
  });
  checkPassable(session, [result, ...operands.map(({ type }) => type)], at);
  return { kind: 'call', type: unqualified(result), callee, operands, at };
}

/** A call that the compiler makes up, of a function of libgcc or the C library. */
export function callRuntime(
  { types }: Session,
  name: string,
  type: Type,
  operands: readonly Expression[],
  at: Position,
): Call {
  const parameters = operands.map((operand) => operand.type);
  const entity = new FunctionEntity(name, functionReturning(type, parameters), at, 'external');
  return { kind: 'call', type, callee: addressOf(types, reference(entity)), operands, at };
}
