/** `__builtin_tgmath (functions..., arguments...)`, on which `<tgmath.h>` is built (C17 7.25). */
import { call } from '../semantics/calls.js';
import { decay } from '../semantics/conversions.js';
import type { Expression } from '../tree/expression.js';
import { areCompatible } from '../types/compatibility.js';
import { isArithmetic } from '../types/properties.js';
import type { Type } from '../types/type.js';
import { misuse, type Use } from './builtin.js';

/** What a generic parameter or argument amounts to. An integer counts as `double`. */
interface Domain {
  readonly rank: number;
  readonly isComplex: boolean;
}

function domainOf({ session }: Use, types: readonly Type[]): Domain {
  const reals = types.map((type) => (type.kind === 'complex' ? type.part : type));
  const ranks = reals.map((type) => (type.kind === 'floating' ? type : session.types.double).rank);
  return { rank: Math.max(...ranks), isComplex: types.some(({ kind }) => kind === 'complex') };
}

function parametersOf(use: Use, candidate: Expression): readonly Type[] {
  const { type } = decay(use.session, candidate);
  const parameters =
    type.kind === 'pointer' && type.target.kind === 'function' && type.target.parameters;
  return parameters || misuse(use, 'argument that is no prototyped function');
}

export function typeGenericCall(use: Use, ...operands: Expression[]): Expression {
  const first = parametersOf(use, operands[0]);
  const values = operands.splice(operands.length - first.length);
  const lists = operands.map((candidate) => parametersOf(use, candidate));
  if (lists.length < 2 || lists.some(({ length }) => length !== first.length))
    misuse(use, 'wrong number of arguments');
  const isGeneric = (_: Type, index: number): boolean =>
    lists.some((list) => !areCompatible(list[index], first[index]));
  const given = values.map(({ type }) => type).filter(isGeneric);
  if (!given.every(isArithmetic)) misuse(use, 'invalid type of argument');
  const wanted = domainOf(use, given);
  const [best] = lists
    .map((list, index) => ({ callee: operands[index], ...domainOf(use, list.filter(isGeneric)) }))
    .filter(({ rank, isComplex }) => rank >= wanted.rank && (isComplex || !wanted.isComplex))
    .sort(
      (left, right) => left.rank - right.rank || Number(left.isComplex) - Number(right.isComplex),
    );
  if (!best) misuse(use, 'no matching function');
  return call(
    use.session,
    best.callee,
    values.map((value) => ({ value, at: use.at })),
    use.at,
  );
}
