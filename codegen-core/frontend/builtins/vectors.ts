/** Permutations and conversions of vectors. */
import { areAlikeVectors, vectorOf } from '../semantics/vectors.js';
import type { Session } from '../session.js';
import type { Position } from '../source/source-map.js';
import { intrinsic, numeral } from '../tree/build.js';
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

function shuffle(use: Use, ...operands: Expression[]): Expression {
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
  return intrinsic('shuffle', type, ...vectors);
}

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
  const { types } = use.session;
  const type = vectorOf(types, element, indices.length);
  const numbers = indices.map((index) => numeral(types.int, index));
  return intrinsic('shuffleVector', type, ...sources, ...numbers);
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
  return intrinsic('convertVector', unqualified(type), source);
}

export const vectorBuiltins: Builtins = {
  __builtin_shuffle: taking([2, 3], shuffle),
  __builtin_shufflevector: taking([3, Infinity], shuffleVector),
};
