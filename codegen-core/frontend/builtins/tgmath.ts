/** `__builtin_tgmath (functions..., arguments...)`, on which `<tgmath.h>` is built (C17 7.25). */
import { call } from '../semantics/calls.js';
import { decay } from '../semantics/conversions.js';
import type { Expression } from '../tree/expression.js';
import { areCompatible } from '../types/compatibility.js';
import { isArithmetic, realTypeOf } from '../types/properties.js';
import type { FloatingType, Type } from '../types/type.js';
import { misuse, type Use } from './builtin.js';

/** What the generic parameters of a function, or the arguments for them, amount to. */
interface Domain {
  readonly real: FloatingType;
  readonly isComplex: boolean;
}

interface Candidate {
  readonly callee: Expression;
  readonly parameters: readonly Type[];
  readonly result: Type;
}

function domainOf(types: readonly Type[], forInteger: FloatingType): Domain {
  const real = types
    .map(realTypeOf)
    .map((type) => (type.kind === 'floating' ? type : forInteger))
    .reduce((left, right) => (right.rank > left.rank ? right : left));
  return { real, isComplex: types.some(({ kind }) => kind === 'complex') };
}

function candidateOf(use: Use, callee: Expression): Candidate {
  const { type } = decay(use.session, callee);
  if (type.kind !== 'pointer' || type.target.kind !== 'function' || !type.target.parameters)
    misuse(use, 'argument that is no prototyped function');
  return { callee, parameters: type.target.parameters, result: type.target.result };
}

/** The one floating type that a family such as `fadd` rounds all its results to (C23 7.12.14). */
function narrowedType([{ result }, ...others]: readonly Candidate[]): FloatingType | undefined {
  const isShared = others.every((other) => areCompatible(other.result, result));
  return isShared && result.kind === 'floating' ? result : undefined;
}

/** The function for just this type; failing that, a narrowing family's first that can hold it. */
function choose(domains: readonly Domain[], wanted: Domain, narrows: boolean): Domain | undefined {
  const [reals, complexes] = [false, true].map((kind) =>
    domains.filter(({ isComplex }) => isComplex === kind),
  );
  const eligible = wanted.isComplex || reals.length === 0 ? complexes : reals;
  const exact = eligible.find(({ real }) => real.name === wanted.real.name);
  return exact ?? eligible.find(({ real }) => narrows && real.size >= wanted.real.size);
}

export function typeGenericCall(use: Use, ...operands: Expression[]): Expression {
  const { types } = use.session;
  const first = candidateOf(use, operands[0]).parameters;
  const values = operands.splice(operands.length - first.length);
  const candidates = operands.map((callee) => candidateOf(use, callee));
  const lists = candidates.map(({ parameters }) => parameters);
  if (lists.length < 2 || lists.some(({ length }) => length !== first.length))
    misuse(use, 'wrong number of arguments');
  const isGeneric = (_: Type, index: number): boolean =>
    lists.some((list) => !areCompatible(list[index], first[index]));
  const given = values.map(({ type }) => type).filter(isGeneric);
  if (given.length === 0) misuse(use, 'functions that all have the same parameters');
  if (!given.every(isArithmetic)) misuse(use, 'invalid type of argument');
  const narrowed = narrowedType(candidates);
  // An integer counts as `double`, or as `_Float64` where the result is narrowed to its like.
  const forInteger = narrowed?.name.startsWith('_Float')
    ? types.floating('_Float64')
    : types.double;
  const domains = lists.map((list) => domainOf(list.filter(isGeneric), forInteger));
  const chosen = choose(domains, domainOf(given, forInteger), narrowed !== undefined);
  if (!chosen) misuse(use, 'no matching function');
  return call(
    use.session,
    candidates[domains.indexOf(chosen)].callee,
    values.map((value) => ({ value, at: use.at })),
    use.at,
  );
}
