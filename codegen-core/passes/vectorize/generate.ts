/** Builds the vector loop of a plan, in blocks that are not yet part of the function. */
import type { Block } from '../../ir/function.js';
import type { Value } from '../../ir/instruction.js';
import { isPure } from '../../ir/traits.js';
import { bitsOf, isFloat, isInteger } from '../../ir/types.js';
import type { Element, LaneCount } from '../../ir/vector-types.js';
import type { VectorUnit } from '../../targets/vector-unit.js';
import { accumulate } from './accumulate.js';
import type { Distance } from './dependences.js';
import { Linear } from './linear.js';
import { VectorMemory } from './memory.js';
import { Missed } from './missed.js';
import type { Plan } from './plan.js';
import { CARRIED } from './reductions.js';
import { inductionLanes, recurrenceLanes } from './sequences.js';
import { Strip } from './strip.js';
import { Widener } from './widen.js';

export interface VectorLoop {
  /** Computes `conditions`, after the plan's setup. It has no terminator yet. */
  readonly test: Block;
  /** Unless all hold, the scalar loop must run instead. */
  readonly conditions: readonly Value[];
  readonly before: Block;
  readonly loop: Block;
  /** The last has no terminator yet. */
  readonly after: readonly Block[];
  /** What the phis of the exit take. */
  readonly results: readonly Value[];
}

class Generator {
  private readonly plan: Plan;
  private readonly strip: Strip;
  private readonly widener: Widener;
  private readonly memory: VectorMemory;
  /** The phis whose vectors are being made. To meet one again is a cycle. */
  private readonly open = new Set<Value>();
  private readonly finalValues = new Map<Value, Value>();

  constructor(plan: Plan, strip: Strip) {
    this.plan = plan;
    this.strip = strip;
    this.widener = new Widener(plan, strip, (value, bits) => this.input(value, bits));
    this.memory = new VectorMemory(this.widener);
  }

  generate(): VectorLoop {
    const { plan, strip } = this;
    const afterwards = strip.after.scalars.block;
    this.memory.storeAll();
    for (const reduction of plan.reductions)
      this.finalValues.set(reduction.next, accumulate(this.widener, reduction));
    const results = plan.results.map((value) => this.finalValue(value));
    strip.close(afterwards);
    const apart = plan.distances.map((distance) => this.isFarEnough(distance));
    return {
      test: strip.test.scalars.block,
      conditions: [...plan.checks.conditions, ...apart],
      before: strip.before.scalars.block,
      loop: strip.loose.scalars.block,
      after: [afterwards, ...strip.laterBlocks],
      results,
    };
  }

  private input(value: Value, bits: number): Value {
    const { plan, widener, open } = this;
    if (value.op === 'load') {
      const vector = this.memory.load(value);
      const { type, signed } = value.access;
      return isFloat(type) ? vector : widener.resize(vector, bits, signed || bitsOf(type) >= 32);
    }
    const induction = plan.evolution.inductions.get(value);
    if (induction) return inductionLanes(widener, induction, bits);
    const recurrence = plan.recurrences.get(value);
    if (!recurrence || open.has(value)) throw new Missed(CARRIED);
    if (bits > bitsOf(value.type)) return widener.resize(widener.lanes(value), bits, true);
    open.add(value);
    const vector = recurrenceLanes(widener, recurrence, bits);
    open.delete(value);
    return vector;
  }

  /** What a value of the body was in the last iteration. */
  private finalValue(value: Value): Value {
    if (!this.plan.body.varies(value)) return value;
    if (!this.finalValues.has(value)) this.finalValues.set(value, this.computeFinal(value));
    return this.finalValues.get(value)!;
  }

  private computeFinal(value: Value): Value {
    const { body, evolution, checks, reductions } = this.plan;
    const { after } = this.strip;
    const { type } = value;
    const form = isInteger(type) && evolution.of(value, { bits: bitsOf(type), signed: true });
    if (form && form.bounds.length === 0) {
      const last = form.start.plus(checks.travel(form.step)).emit(after.scalars);
      return after.scalars.resize(last, type, true);
    }
    const isGathered = reductions.some(({ phi }) => body.dependentsOf(phi).has(value));
    if (!isGathered) return this.strip.lastLane(after, this.widener.lanes(value));
    if (!isPure(value) || body.guards.has(value)) throw new Missed(CARRIED);
    const operands = value.operands.map((operand) => this.finalValue(operand));
    return after.scalars.append(body.function.copyInstruction(value, operands));
  }

  private isFarEnough({ gap, step, low, high }: Distance): Value {
    const { scalars } = this.strip.test;
    const span = Linear.of(this.strip.longest())
      .times(step)
      .plus(high - low + 1n);
    return scalars.compare('uge', gap.plus(-low).emit(scalars), span.emit(scalars));
  }
}

/** The loop asks for the length of vectors of `element`. */
export function generateLoop(
  plan: Plan,
  unit: VectorUnit,
  lanes: LaneCount,
  element: Element,
): VectorLoop {
  return new Generator(plan, new Strip(plan, unit, lanes, element)).generate();
}
