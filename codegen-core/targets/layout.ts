import type { FloatType, IntegerType } from '../ir/types.js';

export interface SizeAndAlignment {
  readonly size: number;
  readonly alignment: number;
}

export type IntegerName = 'short' | 'int' | 'long' | 'long long';

export interface StandardInteger {
  readonly name: IntegerName;
  readonly signed: boolean;
}

/** How C's types lie in memory, in bytes. Every target is little-endian. */
export interface TypeLayout {
  /** The IR type of pointers, and of the machine's word. */
  readonly addressType: IntegerType;
  readonly integers: Readonly<Record<IntegerName | '__int128', SizeAndAlignment>>;
  readonly pointer: SizeAndAlignment;
  /** `float` and `double` are `f32` and `f64`. Each floating type is aligned to its size. */
  readonly longDouble: FloatType;
  /** Plain `char`, unless a flag says otherwise. */
  readonly charIsSigned: boolean;
  readonly sizeType: StandardInteger;
  readonly pointerDifferenceType: StandardInteger;
  readonly wideCharacterType: StandardInteger;
  /** What `aligned` without an argument gives, and `alloca` too. */
  readonly biggestAlignment: number;
  /** Whether the type of an unnamed bit-field counts towards its structure's alignment. */
  readonly unnamedBitFieldsAlign: boolean;
  /** The C declaration of `__builtin_va_list`. */
  readonly vaListDeclaration: string;
}

/** What the 64-bit Linux ABIs agree on. */
export const LP64: Omit<
  TypeLayout,
  'wideCharacterType' | 'unnamedBitFieldsAlign' | 'vaListDeclaration'
> = {
  addressType: 'i64',
  integers: {
    short: { size: 2, alignment: 2 },
    int: { size: 4, alignment: 4 },
    long: { size: 8, alignment: 8 },
    'long long': { size: 8, alignment: 8 },
    __int128: { size: 16, alignment: 16 },
  },
  pointer: { size: 8, alignment: 8 },
  longDouble: 'f128',
  charIsSigned: false,
  sizeType: { name: 'long', signed: false },
  pointerDifferenceType: { name: 'long', signed: true },
  biggestAlignment: 16,
};
