import type { Variable } from '../tree/entity.js';
import {
  type ComplexType,
  hasQualifier,
  type PointerType,
  Qualifier,
  type RealType,
  type Type,
} from './type.js';

export function isBoolean(type: Type): boolean {
  return type.kind === 'integer' && type.name === '_Bool';
}

export function isReal(type: Type): type is RealType {
  return type.kind === 'integer' || type.kind === 'floating';
}

export function isArithmetic(type: Type): type is RealType | ComplexType {
  return isReal(type) || type.kind === 'complex';
}

/** Of an arithmetic type: itself, or that of its parts. */
export function realTypeOf(type: Type): RealType {
  return type.kind === 'complex' ? type.part : (type as RealType);
}

export function isScalar(type: Type): type is RealType | ComplexType | PointerType {
  return type.kind === 'pointer' || isArithmetic(type);
}

/** Whether one `Constant` can hold a value of the type. Any other value lives in memory. */
export function isNumberLike(type: Type): type is RealType | PointerType {
  return type.kind === 'integer' || type.kind === 'pointer' || type.kind === 'floating';
}

/** The bits that make up a value. */
export function widthOf(type: Type): number {
  return type.kind === 'integer' ? type.bits : sizeOf(type) * 8;
}

/** The least and the greatest value of an integer type. */
export function rangeOf(type: Type): [bigint, bigint] {
  const count = 1n << BigInt(widthOf(type));
  return isSigned(type) ? [-count / 2n, count / 2n - 1n] : [0n, count - 1n];
}

export function holdsValue(type: Type, value: bigint): boolean {
  const [minimum, maximum] = rangeOf(type);
  return value >= minimum && value <= maximum;
}

export function isSigned(type: Type): boolean {
  return type.kind === 'integer' && type.isSigned;
}

export function isComplete(type: Type): boolean {
  switch (type.kind) {
    case 'void':
      return false;
    case 'integer':
      return type.enumeration?.isComplete ?? true;
    case 'array':
      return type.length !== undefined;
    case 'record':
      return type.record.state === 'complete';
    default:
      return true;
  }
}

export function isUnion(type: Type): boolean {
  return type.kind === 'record' && type.record.keyword === 'union';
}

export function hasVariableSize(type: Type): boolean {
  if (type.kind !== 'array') return type.kind === 'record' && !!type.record.variableSize;
  return typeof type.length === 'object' || hasVariableSize(type.element);
}

/** The hidden variables that the type depends on. */
export function variablesOf(type: Type): readonly Variable[] {
  switch (type.kind) {
    case 'pointer':
      return variablesOf(type.target);
    case 'function':
      return variablesOf(type.result);
    case 'record':
      return type.record.variables;
    case 'array':
      return [
        ...(typeof type.length === 'object' ? [type.length] : []),
        ...variablesOf(type.element),
      ];
    default:
      return [];
  }
}

export function isVariablyModified(type: Type): boolean {
  return variablesOf(type).length > 0;
}

/** The `Qualifier`s of the type, and of every member of it however deep. */
export function qualifiersWithin(type: Type): number {
  if (type.kind === 'array') return qualifiersWithin(type.element);
  return type.qualifiers | (type.kind === 'record' ? type.record.memberQualifiers : 0);
}

export function containsQualifier(type: Type, qualifier: 'const' | 'volatile'): boolean {
  return (qualifiersWithin(type) & Qualifier[qualifier]) !== 0;
}

/** As in GNU C, `void` and functions have size 1. An array without a constant length has none. */
export function sizeOf(type: Type): number {
  switch (type.kind) {
    case 'void':
    case 'function':
      return 1;
    case 'complex':
      return 2 * type.part.size;
    case 'array':
    case 'vector':
      return typeof type.length === 'number' ? type.length * sizeOf(type.element) : 0;
    case 'record':
      return type.record.size;
    default:
      return type.size;
  }
}

export function alignmentOf(type: Type): number {
  if (type.declaredAlignment !== 0) return type.declaredAlignment;
  if (type.kind !== 'array' && hasQualifier(type, '_Atomic')) {
    // An atomic object that fits a machine access is aligned for one.
    const size = sizeOf(type);
    if ([2, 4, 8, 16].includes(size)) return size;
  }
  switch (type.kind) {
    case 'void':
    case 'function':
      return 1;
    case 'floating':
      return type.size;
    case 'complex':
      return alignmentOf(type.part);
    case 'array':
      return alignmentOf(type.element);
    case 'record':
      return type.record.alignment;
    default:
      return type.alignment;
  }
}
