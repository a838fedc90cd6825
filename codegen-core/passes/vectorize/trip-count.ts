import type { Value } from '../../ir/instruction.js';
import type { IntegerComparison } from '../../ir/opcodes.js';
import { isIntegerComparison } from '../../ir/traits.js';
import { bitsOf, type IntegerType } from '../../ir/types.js';
import { type Comparison, comparisonOf, mirrored } from '../analysis/conditions.js';
import type { Affine, Bound, Evolution } from './evolution.js';
import type { FlatLoop } from './flatten.js';
import type { FoldingEmitter } from './folding.js';
import { Linear } from './linear.js';
import { Missed } from './missed.js';
import { hull, type Ranges } from './ranges.js';

/** How often the body runs, which is at least once. */
export interface TripCount {
  readonly count: Linear;
  readonly maximum: bigint;
  readonly bounds: readonly Bound[];
}

export interface Knowledge {
  readonly evolution: Evolution;
  readonly ranges: Ranges;
  holdsOnEntry(comparison: Comparison): boolean;
}

/**
 * A word that steps past its bound and wraps around would go on for `2 ** 64 / step` iterations.
 * Up to this step that is for ever, and a loop may be taken to end (C17 6.8.5p6).
 */
const MAXIMUM_WORD_STEP = 4096n;

const UNKNOWN = 'the number of iterations is not known when the loop starts';
const WRAPS = "the loop's counter may wrap around";

/** The loop repeats while `counter op limit`, and the counter moves by `step`. */
interface Test extends Comparison {
  readonly counter: Affine;
  readonly limit: Linear;
  readonly step: bigint;
  /** The counter may reach its limit by wrapping around. */
  readonly isModular: boolean;
}

function findTest({ body, repeats }: FlatLoop, { evolution }: Knowledge): Test {
  if (!isIntegerComparison(repeats.op)) throw new Missed(UNKNOWN);
  const given = comparisonOf(body.function, repeats);
  const comparison = body.varies(given.right) ? mirrored(given) : given;
  const { op, left, right } = comparison;
  if (body.varies(right) || op === 'eq') throw new Missed(UNKNOWN);
  const view = { bits: bitsOf(left.type), signed: op[0] !== 'u' };
  const exact = evolution.exactly(left, view);
  const isModular = op === 'ne' && exact?.bounds.at(-1)?.view.bits === 32 && view.bits === 32;
  const unsigned = { ...view, signed: false };
  const counter = isModular ? evolution.of(left, unsigned) : exact;
  if (!counter) throw new Missed(UNKNOWN);
  const step = counter.step.known;
  if (!step) throw new Missed("the step of the loop's counter is not a constant");
  const limit = evolution.exactly(right, isModular ? unsigned : view)!.start;
  const size = step < 0n ? -step : step;
  const approaches = op === 'ne' || op[1] === (step > 0n ? 'l' : 'g');
  if (!approaches || (isModular && size > 1n) || (view.bits === 64 && size > MAXIMUM_WORD_STEP))
    throw new Missed(WRAPS);
  return { ...comparison, counter, limit, step, isModular };
}

/** Whether the test would have held one step before the first, as the guard of a `for` says. */
function startsWithin(test: Test, setup: FoldingEmitter, knowledge: Knowledge): boolean {
  const { op, left, right, counter, step } = test;
  const inductions = [...knowledge.evolution.inductions.values()];
  const before =
    inductions.find(({ next }) => next === left)?.start ??
    setup.resize(counter.start.plus(-step).emit(setup), left.type as IntegerType, true);
  return knowledge.holdsOnEntry({ op, left: before, right });
}

function countOf(test: Test, setup: FoldingEmitter, knowledge: Knowledge): Linear {
  const { op, counter, limit, step, left } = test;
  const size = step < 0n ? -step : step;
  const distance = limit.minus(counter.start).times(step / size);
  const isWithin = startsWithin(test, setup, knowledge);
  const emit = (linear: Linear): Value => linear.emit(setup);
  if (test.isModular) {
    // A distance of zero from before the start would be `2 ** 32` iterations.
    const narrow = setup.resize(emit(distance.plus(Number(isWithin))), 'i32', false);
    return Linear.of(setup.resize(narrow, 'i64', false)).plus(Number(!isWithin));
  }
  const covered = distance.plus(op.endsWith('t') ? size - 1n : op === 'ne' ? 0n : size);
  const count =
    size === 1n
      ? covered.plus(1)
      : Linear.of(setup.immediate('udiv', emit(covered.plus(size)), size));
  if (op === 'ne' || isWithin) return count;
  const inWords = (left.type === 'i64' ? op : `s${op.slice(1)}`) as IntegerComparison;
  const repeatsOnce = setup.compare(inWords, emit(counter.start), emit(limit));
  return Linear.of(setup.select(repeatsOnce, emit(count), setup.constant('i64', 1)));
}

/**
 * A counter that must equal its limit gets there without wrapping only if the limit lies ahead.
 * Its own bounds cannot tell, since they judge its last value by the count.
 */
function boundsOf({ op, counter, limit, step, isModular }: Test): readonly Bound[] {
  if (op !== 'ne' || isModular || counter.bounds.length === 0) return counter.bounds;
  if (step !== 1n && step !== -1n) throw new Missed(WRAPS);
  const start = limit.minus(counter.start).times(step);
  return [...counter.bounds, { start, step: new Linear(0), view: { bits: 32, signed: false } }];
}

export function findTripCount(loop: FlatLoop, knowledge: Knowledge): TripCount {
  const test = findTest(loop, knowledge);
  const count = countOf(test, loop.body.setup, knowledge);
  const bounds = boundsOf(test);
  if (count.known !== undefined) {
    if (count.known <= 0n) throw new Missed(WRAPS);
    return { count, maximum: count.known, bounds };
  }
  const { low, high } = count.range(knowledge.ranges);
  const byType = 1n << BigInt(bitsOf(test.left.type));
  const isExact = test.left.type === 'i32' || low >= 0n;
  return { count, maximum: isExact && high > 0n ? hull(high, byType).low : byType, bounds };
}
