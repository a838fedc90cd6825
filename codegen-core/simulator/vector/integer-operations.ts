/**
 * What integer instructions compute. Operands come extended as the instruction says, and the
 * destination keeps the bits that fit.
 */
import type { VectorState } from './state.js';

/** What a formula knows of its instruction, in the formula's kind of number. */
export interface Context<Value> {
  /** SEW. */
  readonly width: Value;
  /** The bits of a shift's count that matter. */
  readonly countMask: Value;
  /** The range of an element of SEW bits. */
  readonly lowest: Value;
  readonly highest: Value;
  readonly state: VectorState;
}

/** `third` is the old destination, or a carry. */
type Formula<Value> = (left: Value, right: Value, third: Value, context: Context<Value>) => Value;

/** The first formula is a quicker one for elements of up to 32 bits, where doubles allow it. */
export type IntegerOperation = readonly [Formula<number> | undefined, Formula<bigint>];

function comparison(
  holds: (left: number | bigint, right: number | bigint) => boolean,
): IntegerOperation {
  return [(left, right) => (holds(left, right) ? 1 : 0), (left, right) => bit(holds(left, right))];
}

function bit(isSet: boolean): bigint {
  return isSet ? 1n : 0n;
}

function saturate<Value>(value: Value, { lowest, highest, state }: Context<Value>): Value {
  if (value >= lowest && value <= highest) return value;
  state.saturation = 1;
  return value < lowest ? lowest : highest;
}

/** By `vxrm`: to nearest with ties up, to nearest with ties to even, down, or to odd. */
function roundsUp<Value>(mode: number, isOdd: boolean, twiceRest: Value, unit: Value): boolean {
  if (mode === 0) return twiceRest >= unit;
  if (mode === 1) return twiceRest > unit || (twiceRest === unit && isOdd);
  return mode === 3 && !isOdd && Boolean(twiceRest);
}

function roundNarrow(value: number, count: number, { state }: Context<number>): number {
  const unit = (1 << count) >>> 0;
  const kept = Math.floor(value / unit);
  return kept + Number(roundsUp(state.rounding, (kept & 1) === 1, 2 * (value - kept * unit), unit));
}

function roundWide(value: bigint, count: bigint, { state }: Context<bigint>): bigint {
  const kept = value >> count;
  const rest = value - (kept << count);
  return kept + bit(roundsUp(state.rounding, (kept & 1n) === 1n, 2n * rest, 1n << count));
}

/** In two halves, since the product of two words is too long for a double. */
const highProduct: Formula<number> = (left, right, _, { width }) => {
  if (width < 32) return (left * right) >> width;
  const low = right & 0xffff;
  return Math.floor((left * ((right - low) / 65536) + Math.floor((left * low) / 65536)) / 65536);
};

export const integerOperations = {
  add: [(left, right, carry) => left + right + carry, (left, right, carry) => left + right + carry],
  subtract: [
    (left, right, borrow) => left - right - borrow,
    (left, right, borrow) => left - right - borrow,
  ],
  reverseSubtract: [(left, right) => right - left, (left, right) => right - left],
  carry: [
    (left, right, carry, { highest }) => Number(left + right + carry > highest),
    (left, right, carry, { highest }) => bit(left + right + carry > highest),
  ],
  borrow: [
    (left, right, borrow) => Number(left - borrow < right),
    (left, right, borrow) => bit(left - borrow < right),
  ],
  and: [(left, right) => left & right, (left, right) => left & right],
  or: [(left, right) => left | right, (left, right) => left | right],
  xor: [(left, right) => left ^ right, (left, right) => left ^ right],
  shiftLeft: [
    (left, right, _, { countMask }) => left << (right & countMask),
    (left, right, _, { countMask }) => left << (right & countMask),
  ],
  shiftRight: [
    (left, right, _, { countMask }) =>
      left < 0 ? left >> (right & countMask) : left >>> (right & countMask),
    (left, right, _, { countMask }) => left >> (right & countMask),
  ],
  minimum: [(left, right) => Math.min(left, right), (left, right) => (left < right ? left : right)],
  maximum: [(left, right) => Math.max(left, right), (left, right) => (left > right ? left : right)],
  equal: comparison((left, right) => left === right),
  unequal: comparison((left, right) => left !== right),
  less: comparison((left, right) => left < right),
  atMost: comparison((left, right) => left <= right),
  greater: comparison((left, right) => left > right),

  multiply: [(left, right) => Math.imul(left, right), (left, right) => left * right],
  multiplyHigh: [highProduct, (left, right, _, { width }) => (left * right) >> width],
  divide: [
    (left, right) => (right === 0 ? -1 : left / right),
    (left, right) => (right === 0n ? -1n : left / right),
  ],
  remainder: [
    (left, right) => (right === 0 ? left : left % right),
    (left, right) => (right === 0n ? left : left % right),
  ],
  addProduct: [
    (left, right, old) => old + Math.imul(left, right),
    (left, right, old) => old + left * right,
  ],
  subtractProduct: [
    (left, right, old) => old - Math.imul(left, right),
    (left, right, old) => old - left * right,
  ],
  scaleAndAdd: [
    (left, right, old) => left + Math.imul(old, right),
    (left, right, old) => left + old * right,
  ],
  scaleAndSubtract: [
    (left, right, old) => left - Math.imul(old, right),
    (left, right, old) => left - old * right,
  ],

  saturatingAdd: [
    (left, right, _, context) => saturate(left + right, context),
    (left, right, _, context) => saturate(left + right, context),
  ],
  saturatingSubtract: [
    (left, right, _, context) => saturate(left - right, context),
    (left, right, _, context) => saturate(left - right, context),
  ],
  averagingAdd: [
    (left, right, _, context) => roundNarrow(left + right, 1, context),
    (left, right, _, context) => roundWide(left + right, 1n, context),
  ],
  averagingSubtract: [
    (left, right, _, context) => roundNarrow(left - right, 1, context),
    (left, right, _, context) => roundWide(left - right, 1n, context),
  ],
  fractionalMultiply: [
    undefined,
    (left, right, _, context) =>
      saturate(roundWide(left * right, context.width - 1n, context), context),
  ],
  /** Only a narrowing one can saturate. */
  scalingShift: [
    (left, right, _, context) =>
      saturate(roundNarrow(left, right & context.countMask, context), context),
    (left, right, _, context) =>
      saturate(roundWide(left, right & context.countMask, context), context),
  ],
} as const satisfies Record<string, IntegerOperation>;
