import { elementBits, elementOf, lanesOf, type VectorType } from './vector-types.js';

/** What a value can be. An address is an integer of the target's `layout.addressType`. */
export type IntegerType = 'i32' | 'i64' | 'i128';
export type FloatType = 'f32' | 'f64' | 'f128';
export type ValueType = IntegerType | FloatType;
export type Type = ValueType | VectorType | 'void';

/** What memory can hold. Narrow integers exist only there: loads extend them to `i32`. */
export type MemoryType = 'i8' | 'i16' | ValueType;

/** Of a vector, the least. */
export function sizeOf(type: MemoryType | Type): number {
  switch (type) {
    case 'i64':
    case 'f64':
      return 8;
    case 'i32':
    case 'f32':
      return 4;
    case 'i8':
      return 1;
    case 'i16':
      return 2;
    case 'i128':
    case 'f128':
      return 16;
    case 'void':
      return 0;
    default:
      return Math.ceil((lanesOf(type) * elementBits(elementOf(type))) / 8);
  }
}

export function bitsOf(type: MemoryType | Type): number {
  return sizeOf(type) * 8;
}

export function isFloat(type: MemoryType | Type): type is FloatType {
  return type === 'f64' || type === 'f32' || type === 'f128';
}

export function isInteger(type: Type): type is IntegerType {
  return type === 'i64' || type === 'i32' || type === 'i128';
}

/** The type of the value that a load of `type` gives. */
export function valueTypeOf(type: MemoryType): ValueType {
  return type === 'i8' || type === 'i16' ? 'i32' : type;
}

/** The integer of 1, 2, 4, 8 or 16 bytes. */
export function integerOfSize(size: number): MemoryType {
  return size === 1 ? 'i8' : size === 2 ? 'i16' : size === 4 ? 'i32' : size === 8 ? 'i64' : 'i128';
}

/** The alignment that is left `offset` bytes past an address of the given one. */
export function alignmentAt(alignment: number, offset: number): number {
  return offset % alignment === 0 ? alignment : offset & -offset;
}

export function alignUp(size: number, alignment: number): number {
  return Math.ceil(size / alignment) * alignment;
}

/** A scalar as a call passes it. An `i8` or `i16` travels as an `i32`, already extended. */
export interface Scalar {
  readonly kind: 'scalar';
  readonly type: MemoryType;
  readonly signed: boolean;
}

export interface Field {
  readonly offset: number;
  /** For a bit-field, the smallest integer that holds its bits, at the byte where they start. */
  readonly type: MemoryType;
  /** Some conventions tell pointers from integers. */
  readonly isPointer?: boolean;
}

/** A structure, union or complex number as a call passes it. Its value is its address. */
export interface Aggregate {
  readonly kind: 'aggregate';
  readonly size: number;
  readonly alignment: number;
  /**
   * Its scalars in order, with structures, arrays and complex numbers flattened and empty members
   * left out. Absent if it holds a union, a flexible array, or more than `MAXIMUM_FIELDS`.
   */
  readonly fields?: readonly Field[];
  /**
   * Set if all of it, unions included, is of one floating type, or of vectors of one size. A vector
   * counts as the floating type of that size.
   */
  readonly homogeneous?: FloatType;
  /** For a structure or union, the greatest alignment of a member. */
  readonly memberAlignment?: number;
}

/** No calling convention looks at more fields than this. */
export const MAXIMUM_FIELDS = 4;

export type PassedType = Scalar | Aggregate;

export function sizeOfPassed(type: PassedType): number {
  return type.kind === 'scalar' ? sizeOf(type.type) : type.size;
}

export interface Signature {
  /** At a call, one for each argument, the variadic ones included. */
  readonly parameters: readonly PassedType[];
  readonly result?: PassedType;
  /** How many parameters precede the `...`. Absent if there is none. */
  readonly namedCount?: number;
}

export function scalar(type: MemoryType, signed = true): Scalar {
  return { kind: 'scalar', type, signed };
}

export interface SourceLocation {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** For inlined code: the function that it is from, and the call that it stands for. */
  readonly inlined?: { readonly callee: string; readonly call: SourceLocation };
}
