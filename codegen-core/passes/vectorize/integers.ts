/**
 * C computes on `char` and `short` as `int`, but narrow lanes take fewer registers. A sum's low bits
 * need only the low bits of its terms. Shifts, divisions and comparisons need their operands' range.
 */
import type { Value } from '../../ir/instruction.js';
import { isDivision } from '../../ir/traits.js';
import { bitsOf } from '../../ir/types.js';
import type { VectorBinary } from '../../ir/vector-operations.js';
import { exactLog2, shiftCount } from '../../ir/widths.js';
import { type Arithmetic, divideByConstant } from '../lowering/division.js';
import { bitOperation } from './bits.js';
import { type Extremum, extremumOf, magnitudeOf } from './idioms.js';
import { Missed } from './missed.js';
import { extensionOf, rangeOfView, type View, WIDTHS } from './ranges.js';
import type { Widener } from './widen.js';

const MODULAR: ReadonlySet<string> = new Set(['add', 'sub', 'mul', 'and', 'or', 'xor']);

function arithmeticOf(widener: Widener, bits: number): Arithmetic {
  const { loose } = widener.strip;
  return {
    binary: (op, left, right) => loose.binary(op, left, right),
    immediate: (op, left, right) => loose.binary(op, left, widener.constant(bits, right)),
  };
}

function operate(
  widener: Widener,
  op: VectorBinary,
  operands: readonly Value[],
  bits: number,
): Value {
  const [left, right] = operands.map((operand) => widener.lanes(operand, bits));
  return widener.strip.loose.binary(op, left, right);
}

/** The least width at which a shift's count is still in range. */
function widthForCount({ plan }: Widener, { operands, type }: Value): number {
  const { low, high } = plan.ranges.of(operands[1]);
  const own = bitsOf(type);
  return WIDTHS.find((bits) => bits === own || (low >= 0n && high < bits))!;
}

function shiftLeft(widener: Widener, value: Value, bits: number): Value {
  const width = Math.max(bits, widthForCount(widener, value));
  return widener.resize(operate(widener, 'shl', value.operands, width), bits, true);
}

/** `(long) a * b >> 32` needs no wide lanes. */
function highHalf(widener: Widener, value: Value, view: View, bits: number): Value | undefined {
  const [product] = value.operands;
  const count = shiftCount(value) ?? 0;
  if (product.op !== 'mul' || !widener.plan.body.varies(product)) return undefined;
  const half = widener.plan.ranges.narrowest(product.operands, true);
  const isHigh = count >= half.bits && count < 2 * half.bits && 2 * half.bits <= bitsOf(value.type);
  // The shift must bring in the product's own sign, unless none of that is looked at.
  if (!isHigh || (half.signed !== view.signed && count + bits > bitsOf(value.type)))
    return undefined;
  const high = operate(widener, half.signed ? 'smulh' : 'umulh', product.operands, half.bits);
  const shifted =
    count === half.bits
      ? high
      : arithmeticOf(widener, half.bits).immediate(
          half.signed ? 'sar' : 'shr',
          high,
          count - half.bits,
        );
  return widener.resize(shifted, bits, half.signed);
}

function shiftRight(widener: Widener, value: Value, bits: number): Value {
  const view = widener.plan.ranges.narrowest([value.operands[0]], value.op === 'sar');
  const looked = (shiftCount(value) ?? Infinity) + bits;
  const enough = WIDTHS.find((width) => width >= Math.min(view.bits, looked))!;
  const width = Math.max(enough, widthForCount(widener, value));
  const shift = (): Value => operate(widener, view.signed ? 'sar' : 'shr', value.operands, width);
  return highHalf(widener, value, view, bits) ?? widener.resize(shift(), bits, view.signed);
}

