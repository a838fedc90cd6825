import { type FloatType, sizeOf } from '../../ir/types.js';
import type { SizeAndAlignment, StandardInteger, TypeLayout } from '../../targets/layout.js';
import type { Language } from '../language.js';
import {
  type FloatingType,
  type IntegerType,
  plain,
  type PointerType,
  type Type,
  type VoidType,
} from './type.js';

const byte = { size: 1, alignment: 1 };
const signedNames = ['signed char', 'short', 'int', 'long', 'long long', '__int128'] as const;

function integer(
  name: string,
  layout: SizeAndAlignment,
  isSigned: boolean,
  rank: number,
): IntegerType {
  const { size, alignment } = layout;
  const bits = name === '_Bool' ? 1 : size * 8;
  return {
    kind: 'integer',
    name,
    size,
    alignment,
    bits,
    isSigned,
    rank,
    enumeration: undefined,
    ...plain,
  };
}

/** The basic types, as one target lays them out. */
export class TypeTable {
  readonly void: VoidType = { kind: 'void', ...plain };
  readonly bool = integer('_Bool', byte, false, -1);
  readonly char: IntegerType;
  readonly int: IntegerType;
  readonly long: IntegerType;
  readonly size: IntegerType;
  readonly pointerDifference: IntegerType;
  readonly wideCharacter: IntegerType;
  readonly double: FloatingType;
  readonly voidPointer: PointerType;
  /** Both by rank. */
  readonly signed: readonly IntegerType[];
  readonly unsigned: readonly IntegerType[];
  /** One for each target, so that most conversions between equal types are seen to be none. */
  private readonly pointers = new Map<Type, PointerType>();
  private readonly byName = new Map<string, Type>();

  constructor(
    readonly layout: TypeLayout,
    language: Language,
  ) {
    const layoutOf = (name: (typeof signedNames)[number]): SizeAndAlignment =>
      name === 'signed char' ? byte : layout.integers[name];
    this.signed = signedNames.map((name, rank) => integer(name, layoutOf(name), true, rank));
    this.unsigned = signedNames.map((name, rank) =>
      integer(`unsigned ${name.replace('signed ', '')}`, layoutOf(name), false, rank),
    );
    this.char = integer('char', byte, language.signedChar ?? layout.charIsSigned, 0);
    const all = [this.bool, this.char, ...this.signed, ...this.unsigned, ...floatingTypes(layout)];
    for (const type of all) this.byName.set(type.name, type);
    this.byName.set('void', this.void);
    this.int = this.standard({ name: 'int', signed: true });
    this.long = this.standard({ name: 'long', signed: true });
    this.size = this.standard(layout.sizeType);
    this.pointerDifference = this.standard(layout.pointerDifferenceType);
    this.wideCharacter = language.shortWchar
      ? this.ofSize(2, false)
      : this.standard(layout.wideCharacterType);
    this.double = this.floating('double');
    this.voidPointer = this.pointerTo(this.void);
  }

  /** By its shortest spelling, such as `unsigned long`. */
  named(name: string): Type | undefined {
    return this.byName.get(name);
  }

  floating(name: string): FloatingType {
    return this.byName.get(name) as FloatingType;
  }

  /** The first standard integer type with at least this many bytes. */
  ofSize(size: number, isSigned: boolean): IntegerType {
    return (isSigned ? this.signed : this.unsigned).find((type) => type.size >= size)!;
  }

  withSignedness(type: IntegerType, isSigned: boolean): IntegerType {
    return (isSigned ? this.signed : this.unsigned)[Math.max(type.rank, 0)];
  }

  /** The element type of a literal with this encoding prefix. */
  character(prefix: string): IntegerType {
    if (prefix === 'u' || prefix === 'U') return this.ofSize(prefix === 'u' ? 2 : 4, false);
    return prefix === 'L' ? this.wideCharacter : this.char;
  }

  pointerTo(target: Type): PointerType {
    let type = this.pointers.get(target);
    if (!type) {
      const { size, alignment } = this.layout.pointer;
      this.pointers.set(target, (type = { kind: 'pointer', target, size, alignment, ...plain }));
    }
    return type;
  }

  /** Whether the machine accesses an object of this many bytes atomically. */
  isLockFree(size: number): boolean {
    return Number.isInteger(Math.log2(size)) && size <= this.layout.pointer.size;
  }

  private standard({ name, signed }: StandardInteger): IntegerType {
    return (signed ? this.signed : this.unsigned)[signedNames.indexOf(name)];
  }
}

/** Ranked for the usual arithmetic conversions: by format, then as in C23 H.4.3. */
function floatingTypes({ longDouble }: TypeLayout): FloatingType[] {
  const formats: Record<string, FloatType> = {
    float: 'f32',
    _Float32: 'f32',
    _Float32x: 'f64',
    double: 'f64',
    _Float64: 'f64',
    _Float64x: 'f128',
    'long double': longDouble,
    _Float128: 'f128',
  };
  return Object.entries(formats).map(([name, format], index) => {
    const size = sizeOf(format);
    return { kind: 'floating', name, size, format, rank: size * 8 + index, ...plain };
  });
}
