/** C's types as the IR sees them. */
import * as ir from '../../ir/types.js';
import { alignmentOf, isNumberLike, isSigned, sizeOf } from '../types/properties.js';
import type { FloatingType, Member, Type, VectorType } from '../types/type.js';

/** For an integer, pointer or floating type. */
export function memoryTypeOf(type: Type): ir.MemoryType {
  return type.kind === 'floating' ? type.format : ir.integerOfSize(sizeOf(type));
}

export function valueTypeOf(type: Type): ir.ValueType {
  return ir.valueTypeOf(memoryTypeOf(type));
}

/** Accesses of different sets never overlap (C17 6.5p7). Characters, in set 0, may overlap any. */
export function aliasSetOf(type: Type): number {
  const [pointers, firstFloating] = [8, 16];
  if (type.kind === 'integer') return Math.max(type.rank, 0);
  return type.kind === 'floating' ? firstFloating + type.size : pointers;
}

function flattenMember(
  fields: ir.Field[],
  { type, offset, bitField }: Member,
  base: number,
): boolean {
  if (!bitField) return flatten(fields, type, base + offset);
  const size = 2 ** Math.ceil(Math.log2(Math.ceil(bitField.width / 8)));
  const field = {
    offset: base + offset + Math.floor(bitField.shift / 8),
    type: ir.integerOfSize(size),
  };
  return fields.push(field) <= ir.MAXIMUM_FIELDS;
}

/** Adds the scalars of a type to `fields`. Returns whether they describe it. */
function flatten(fields: ir.Field[], type: Type, offset: number): boolean {
  if (isNumberLike(type)) {
    const field = { offset, type: memoryTypeOf(type), isPointer: type.kind === 'pointer' };
    return fields.push(field) <= ir.MAXIMUM_FIELDS;
  }
  if (type.kind === 'array' && typeof type.length !== 'number') return false;
  if (sizeOf(type) === 0) return true;
  if (type.kind === 'record') {
    const { keyword, members } = type.record;
    return keyword === 'struct' && members.every((member) => flattenMember(fields, member, offset));
  }
  if (type.kind !== 'array' && type.kind !== 'complex') return false;
  const element = type.kind === 'array' ? type.element : type.part;
  for (let start = 0; start < sizeOf(type); start += sizeOf(element)) {
    if (!flatten(fields, element, offset + start)) return false;
  }
  return true;
}

/** What a type consists of, with nothing for each part that is no float or short vector. */
function elementsOf(type: Type): (FloatingType | VectorType | undefined)[] {
  if (type.kind === 'floating') return [type];
  if (type.kind === 'vector') return [[8, 16].includes(sizeOf(type)) ? type : undefined];
  if (type.kind === 'complex') return elementsOf(type.part);
  if (type.kind === 'array') {
    return typeof type.length === 'number' && type.length > 0
      ? elementsOf(type.element)
      : [undefined];
  }
  if (type.kind !== 'record') return [undefined];
  const { keyword, members } = type.record;
  const types = members
    .filter(({ bitField }) => bitField?.width !== 0)
    .map((member) => member.type);
  const elements = types.flatMap(elementsOf);
  if (elements.includes(undefined)) return [undefined];
  const sizes = types.map(sizeOf);
  const filled = keyword === 'union' ? Math.max(0, ...sizes) : sizes.reduce((a, b) => a + b, 0);
  return filled === sizeOf(type) ? elements : [undefined];
}

function homogeneousTypeOf(type: Type): ir.FloatType | undefined {
  const [first, ...others] = elementsOf(type);
  const isAlike = (other?: Type): boolean =>
    other?.kind === first!.kind && sizeOf(other) === sizeOf(first!);
  return first && others.every(isAlike) ? (`f${sizeOf(first) * 8}` as ir.FloatType) : undefined;
}

function memberAlignmentOf(type: Type): number | undefined {
  if (type.kind !== 'record') return undefined;
  return type.record.members.reduce((most, { alignment }) => Math.max(most, alignment), 1);
}

export function passedTypeOf(type: Type): ir.PassedType {
  if (isNumberLike(type)) return ir.scalar(memoryTypeOf(type), isSigned(type));
  const fields: ir.Field[] = [];
  const isFlat = flatten(fields, type, 0);
  const alignment = alignmentOf({ ...type, declaredAlignment: 0 });
  return {
    kind: 'aggregate',
    size: sizeOf(type),
    alignment,
    fields: isFlat ? fields : undefined,
    homogeneous: homogeneousTypeOf(type),
    memberAlignment: memberAlignmentOf(type),
  };
}

/** `namedCount` is for a variadic function. */
export function signatureOf(
  result: Type,
  parameters: readonly Type[],
  namedCount?: number,
): ir.Signature {
  const returned = result.kind === 'void' ? undefined : passedTypeOf(result);
  return { parameters: parameters.map(passedTypeOf), result: returned, namedCount };
}
