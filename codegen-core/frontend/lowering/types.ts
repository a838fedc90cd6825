/** C's types as the IR sees them. */
import * as ir from '../../ir/types.js';
import { alignmentOf, isNumberLike, isSigned, sizeOf } from '../types/properties.js';
import type { Member, Type } from '../types/type.js';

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

export function passedTypeOf(type: Type): ir.PassedType {
  if (isNumberLike(type)) return ir.scalar(memoryTypeOf(type), isSigned(type));
  const fields: ir.Field[] = [];
  const isFlat = flatten(fields, type, 0);
  const alignment = alignmentOf({ ...type, declaredAlignment: 0 });
  return { kind: 'aggregate', size: sizeOf(type), alignment, fields: isFlat ? fields : undefined };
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
