/** The values that integers can have, which tell how narrow their lanes may be. */
import type { Value } from '../../ir/instruction.js';
import { bitsOf } from '../../ir/types.js';
import { bitLength, shiftCount, signedWidth, unsignedWidth } from '../../ir/widths.js';
import { magnitudeOf } from './idioms.js';

/** Of a value read as signed. Both ends are included. */
export interface Range {
  readonly low: bigint;
  readonly high: bigint;
}

/** A way to read the low bits of a value. */
export interface View {
  readonly bits: number;
  readonly signed: boolean;
}

export const WIDTHS: readonly number[] = [8, 16, 32, 64];

/** How many instructions back a range is pursued. */
const DEPTH = 24;

export function rangeOfView({ bits, signed }: View): Range {
  const count = 1n << BigInt(bits);
  return signed ? { low: -count / 2n, high: count / 2n - 1n } : { low: 0n, high: count - 1n };
}

export function isWithin(inner: Range, outer: Range): boolean {
  return outer.low <= inner.low && inner.high <= outer.high;
}

export function hull(...values: bigint[]): Range {
  return {
    low: values.reduce((least, value) => (value < least ? value : least)),
    high: values.reduce((most, value) => (value > most ? value : most)),
  };
}

/** The view of its operand that an extension takes. */
export function extensionOf({ op, operands }: Value): View | undefined {
  const match = /^([sz])ext(\d*)$/.exec(op);
  if (!match) return undefined;
  return { bits: match[2] ? Number(match[2]) : bitsOf(operands[0].type), signed: match[1] === 's' };
}

function byWidth(value: Value): Range {
  const unsigned = unsignedWidth(value);
  const isNatural = unsigned < bitsOf(value.type);
  return rangeOfView({ bits: isNatural ? unsigned : signedWidth(value), signed: !isNatural });
}

/** What arithmetic without wrapping gives. */
function combine(value: Value, left: Range, right: Range): Range | undefined {
  const { op } = value;
  const corners = (apply: (first: bigint, second: bigint) => bigint): Range =>
    hull(
      ...[left.low, left.high].flatMap((end) => [apply(end, right.low), apply(end, right.high)]),
    );
  const isNatural = left.low >= 0n && right.low >= 0n;
  if (op === 'add') return corners((first, second) => first + second);
  if (op === 'sub') return corners((first, second) => first - second);
  if (op === 'mul') return corners((first, second) => first * second);
  if (op === 'shl' && shiftCount(value) !== undefined)
    return corners((first, second) => first << second);
  if ((op === 'sar' || (op === 'shr' && isNatural)) && shiftCount(value) !== undefined)
    return corners((first, second) => first >> second);
  if ((op === 'sdiv' || (op === 'udiv' && isNatural)) && right.low > 0n)
    return corners((first, second) => first / second);
  if (op === 'srem' && right.low > 0n) return hull(left.low < 0n ? -right.high : 0n, right.high);
  if (op === 'and' && isNatural) return hull(0n, hull(left.high, right.high).low);
  if ((op === 'or' || op === 'xor') && isNatural)
    return rangeOfView({ bits: bitLength(left.high | right.high), signed: false });
  return undefined;
}

export class Ranges {
  private readonly known = new Map<Value, Range>();

  of(value: Value, depth = DEPTH): Range {
    let range = this.known.get(value);
    if (range) return range;
    range = byWidth(value);
    const computed = depth > 0 ? this.computed(value, depth - 1) : undefined;
    if (computed && isWithin(computed, rangeOfView({ bits: bitsOf(value.type), signed: true })))
      range = {
        low: hull(range.low, computed.low).high,
        high: hull(range.high, computed.high).low,
      };
    this.known.set(value, range);
    return range;
  }

  /** Whether the view of the value, extended again, gives it back. */
  fits(value: Value, view: View): boolean {
    return isWithin(this.of(value), rangeOfView(view));
  }

  /** The narrowest view that keeps the values, when read as signed or when read as unsigned. */
  narrowest(values: readonly Value[], signed: boolean): View {
    const own = bitsOf(values[0].type);
    const views = WIDTHS.filter((bits) => bits < own).flatMap((bits) => [
      { bits, signed: false },
      ...(signed ? [{ bits, signed }] : []),
    ]);
    const keeps = (view: View): boolean => values.every((value) => this.fits(value, view));
    return views.find(keeps) ?? { bits: own, signed };
  }

  private computed(value: Value, depth: number): Range | undefined {
    const { op, operands } = value;
    const of = (index: number): Range => this.of(operands[index], depth);
    const extension = extensionOf(value);
    if (op === 'const') return hull(value.value);
    if (extension) return isWithin(of(0), rangeOfView(extension)) ? of(0) : undefined;
    if (op === 'trunc') return of(0);
    if (op === 'neg') return hull(-of(0).low, -of(0).high);
    if (op === 'select') {
      const { low, high } = hull(of(1).low, of(1).high, of(2).low, of(2).high);
      const hasLeast = low === -(1n << BigInt(bitsOf(value.type) - 1));
      return { low: magnitudeOf(value) && !hasLeast ? 0n : low, high };
    }
    const isArithmetic = /^(?:add|sub|mul|s[ha][lr]|[su]div|srem|and|x?or)$/.test(op);
    return isArithmetic ? combine(value, of(0), of(1)) : undefined;
  }
}
