import { valueOf } from '../semantics/conversions.js';
import { reject } from '../semantics/reject.js';
import type { Session } from '../session.js';
import type { Position } from '../source/source-map.js';
import type { FunctionEntity } from '../tree/entity.js';
import type { Expression } from '../tree/expression.js';
import type { Type } from '../types/type.js';

/** One use of a built-in. */
export interface Use {
  readonly session: Session;
  readonly name: string;
  readonly at: Position;
  /** The function that it stands in. */
  readonly function?: FunctionEntity;
  /** It stands in a constant expression, so its value cannot wait for the optimizer. */
  readonly needsConstant?: boolean;
}

/** A built-in that no prototype describes. It gets its operands as they were written. */
export interface GenericBuiltin {
  readonly arity: readonly [least: number, most: number];
  readonly build: (use: Use, ...operands: Expression[]) => Expression;
}

export type Builtins = Readonly<Record<string, GenericBuiltin>>;

export function taking(
  count: number | GenericBuiltin['arity'],
  build: GenericBuiltin['build'],
): GenericBuiltin {
  return { arity: typeof count === 'number' ? [count, count] : count, build };
}

export function misuse({ session, name, at }: Use, problem: string): never {
  return reject(session, at, `${problem} in call to function '${name}'`);
}

/** The operand's value, which must be of this kind. */
export function operandOfKind<Kind extends Type['kind']>(
  use: Use,
  operand: Expression,
  kind: Kind,
): Expression & { readonly type: Extract<Type, { kind: Kind }> } {
  const value = valueOf(use.session, operand, use.at);
  if (value.type.kind !== kind) misuse(use, `non-${kind.replace('ing', 'ing-point')} argument`);
  return value as Expression & { type: Extract<Type, { kind: Kind }> };
}

export function constantOperand(use: Use, operand: Expression): bigint {
  const value = operandOfKind(use, operand, 'integer');
  return value.kind === 'constant' ? value.value : misuse(use, 'non-constant argument');
}
