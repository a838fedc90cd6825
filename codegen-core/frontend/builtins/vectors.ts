/** Permutations and conversions of vectors, element by element. */
import { subscript } from '../semantics/access.js';
import { areAlikeVectors, vectorOf } from '../semantics/vectors.js';
import type { Session } from '../session.js';
import type { Position } from '../source/source-map.js';
import {
  binary,
  compose,
  conditional,
  convert,
  numeral,
  partOf,
  share,
  shareAll,
} from '../tree/build.js';
import type { Expression } from '../tree/expression.js';
import { areCompatible } from '../types/compatibility.js';
import { type Type, unqualified } from '../types/type.js';
import {
  type Builtins,
  constantOperand,
  misuse,
  operandOfKind,
  taking,
  type Use,
} from './builtin.js';

function elements(length: number, element: (index: number) => Expression): Expression[] {
  return Array.from({ length }, (_, index) => element(index));
}

/** An index counts modulo the number of elements in the sources. */
function shuffle(use: Use, ...operands: Expression[]): Expression {
  const { session, at } = use;
  const vectors = operands.map((operand) => operandOfKind(use, operand, 'vector'));
  const { type } = vectors[0];
  const { element, length } = vectors[vectors.length - 1].type;
  if (element.kind !== 'integer') misuse(use, 'last argument must be an integer vector');
  if (length !== type.length || element.size !== type.element.size) {
    misuse(use, 'mask and argument vectors differ in the number or size of their elements');
  }
  if (vectors.length === 3 && !areAlikeVectors(type, vectors[1].type)) {
    misuse(use, 'argument vectors of different types');
  }
  const { size } = session.types;
  return shareAll(vectors, (...values) => {
    const [mask, first, second] = [values.pop()!, ...values];
    const pick = (index: Expression): Expression => {
      const within = binary('&', index, numeral(size, length - 1));
      const from = (source: Expression): Expression => subscript(session, source, within, at);
      return second
        ? conditional(binary('&', index, numeral(size, length)), from(second), from(first))
        : from(first);
    };
    return compose(
      type,
      elements(length, (index) => share(convert(partOf(mask, index), size), pick)),
    );
  });
}

/** An index of -1 leaves the choice open. */
function shuffleVector(
  use: Use,
  first: Expression,
  second: Expression,
  ...picks: Expression[]
): Expression {
  const sources = [first, second].map((operand) => operandOfKind(use, operand, 'vector'));
  const [{ element, length }, other] = sources.map(({ type }) => type);
  if (!areCompatible(element, other.element))
    misuse(use, 'argument vectors of different element types');
  if (!Number.isInteger(Math.log2(picks.length)))
    misuse(use, 'number of indices is not a power of two');
  const indices = picks.map((pick) => Number(constantOperand(use, pick)));
  if (indices.some((index) => index < -1 || index >= length + other.length))
    misuse(use, 'invalid element index');
  return shareAll(sources, (left, right) => {
    const parts = indices.map((index) =>
      index < length ? partOf(left, Math.max(index, 0)) : partOf(right, index - length),
    );
    return compose(vectorOf(use.session.types, element, parts.length), parts);
  });
}

export function convertVector(
  session: Session,
  operand: Expression,
  type: Type,
  at: Position,
): Expression {
  const use = { session, name: '__builtin_convertvector', at };
  const source = operandOfKind(use, operand, 'vector');
  if (type.kind !== 'vector' || type.length !== source.type.length) {
    misuse(use, 'second argument is not a vector type with as many elements as the first');
  }
  return share(source, (value) =>
    compose(
      unqualified(type),
      elements(type.length, (index) => convert(partOf(value, index), type.element)),
    ),
  );
}

export const vectorBuiltins: Builtins = {
  __builtin_shuffle: taking([2, 3], shuffle),
  __builtin_shufflevector: taking([3, Infinity], shuffleVector),
};
