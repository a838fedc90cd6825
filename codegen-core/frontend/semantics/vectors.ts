/** GNU's `vector_size` types. Their operators stay whole in the tree, for lowering to expand. */
import type { Session } from '../session.js';
import { binary, compose, convert, share } from '../tree/build.js';
import { type Expression, isComparison } from '../tree/expression.js';
import { isReal } from '../types/properties.js';
import type { TypeTable } from '../types/type-table.js';
import { plain, type RealType, type Type, type VectorType } from '../types/type.js';
import { needsIntegers, type Operation } from './binary.js';

export function vectorOf(types: TypeTable, element: RealType, length: number): VectorType {
  const alignment = Math.min(element.size * length, types.layout.biggestAlignment);
  return { kind: 'vector', element, length, alignment, ...plain };
}

/** Whether they differ at most in the sign or the name of their elements. */
export function areAlikeVectors(left: Type, right: Type): boolean {
  if (left.kind !== 'vector' || right.kind !== 'vector') return false;
  const [first, second] = [left.element, right.element];
  return left.length === right.length && first.kind === second.kind && first.size === second.size;
}

/** A scalar operand stands for a vector of copies. */
function asVector(operand: Expression, type: VectorType): Expression | undefined {
  const from = operand.type;
  if (areAlikeVectors(from, type)) return convert(operand, type);
  if (!isReal(from) || (from.kind === 'floating' && type.element.kind === 'integer'))
    return undefined;
  return share(convert(operand, type.element), (value) =>
    compose(type, Array<Expression>(type.length).fill(value)),
  );
}

export function vectorOperation({ types }: Session, operation: Operation): Expression | undefined {
  const { operator, left, right } = operation;
  const type = (left.type.kind === 'vector' ? left.type : right.type) as VectorType;
  const [first, second] = [asVector(left, type), asVector(right, type)];
  if (!first || !second) return undefined;
  if (needsIntegers(operator) && type.element.kind === 'floating') return undefined;
  const mask = vectorOf(types, types.ofSize(type.element.size, true), type.length);
  return binary(operator, first, second, isComparison(operator) ? mask : type);
}
