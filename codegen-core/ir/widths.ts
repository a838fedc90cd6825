import type { Value } from './instruction.js';
import { resolve } from './rewrite.js';
import { isFloatComparison, isIntegerComparison } from './traits.js';
import { bitsOf } from './types.js';

/** How many instructions back a question is pursued. */
const DEPTH = 4;
/** How many values a question follows through phis. */
const MAXIMUM_JOINED = 12;

/** The number of binary digits of a value that is not negative. */
export function bitLength(value: bigint): number {
  return value <= 0xffffffffn ? 32 - Math.clz32(Number(value)) : 32 + bitLength(value >> 32n);
}

/** The exponent, if `value` is a power of two. */
export function exactLog2(value: bigint): number | undefined {
  return value > 0n && (value & (value - 1n)) === 0n ? bitLength(value) - 1 : undefined;
}

/** The count of a shift, if it is a constant and in range. */
export function shiftCount({ operands, type }: Value): number | undefined {
  const { op, value } = resolve(operands[1]);
  return op === 'const' && value >= 0n && value < bitsOf(type) ? Number(value) : undefined;
}

function widest(values: readonly Value[], measure: typeof unsignedWidth, depth: number): number {
  let width = 0;
  for (const value of values) width = Math.max(width, measure(value, depth - 1));
  return width;
}

/** The widest of the values that reach a phi, through other phis too. */
function widestJoined(phi: Value, measure: typeof unsignedWidth, depth: number): number {
  const bits = bitsOf(phi.type);
  const seen = [phi];
  let width = 0;
  for (const value of seen) {
    if (value.op !== 'phi') width = Math.max(width, measure(value, Math.min(depth - 1, 1)));
    else if (seen.length + value.operands.length > MAXIMUM_JOINED) return bits;
    else for (const operand of value.operands) if (!seen.includes(operand)) seen.push(operand);
    if (width >= bits) break;
  }
  return width;
}

/** A bound on the low bits that may be set: all above are zero. */
export function unsignedWidth(given: Value, depth = DEPTH): number {
  const value = resolve(given);
  const bits = bitsOf(value.type);
  if (value.op === 'const') return value.value < 0n ? bits : bitLength(value.value);
  if (value.op === 'load') return value.access.signed ? bits : bitsOf(value.access.type);
  if (isIntegerComparison(value.op) || isFloatComparison(value.op)) return 1;
  return depth === 0 ? bits : Math.min(bits, unsignedWidthOfOperation(value, bits, depth));
}

/** Whether a phi starts at zero or above, and only rises by additions that cannot overflow. */
function countsUpFromZero(phi: Value): boolean {
  const isNatural = ({ op, value }: Value): boolean => op === 'const' && value >= 0n;
  const isStep = ({ op, noWrap, operands }: Value): boolean =>
    op === 'add' && noWrap && operands[0] === phi && isNatural(operands[1]);
  const { operands } = phi;
  return operands.length === 2 && operands.some(isNatural) && operands.some(isStep);
}

function unsignedWidthOfOperation(value: Value, bits: number, depth: number): number {
  const { operands } = value;
  const width = (index: number): number => unsignedWidth(operands[index], depth - 1);
  switch (value.op) {
    case 'zext8':
      return Math.min(8, width(0));
    case 'zext16':
      return Math.min(16, width(0));
    case 'zext':
    case 'trunc':
    case 'udiv':
      return width(0);
    case 'sext': {
      const narrow = width(0);
      return narrow < bitsOf(operands[0].type) ? narrow : bits;
    }
    case 'and':
    case 'urem':
      return Math.min(width(0), width(1));
    case 'or':
    case 'xor':
      return widest(operands, unsignedWidth, depth);
    case 'add': {
      const wider = widest(operands, unsignedWidth, depth);
      return value.noWrap && wider === bits - 1 ? wider : wider + 1;
    }
    case 'mul':
      return width(0) + width(1);
    case 'shl':
      return width(0) + (shiftCount(value) ?? bits);
    case 'shr':
    case 'sar': {
      const before = width(0);
      if (value.op === 'sar' && before === bits) return bits;
      return Math.max(0, before - (shiftCount(value) ?? 0));
    }
    case 'select':
      return Math.max(width(1), width(2));
    case 'phi':
      if (countsUpFromZero(value)) return bits - 1;
      return widestJoined(value, unsignedWidth, depth);
    case 'clz':
    case 'ctz':
    case 'popcount':
      return 8;
    default:
      return bits;
  }
}

/** A bound on the low bits that carry information: all above repeat the highest of them. */
export function signedWidth(given: Value, depth = DEPTH): number {
  const value = resolve(given);
  const bits = bitsOf(value.type);
  if (value.op === 'const') return bitLength(value.value < 0n ? ~value.value : value.value) + 1;
  if (value.op === 'load' && value.access.signed) return bitsOf(value.access.type);
  const signed = depth === 0 ? bits : signedWidthOfOperation(value, bits, depth);
  return Math.min(bits, signed, unsignedWidth(value, Math.min(depth, 2)) + 1);
}

function signedWidthOfOperation(value: Value, bits: number, depth: number): number {
  const { operands } = value;
  switch (value.op) {
    case 'sext8':
      return 8;
    case 'sext16':
      return 16;
    case 'sext':
    case 'trunc':
    case 'not':
    case 'and':
    case 'or':
    case 'xor':
      return widest(operands, signedWidth, depth);
    case 'add':
    case 'sub':
    case 'neg':
      return widest(operands, signedWidth, depth) + 1;
    case 'sar':
      return Math.max(1, signedWidth(operands[0], depth - 1) - (shiftCount(value) ?? 0));
    case 'phi':
      return widestJoined(value, signedWidth, depth);
    default:
      return bits;
  }
}

/** A mask of the bits that may be set, in the signed form that constants have. */
export function possibleBits(given: Value, depth = DEPTH): bigint {
  const value = resolve(given);
  const { op, operands, type } = value;
  if (op === 'const') return value.value;
  const bits = bitsOf(type);
  const of = (index: number): bigint => possibleBits(operands[index], depth - 1);
  if (depth > 0 && op === 'and') return of(0) & of(1);
  if (depth > 0 && (op === 'or' || op === 'xor')) return of(0) | of(1);
  const count = op === 'shl' && depth > 0 ? shiftCount(value) : undefined;
  if (count !== undefined) return BigInt.asIntN(bits, of(0) << BigInt(count));
  const width = unsignedWidth(value, depth);
  return width === bits ? -1n : (1n << BigInt(width)) - 1n;
}

export function isNonNegative(value: Value): boolean {
  return unsignedWidth(value) < bitsOf(value.type);
}
