import type { Value } from '../../ir/instruction.js';
import type { IntegerComparison } from '../../ir/opcodes.js';
import type { Bound } from './evolution.js';
import type { FoldingEmitter } from './folding.js';
import { Linear } from './linear.js';
import { Missed } from './missed.js';
import { isWithin, rangeOfView, type Ranges } from './ranges.js';
import type { TripCount } from './trip-count.js';

const WRAPS = 'an index wraps around';
/** With a count and a step within these, their product fits in a word. */
const MAXIMUM_COUNT = 1n << 32n;
const STEPS = rangeOfView({ bits: 32, signed: true });

/** What must hold for the vector loop to be right. If one fails, the scalar loop runs instead. */
export class Checks {
  readonly conditions = new Set<Value>();
  private readonly setup: FoldingEmitter;
  private readonly ranges: Ranges;
  private readonly trips: TripCount;

  constructor(setup: FoldingEmitter, ranges: Ranges, trips: TripCount) {
    this.setup = setup;
    this.ranges = ranges;
    this.trips = trips;
  }

  /** `reason` is given if it can never hold. */
  require(op: IntegerComparison, left: Linear, right: Linear, reason: string): void {
    const { setup } = this;
    const condition = setup.compare(op, left.emit(setup), right.emit(setup));
    if (condition.op !== 'const') this.conditions.add(condition);
    else if (condition.value === 0n) throw new Missed(reason);
  }

  /** How far something moves from the first iteration to the last. */
  travel(step: Linear): Linear {
    return step.product(this.trips.count.plus(-1), this.setup);
  }

  requireBound({ start, step, view }: Bound): void {
    const { ranges, trips } = this;
    const steps = step.range(ranges);
    if (!isWithin(steps, STEPS)) this.requireWithin(step, STEPS);
    const isShort = trips.maximum <= MAXIMUM_COUNT;
    if (!isShort) this.requireWithin(trips.count, { low: 0n, high: MAXIMUM_COUNT });
    const last = start.plus(this.travel(step));
    const allowed = rangeOfView(view);
    if (isShort && step.known !== undefined) {
      const [least, most] = step.known > 0n ? [start, last] : [last, start];
      const reached = { low: least.range(ranges).low, high: most.range(ranges).high };
      if (isWithin(reached, allowed)) return;
    }
    for (const end of [start, last]) {
      if (!isWithin(end.range(ranges), allowed)) this.requireWithin(end, allowed);
    }
  }

  private requireWithin(value: Linear, { low, high }: { low: bigint; high: bigint }): void {
    this.require('ule', value.plus(-low), new Linear(high - low), WRAPS);
  }
}
