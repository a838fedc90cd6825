/** Reading and writing places. */
import type { AccessOptions } from '../../ir/emitter.js';
import { loadFixed, storeFixed } from '../../ir/fixed-vectors.js';
import type { Value } from '../../ir/instruction.js';
import {
  alignmentOf,
  containsQualifier,
  isNumberLike,
  isSigned,
  sizeOf,
} from '../types/properties.js';
import { Qualifier, type Type, unqualified } from '../types/type.js';
import { loadAtomically, storeAtomically } from './atomics.js';
import { loadBitField, storeBitField } from './bit-fields.js';
import { alignmentOfValue, type Lowering } from './context.js';
import { type Place, placeAt } from './places.js';
import { aliasSetOf, memoryTypeOf } from './types.js';
import { heldTypeOf } from './vector-unit.js';

export function isAtomic({ type }: Place): boolean {
  return (type.qualifiers & Qualifier._Atomic) !== 0;
}

export function accessTo({ assumptions }: Lowering, place: Place): AccessOptions {
  const { type } = place;
  const isTyped = assumptions.strictAliasing && !place.mayAlias && !place.bitField;
  return {
    signed: isSigned(type),
    volatile: (type.qualifiers & Qualifier.volatile) !== 0,
    alignment: Math.min(place.alignment, sizeOf(type)),
    aliasSet: isTyped ? aliasSetOf(type) : 0,
  };
}

/** Copies `size` bytes of an aggregate. */
export function copy(lowering: Lowering, to: Place, from: Place, size = sizeOf(to.type)): void {
  const { builder } = lowering;
  const isVolatile = [to, from].some(({ type }) => containsQualifier(type, 'volatile'));
  const held = !isVolatile && size === sizeOf(to.type) && heldTypeOf(lowering, to.type);
  if (held) {
    const vector = loadFixed(builder, held, from.address, from.alignment);
    return storeFixed(builder, vector, to.address, to.alignment);
  }
  builder.copyMemory(
    to.address,
    from.address,
    size,
    Math.min(to.alignment, from.alignment),
    isVolatile,
  );
}

/** An aggregate as it is now, safe from later writes to its place. */
export function snapshot(lowering: Lowering, from: Place): Value {
  const type = unqualified(from.type);
  const to = placeAt(lowering.temporary(type), type, alignmentOfValue(type));
  copy(lowering, to, from);
  return to.address;
}

export function load(lowering: Lowering, place: Place): Value {
  const { type, address, bitField } = place;
  if (isAtomic(place)) return loadAtomically(lowering, place);
  if (bitField) return loadBitField(lowering, place, bitField);
  if (isNumberLike(type))
    return lowering.builder.load(memoryTypeOf(type), address, accessTo(lowering, place));
  if (type.kind === 'void' || type.kind === 'function') return address;
  const isPlain =
    place.alignment >= alignmentOfValue(type) && !(type.qualifiers & Qualifier.volatile);
  // A vector whose own address went to a call could not stay in a register.
  return isPlain && !heldTypeOf(lowering, type) ? address : snapshot(lowering, place);
}

export function store(lowering: Lowering, place: Place, value: Value): void {
  const { type, address, bitField } = place;
  if (isAtomic(place)) storeAtomically(lowering, place, value);
  else if (bitField) storeBitField(lowering, place, bitField, value);
  else if (isNumberLike(type))
    lowering.builder.store(memoryTypeOf(type), address, value, accessTo(lowering, place));
  else copy(lowering, place, placeAt(value, unqualified(type)));
}

/** The value of type `to` that has the same bytes. */
export function reinterpret(lowering: Lowering, value: Value, from: Type, to: Type): Value {
  const alignment = Math.max(alignmentOf(from), alignmentOf(to));
  const address = lowering.builder.slot(sizeOf(to), alignment);
  const as = (type: Type): Place => ({
    ...placeAt(address, unqualified(type), alignment),
    mayAlias: true,
  });
  store(lowering, as(from), value);
  return load(lowering, as(to));
}
