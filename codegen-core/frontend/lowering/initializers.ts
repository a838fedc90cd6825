/** The initialization of automatic objects. */
import type { Value } from '../../ir/instruction.js';
import { alignmentAt } from '../../ir/types.js';
import { endOf, splitConstants } from '../constants/image.js';
import type { Variable } from '../tree/entity.js';
import type { Expression, Initializer } from '../tree/expression.js';
import { isNumberLike, sizeOf } from '../types/properties.js';
import { Qualifier, type Type, type VectorType } from '../types/type.js';
import type { Lowering } from './context.js';
import { lowerValue } from './expressions.js';
import { copy, store } from './memory.js';
import { type Place, placeAt, placeOfVariable, placeWithin } from './places.js';
import { valueTypeOf } from './types.js';
import { heldTypeOf } from './vector-unit.js';
import { assemble } from './vectors.js';

/** With more constants than this, a copy of read-only data is shorter than the stores. */
const mostStores = 8;

function clearFrom(
  { builder }: Lowering,
  { address, type, alignment }: Place,
  start: number,
): void {
  builder.clearMemory(
    builder.offset(address, start),
    sizeOf(type) - start,
    alignmentAt(alignment, start),
  );
}

/** Fills a place from the start of `source`, and with zeros where that is shorter. */
function fillFrom(lowering: Lowering, place: Place, source: Place, length: number): void {
  const size = Math.min(length, sizeOf(place.type));
  copy(lowering, place, source, size);
  clearFrom(lowering, place, size);
}

function coversAll(initializer: Initializer, type: Type): boolean {
  let end = 0;
  for (const element of initializer) {
    if (element.offset !== end || element.bitField) return false;
    end = endOf(element);
  }
  return end === sizeOf(type);
}

/** Gives every byte a value, unless the elements will, and returns those still to be stored. */
function prepare(lowering: Lowering, whole: Place, initializer: Initializer): Initializer {
  const { bytes, rest } = splitConstants(initializer.length > mostStores ? initializer : []);
  const stores = initializer.length - rest.length;
  // A sparse table is better cleared and stored to.
  if (
    stores > mostStores &&
    bytes.length > 0 &&
    bytes.length <= stores * 64 &&
    bytes.some((byte) => byte !== 0)
  ) {
    const alignment = Math.min(whole.alignment, lowering.session.types.layout.pointer.alignment);
    const address = lowering.builder.address(
      lowering.symbols.module.constantData(bytes, alignment),
    );
    fillFrom(lowering, whole, placeAt(address, whole.type, alignment), bytes.length);
    return rest;
  }
  if (!coversAll(initializer, whole.type)) clearFrom(lowering, whole, 0);
  return initializer;
}

/** From all its elements at once, so that it needs no memory. */
function vectorFrom(lowering: Lowering, initializer: Initializer, type: VectorType): Value {
  const given = new Map(initializer.map(({ offset, value }) => [offset, value]));
  return assemble(lowering, type, (index) => {
    const value = given.get(index * type.element.size);
    return value
      ? lowerValue(lowering, value)
      : lowering.builder.constant(valueTypeOf(type.element), 0);
  });
}

export function lowerInitializer(
  lowering: Lowering,
  variable: Variable,
  initializer: Initializer,
): void {
  const object = placeOfVariable(lowering, variable);
  if (heldTypeOf(lowering, object.type) && initializer.every(({ type }) => isNumberLike(type)))
    return store(lowering, object, vectorFrom(lowering, initializer, object.type as VectorType));
  const isScalar = isNumberLike(object.type);
  if (isScalar && initializer.length === 0) return clearFrom(lowering, object, 0);
  // The flat list no longer says which pieces lie in unions.
  const whole = isScalar ? object : { ...object, mayAlias: true };
  const values = new Map<Expression, Value>();
  for (const element of isScalar ? initializer : prepare(lowering, whole, initializer)) {
    const { value, type, offset, bitField } = element;
    const qualifiers = (type.qualifiers | object.type.qualifiers) & Qualifier.volatile;
    const piece = {
      offset,
      bitField,
      type: qualifiers === type.qualifiers ? type : { ...type, qualifiers },
    };
    const place = placeWithin(lowering, whole, piece);
    if (!value) {
      clearFrom(lowering, place, 0);
      continue;
    }
    const computed = values.get(value) ?? lowerValue(lowering, value);
    values.set(value, computed);
    if (type.kind === 'array')
      fillFrom(lowering, place, placeAt(computed, value.type), sizeOf(value.type));
    else store(lowering, place, computed);
  }
}
