/** The frame of a vector loop. Each iteration takes a strip of the scalar loop's iterations. */
import type { Emitter } from '../../ir/emitter.js';
import type { Block } from '../../ir/function.js';
import type { Instruction, Value } from '../../ir/instruction.js';
import { VectorEmitter } from '../../ir/vector-emitter.js';
import {
  type Element,
  integerElement,
  type LaneCount,
  vectorOf,
  type VectorType,
} from '../../ir/vector-types.js';
import type { VectorUnit } from '../../targets/vector-unit.js';
import { FoldingEmitter } from './folding.js';
import type { Plan } from './plan.js';
import { WIDTHS } from './ranges.js';

function lesser(emitter: Emitter, first: Value, second: Value): Value {
  return emitter.select(emitter.compare('ult', first, second), first, second);
}

/**
 * Types of one lane count are equally long whatever their elements, so one length or mask controls
 * the groups of all widths. What remains of the count only falls, and stops at zero: it cannot
 * wrap. No strip is longer than the one before it.
 */
export class Strip {
  /** Runs first, and checks that the vector loop may run. */
  readonly test: VectorEmitter;
  readonly before: VectorEmitter;
  /** For what does no harm in the lanes past the end. */
  readonly loose: VectorEmitter;
  readonly after: VectorEmitter;
  /** A word: how many iterations this strip has. */
  readonly count: Value;
  /** The blocks that have followed `after`'s first. */
  readonly laterBlocks: Block[] = [];
  private readonly lanes: LaneCount;
  private readonly plan: Plan;
  private readonly unit: VectorUnit;
  /** The type whose length the loop asks for. */
  private readonly shape: VectorType;
  private readonly inside: FoldingEmitter;
  private readonly activeLanes: Value | undefined;
  private readonly remaining: Value;
  private readonly phis: { phi: Instruction; update: (phi: Value) => Value }[] = [];

  constructor(plan: Plan, unit: VectorUnit, lanes: LaneCount, element: Element) {
    const { setup } = plan.body;
    const fresh = (): FoldingEmitter => new FoldingEmitter(setup.function, setup.location);
    this.plan = plan;
    this.unit = unit;
    this.lanes = lanes;
    this.shape = this.typeOf(element);
    this.test = new VectorEmitter(fresh());
    this.before = new VectorEmitter(fresh());
    this.inside = fresh();
    this.after = new VectorEmitter(fresh());
    const total = plan.trips.count.emit(setup);
    this.remaining = this.isSingle ? total : this.carry(total, () => this.rest());
    this.count = this.countFor(this.remaining, new VectorEmitter(this.inside), this.before);
    const hasLength = unit.partialControl === 'length';
    this.loose = new VectorEmitter(this.inside, hasLength ? { length: this.count } : {});
    this.activeLanes = hasLength ? undefined : this.lanesBelow(this.count);
  }

  /** Whether one strip takes all iterations, on any machine. */
  get isSingle(): boolean {
    const { trips, reach } = this.plan;
    return trips.maximum <= this.lanes && reach === undefined;
  }

  typeOf(element: Element): VectorType {
    return vectorOf(this.lanes, element);
  }

  /** For what must touch only the strip's lanes, and of those only the ones that a mask has. */
  exact(given?: Value): VectorEmitter {
    const { activeLanes, loose } = this;
    const mask = given && activeLanes ? loose.binary('and', given, activeLanes) : given;
    return loose.with({ mask: mask ?? activeLanes });
  }

  /** The count of the first strip, to be had in `test`. */
  longest(): Value {
    const { body, trips } = this.plan;
    return this.countFor(trips.count.emit(body.setup), this.test, this.test);
  }

  /** A value that starts as `start`. `update` runs at the loop's end, and gives the next. */
  carry(start: Value, update: (phi: Value) => Value): Value {
    const phi = this.inside.function.newInstruction('phi', start.type, [start]);
    phi.block = this.inside.block;
    this.phis.push({ phi, update });
    return phi;
  }

  /** A word: how far something moves in this strip. */
  progress(step: Value): Value {
    return this.inside.binary('mul', this.count, step);
  }

  lastLane(emitter: VectorEmitter, vector: Value): Value {
    return emitter.extract(vector, emitter.scalars.offset(this.count, -1));
  }

  /** Ends `before` and the loop, and leads to `afterwards`. */
  close(afterwards: Block): void {
    const { inside, phis, isSingle } = this;
    // The count comes last, so that its test can follow it.
    for (const { phi, update } of phis.toReversed()) {
      if (!isSingle) phi.operands.push(update(phi));
      inside.block.instructions.unshift(phi);
    }
    this.before.scalars.terminate('jump', [], [inside.block]);
    if (isSingle) return inside.terminate('jump', [], [afterwards]);
    const repeats = inside.compare('ne', this.rest(), inside.constant('i64', 0));
    inside.terminate('branch', [repeats], [inside.block, afterwards]);
  }

  private rest(): Value {
    return this.inside.binary('sub', this.remaining, this.count);
  }

  private countFor(wanted: Value, here: VectorEmitter, earlier: VectorEmitter): Value {
    const { shape, plan } = this;
    if (this.isSingle) return wanted;
    const hasLength = this.unit.partialControl === 'length';
    if (plan.reach === undefined && hasLength) return here.length(shape, wanted);
    const reach = plan.reach && earlier.scalars.constant('i64', plan.reach);
    let most = reach || earlier.laneCount(shape);
    if (reach && reach.value > this.lanes)
      most = lesser(earlier.scalars, earlier.laneCount(shape), reach);
    return lesser(here.scalars, wanted, most);
  }

  /** The lane numbers are as narrow as they can be without wrapping on the longest vectors. */
  private lanesBelow(count: Value): Value {
    const most = this.lanes * this.unit.greatestScale;
    const type = this.typeOf(integerElement(WIDTHS.find((bits) => most < 2 ** bits)!));
    const limit = this.loose.splat(type, this.inside.resize(count, 'i32', false));
    return this.loose.compare('ult', this.before.index(type), limit);
  }
}