function divide(widener: Widener, { op, operands, type }: Value, wanted: number): Value {
  const { ranges } = widener.plan;
  const view = ranges.narrowest(operands, op[0] === 's');
  // In narrow lanes, the least number divided by -1 would overflow where the scalar does not.
  const mayOverflow =
    view.signed &&
    ranges.of(operands[0]).low === rangeOfView(view).low &&
    ranges.of(operands[1]).low < 0n;
  const bits = mayOverflow ? Math.min(2 * view.bits, bitsOf(type)) : view.bits;
  const isRemainder = op.endsWith('rem');
  const divisor = operands[1].op === 'const' ? operands[1].value : 0n;
  if (divisor <= 1n) {
    const operation = `${view.signed ? 's' : 'u'}${isRemainder ? 'rem' : 'div'}` as const;
    return widener.resize(operate(widener, operation, operands, bits), wanted, view.signed);
  }
  const arithmetic = arithmeticOf(widener, bits);
  const dividend = widener.lanes(operands[0], bits);
  if (isRemainder && !view.signed && exactLog2(divisor) !== undefined)
    return widener.resize(arithmetic.immediate('and', dividend, divisor - 1n), wanted, false);
  const quotient = divideByConstant(
    arithmetic,
    { value: dividend, bits, signed: view.signed },
    divisor,
  );
  const result = isRemainder
    ? arithmetic.binary('sub', dividend, arithmetic.immediate('mul', quotient, divisor))
    : quotient;
  return widener.resize(result, wanted, view.signed);
}

function extreme(widener: Widener, { kind, order, operands }: Extremum, bits: number): Value {
  const view = widener.plan.ranges.narrowest(operands, order === 's');
  const result = operate(widener, `${view.signed ? 's' : 'u'}${kind}`, operands, view.bits);
  return widener.resize(result, bits, view.signed);
}

function magnitude(widener: Widener, source: Value, bits: number): Value {
  const { ranges } = widener.plan;
  const { loose } = widener.strip;
  const width = WIDTHS.find((one) => ranges.fits(source, { bits: one, signed: true }))!;
  const terms = source.op === 'sub' ? ranges.narrowest(source.operands, true) : undefined;
  if (terms && terms.bits < width) {
    // The distance of two narrow numbers is a narrow unsigned number.
    const [greater, lesser] = (['max', 'min'] as const).map((kind) =>
      operate(widener, `${terms.signed ? 's' : 'u'}${kind}`, source.operands, terms.bits),
    );
    return widener.resize(loose.binary('sub', greater, lesser), bits, false);
  }
  const vector = widener.lanes(source, width);
  return widener.resize(loose.binary('smax', vector, loose.unary('neg', vector)), bits, false);
}

function choose(widener: Widener, value: Value, bits: number): Value {
  const extremum = extremumOf(value, bits, false);
  if (extremum) return extreme(widener, extremum, bits);
  const source = magnitudeOf(value);
  if (source) return magnitude(widener, source, bits);
  const [ifTrue, ifFalse] = value.operands.slice(1).map((operand) => widener.lanes(operand, bits));
  return widener.strip.loose.select(widener.mask(value.operands[0]), ifTrue, ifFalse);
}

/** Whether computing in narrow lanes and extending once beats extending the operands. */
function gainsByNarrowing({ plan }: Widener, value: Value): boolean {
  const { op, operands } = value;
  if (op === 'trunc' || extensionOf(value)) return true;
  const terms = op === 'select' ? operands.slice(1) : operands;
  const isNarrowable = MODULAR.has(op) || op === 'select';
  return isNarrowable && terms.every((operand) => plan.body.varies(operand));
}

export function widenInteger(widener: Widener, value: Value, bits: number): Value {
  const { op, operands, type } = value;
  const view = widener.plan.ranges.narrowest([value], true);
  if (bits > bitsOf(type) || (view.bits < bits && gainsByNarrowing(widener, value)))
    return widener.resize(widener.lanes(value, view.bits), bits, view.signed);
  const extension = extensionOf(value);
  if (extension) {
    const source = widener.lanes(operands[0], Math.min(bits, extension.bits));
    return widener.resize(source, bits, extension.signed);
  }
  if (MODULAR.has(op)) return operate(widener, op as VectorBinary, operands, bits);
  if (isDivision(op)) return divide(widener, value, bits);
  switch (op) {
    case 'trunc':
      return widener.lanes(operands[0], bits);
    case 'neg':
    case 'not':
      return widener.strip.loose.unary(op, widener.lanes(operands[0], bits));
    case 'shl':
      return shiftLeft(widener, value, bits);
    case 'shr':
    case 'sar':
      return shiftRight(widener, value, bits);
    case 'bswap':
    case 'popcount':
    case 'clz':
    case 'ctz': {
      const own = bitsOf(type);
      const source = widener.lanes(operands[0], own);
      return widener.resize(bitOperation(op, arithmeticOf(widener, own), source, own), bits, true);
    }
    case 'select':
      return choose(widener, value, bits);
    default:
      throw new Missed(`the operation '${op}' has no vector form`);
  }
}
