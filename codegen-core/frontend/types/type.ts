import type { FloatType } from '../../ir/types.js';
import type { Name } from '../preprocessor/token.js';
import type { Variable } from '../tree/entity.js';

export const Qualifier = { const: 1, volatile: 2, restrict: 4, _Atomic: 8 } as const;

/** What any type can vary in, and remain the same type underneath. */
export interface Variation {
  /** A set of `Qualifier`s. Those of an array are on its elements. */
  readonly qualifiers: number;
  /** From an `aligned` attribute on a typedef, or 0. */
  readonly declaredAlignment: number;
  readonly mayAlias: boolean;
}

export const plain: Variation = { qualifiers: 0, declaredAlignment: 0, mayAlias: false };

export interface VoidType extends Variation {
  readonly kind: 'void';
}

/** `_Bool`, the character types and enumerations too. */
export interface IntegerType extends Variation {
  readonly kind: 'integer';
  /** For an enumeration, the name of the type that it is compatible with. */
  readonly name: string;
  readonly size: number;
  readonly alignment: number;
  /** The width. It is below the size for `_Bool` and for the type of a bit-field. */
  readonly bits: number;
  readonly isSigned: boolean;
  readonly rank: number;
  readonly enumeration: Enumeration | undefined;
}

export interface Enumeration {
  readonly tag: string | undefined;
  isComplete: boolean;
  hasList: boolean;
  /** Types made of it before its list, which GNU C allows. The list settles their representation. */
  readonly earlyTypes: IntegerType[];
}

export interface FloatingType extends Variation {
  readonly kind: 'floating';
  readonly name: string;
  readonly size: number;
  readonly format: FloatType;
  readonly rank: number;
}

export type RealType = IntegerType | FloatingType;

export interface ComplexType extends Variation {
  readonly kind: 'complex';
  readonly part: RealType;
}

/** GNU's `vector_size`. */
export interface VectorType extends Variation {
  readonly kind: 'vector';
  readonly element: RealType;
  readonly length: number;
  readonly alignment: number;
}

export interface PointerType extends Variation {
  readonly kind: 'pointer';
  readonly target: Type;
  readonly size: number;
  readonly alignment: number;
}

export interface ArrayType extends Variation {
  readonly kind: 'array';
  readonly element: Type;
  /** A constant, the hidden variable that holds a length found at run time, or unknown. */
  readonly length: number | Variable | undefined;
}

export interface FunctionType extends Variation {
  readonly kind: 'function';
  readonly result: Type;
  /** Absent without a prototype. */
  readonly parameters: readonly Type[] | undefined;
  readonly isVariadic: boolean;
}

export interface RecordType extends Variation {
  readonly kind: 'record';
  readonly record: RecordDefinition;
}

/** A structure or union. It is completed in place, for every type that refers to it. */
export class RecordDefinition {
  state: 'declared' | 'open' | 'complete' = 'declared';
  members: readonly Member[] = [];
  /** The way to each named member, through any anonymous ones. */
  readonly paths = new Map<Name, readonly Member[]>();
  memberQualifiers = 0;
  size = 0;
  alignment = 1;
  /** With a member of variable size, the hidden variable that stands for `size`. */
  variableSize: Variable | undefined = undefined;
  /** All hidden variables that its layout and its members' types depend on. */
  variables: readonly Variable[] = [];
  isTransparent = false;
  mayAlias = false;

  constructor(
    readonly keyword: 'struct' | 'union',
    readonly tag: string | undefined,
  ) {}
}

export interface Member {
  /** Absent for an anonymous structure or union, and for padding. */
  readonly name: Name | undefined;
  readonly type: Type;
  /** For a bit-field, of its first unit. */
  readonly offset: number;
  readonly alignment: number;
  readonly bitField: BitField | undefined;
  /** After a member of variable size, the hidden variable that stands for `offset`. */
  readonly variableOffset?: Variable;
}

export interface BitField {
  /** Where its lowest bit lies in the first unit. */
  readonly shift: number;
  readonly width: number;
  /** It is read and written in units of this many bytes, as many as it spans. */
  readonly unitSize: number;
}

export type Type =
  | VoidType
  | IntegerType
  | FloatingType
  | ComplexType
  | VectorType
  | PointerType
  | ArrayType
  | FunctionType
  | RecordType;

export function arrayOf(element: Type, length: ArrayType['length']): ArrayType {
  return { kind: 'array', element, length, ...plain };
}

export function complexOf(part: RealType): ComplexType {
  return { kind: 'complex', part, ...plain };
}

export function functionReturning(
  result: Type,
  parameters: readonly Type[] | undefined,
  isVariadic = false,
): FunctionType {
  return { kind: 'function', result, parameters, isVariadic, ...plain };
}

export function qualified(type: Type, qualifiers: number): Type {
  if ((type.qualifiers & qualifiers) === qualifiers || type.kind === 'function') return type;
  if (type.kind === 'array') return { ...type, element: qualified(type.element, qualifiers) };
  const result = { ...type, qualifiers: type.qualifiers | qualifiers };
  if (result.kind === 'integer' && result.enumeration?.isComplete === false) {
    result.enumeration.earlyTypes.push(result);
  }
  return result;
}

export function unqualified<Given extends Type>(type: Given): Given {
  if (type.kind === 'array') return { ...type, element: unqualified(type.element) };
  return type.qualifiers === 0 ? type : { ...type, qualifiers: 0 };
}

export function qualifiersOf(type: Type): number {
  return type.kind === 'array' ? qualifiersOf(type.element) : type.qualifiers;
}

export function hasQualifier(type: Type, qualifier: keyof typeof Qualifier): boolean {
  return (qualifiersOf(type) & Qualifier[qualifier]) !== 0;
}
