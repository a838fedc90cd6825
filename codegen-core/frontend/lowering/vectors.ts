/** Operators and built-ins on vectors: by the vector unit, or else element by element. */
import type { Value } from '../../ir/instruction.js';
import { type Binary, type Intrinsic, isComparison, type Unary } from '../tree/expression.js';
import { isSigned, sizeOf } from '../types/properties.js';
import type { ComplexType, Type, VectorType } from '../types/type.js';
import { applyOperator, applyUnary, convertNumber } from './arithmetic.js';
import type { Lowering } from './context.js';
import { lowerValue } from './expressions.js';
import { load, store } from './memory.js';
import { type Place, placeAt, placeWithin } from './places.js';
import { valueTypeOf } from './types.js';
import {
  binaryOnUnit,
  buildOnUnit,
  convertOnUnit,
  heldTypeOf,
  pickOnUnit,
  shuffleOnUnit,
  unaryOnUnit,
} from './vector-unit.js';

function elementPlace(lowering: Lowering, address: Value, whole: Type, index: number): Place {
  const type = whole.kind === 'vector' ? whole.element : (whole as ComplexType).part;
  return placeWithin(lowering, placeAt(address, whole), { type, offset: index * sizeOf(type) });
}

function elementAt(lowering: Lowering, address: Value, whole: Type, index: number): Value {
  return load(lowering, elementPlace(lowering, address, whole, index));
}

/** A new vector or complex number. */
export function assemble(lowering: Lowering, type: Type, element: (index: number) => Value): Value {
  const length = type.kind === 'vector' ? type.length : 2;
  const held = heldTypeOf(lowering, type);
  if (held) {
    const lanes = Array.from({ length }, (_, index) => element(index));
    return buildOnUnit(lowering, held, lanes);
  }
  const address = lowering.temporary(type);
  for (let index = 0; index < length; index++) {
    const value = element(index);
    store(lowering, elementPlace(lowering, address, type, index), value);
  }
  return address;
}

export function lowerVectorUnary(lowering: Lowering, expression: Unary): Value {
  const [operator, type] = [expression.operator as '-' | '~', expression.type as VectorType];
  const source = lowerValue(lowering, expression.operand);
  return (
    unaryOnUnit(lowering, operator, source, type) ??
    assemble(lowering, type, (index) =>
      applyUnary(lowering, operator, elementAt(lowering, source, type, index), type.element),
    )
  );
}

/** A comparison gives -1 where it holds. */
export function lowerVectorBinary(
  lowering: Lowering,
  { operator, left, right, type }: Binary,
): Value {
  const { builder } = lowering;
  const sources = [lowerValue(lowering, left), lowerValue(lowering, right)];
  const from = left.type as VectorType;
  return (
    binaryOnUnit(lowering, operator, sources, from) ??
    assemble(lowering, type, (index) => {
      const [first, second] = sources.map((source) => elementAt(lowering, source, from, index));
      const result = applyOperator(lowering, operator, first, second, from.element);
      if (!isComparison(operator)) return result;
      const { element } = type as VectorType;
      return builder.unary('neg', builder.resize(result, valueTypeOf(element), false));
    })
  );
}

export function lowerVectorConversion(
  lowering: Lowering,
  { operands, type }: Intrinsic,
  source: Value,
): Value {
  const [from, to] = [operands[0].type, type] as VectorType[];
  return (
    convertOnUnit(lowering, source, from, to) ??
    assemble(lowering, to, (index) => {
      const value = elementAt(lowering, source, from, index);
      return convertNumber(lowering.builder, value, from.element, to.element);
    })
  );
}

/** An index counts modulo the number of elements in the sources. */
export function lowerShuffle(lowering: Lowering, call: Intrinsic, values: Value[]): Value {
  const { builder } = lowering;
  const [type, indexType] = [call.type, call.operands.at(-1)!.type] as VectorType[];
  const [sources, indices] = [values.slice(0, -1), values.at(-1)!];
  const pick = (index: number): Value => {
    const given = elementAt(lowering, indices, indexType, index);
    const number = builder.resize(given, builder.function.addressType, isSigned(indexType.element));
    const source =
      sources.length === 1
        ? sources[0]
        : builder.select(builder.immediate('and', number, type.length), sources[1], sources[0]);
    const within = builder.immediate('and', number, type.length - 1);
    const offset = builder.immediate('mul', within, type.element.size);
    return elementAt(lowering, builder.binary('add', source, offset), type, 0);
  };
  return shuffleOnUnit(lowering, indices, sources, type) ?? assemble(lowering, type, pick);
}

/** An index of -1 leaves the choice open. */
export function lowerShuffleVector(lowering: Lowering, call: Intrinsic, values: Value[]): Value {
  const [first, second] = call.operands.map(({ type }) => type as VectorType);
  const types = [first, second, call.type as VectorType];
  const picks = values.slice(2).map(({ value }) => Number(value));
  return (
    pickOnUnit(lowering, picks, values.slice(0, 2), types) ??
    assemble(lowering, call.type, (index) =>
      picks[index] < first.length
        ? elementAt(lowering, values[0], first, Math.max(picks[index], 0))
        : elementAt(lowering, values[1], second, picks[index] - first.length),
    )
  );
}
