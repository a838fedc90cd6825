/** Values that gather something from each iteration, and that nothing else looks at meanwhile. */
import type { Value } from '../../ir/instruction.js';
import { bitsOf, isFloat } from '../../ir/types.js';
import type { VectorBinary } from '../../ir/vector-operations.js';
import type { Body } from './body.js';
import type { Carried } from './flatten.js';
import { coreOf, type Extremum, extremumOf } from './idioms.js';
import { Missed } from './missed.js';
import type { Ranges, View } from './ranges.js';

/** `assign` replaces the value: of those that the loop assigns, the last stays. */
export type Gathering = VectorBinary | 'assign';

/** Where `guard` holds, the value becomes `value operation operand`. */
export interface Step {
  readonly operation: Gathering;
  readonly operand: Value;
  readonly guard: Value;
}

export interface Reduction extends Carried {
  readonly steps: readonly Step[];
  /** What all the steps do, with a subtraction counted as an addition. */
  readonly kind: Gathering;
  /** An integer's low bits that are gathered, and how they extend to the result. */
  readonly view: View;
  /** A floating sum that must round as the scalar loop does. */
  readonly isOrdered: boolean;
}

/** What the flags allow for floating numbers. */
export interface Liberties {
  readonly reorders: boolean;
  /** No NaNs, and a zero's sign does not count. */
  readonly isFinite: boolean;
  /** Exception flags do not count. */
  readonly speculates: boolean;
}

export const CARRIED = 'an iteration depends on a value from the one before it';

const JOINS: ReadonlySet<string> = new Set(['add', 'mul', 'and', 'or', 'xor', 'fadd', 'fmul']);
/** Each branch in the body may double the steps. */
const MAXIMUM_STEPS = 32;

/** Reads how a value comes from the phi, modulo `2 ** bits`. */
class Chain {
  private readonly body: Body;
  private readonly ranges: Ranges;
  private readonly dependents: ReadonlySet<Value>;
  private readonly bits: number;
  private readonly isFinite: boolean;
  private readonly known = new Map<Value, readonly Step[] | undefined>();

  constructor(phi: Value, bits: number, body: Body, ranges: Ranges, isFinite: boolean) {
    this.body = body;
    this.ranges = ranges;
    this.dependents = body.dependentsOf(phi);
    this.bits = bits;
    this.isFinite = isFinite;
    this.known.set(phi, []);
  }

  stepsTo(given: Value): readonly Step[] | undefined {
    const value = coreOf(given, this.bits);
    if (!this.known.has(value)) {
      const steps = this.read(value);
      this.known.set(value, steps && steps.length <= MAXIMUM_STEPS ? steps : undefined);
    }
    return this.known.get(value);
  }

  private read(value: Value): readonly Step[] | undefined {
    const { op, operands } = value;
    const extremum = extremumOf(value, this.bits, this.isFinite);
    if (extremum?.operands.some((operand) => this.dependents.has(operand)))
      return this.readExtremum(extremum);
    if (op === 'select') return this.readChoice(operands);
    const isDifference = (op === 'sub' || op === 'fsub') && this.dependents.has(operands[0]);
    return JOINS.has(op) || isDifference ? this.extend(op as Gathering, operands) : undefined;
  }

  private extend(operation: Gathering, operands: readonly Value[]): Step[] | undefined {
    const [running, operand] = this.dependents.has(operands[0]) ? operands : operands.toReversed();
    const before = this.dependents.has(operand) ? undefined : this.stepsTo(running);
    return before && [...before, { operation, operand, guard: this.body.constant('i32', 1) }];
  }

  private readExtremum({ kind, order, operands }: Extremum): Step[] | undefined {
    const { bits, ranges } = this;
    if (order === 'f' || bits === bitsOf(operands[0].type))
      return this.extend(`${order}${kind}`, operands);
    const fit = (signed: boolean): boolean =>
      operands.every((operand) => ranges.fits(operand, { bits, signed }));
    if (fit(false)) return this.extend(`u${kind}`, operands);
    return order === 's' && fit(true) ? this.extend(`s${kind}`, operands) : undefined;
  }

  private readChoice([condition, ifTrue, ifFalse]: readonly Value[]): Step[] | undefined {
    const { body, dependents } = this;
    if (dependents.has(condition)) return undefined;
    const stepsOf = (operand: Value): readonly Step[] | undefined =>
      dependents.has(operand)
        ? this.stepsTo(operand)
        : [{ operation: 'assign', operand, guard: body.constant('i32', 1) }];
    const [first, second] = [stepsOf(ifTrue), stepsOf(ifFalse)];
    if (!first || !second) return undefined;
    const shared = first.filter((step) => second.includes(step));
    const only = (steps: readonly Step[], truth: () => Value): Step[] =>
      steps
        .slice(shared.length)
        .map((step) => ({ ...step, guard: body.both(truth(), step.guard) }));
    return [...shared, ...only(first, () => condition), ...only(second, () => body.not(condition))];
  }
}

function kindOf({ operation }: Step): Gathering {
  return operation === 'sub' ? 'add' : operation === 'fsub' ? 'fadd' : operation;
}

export function findReduction(
  carried: Carried,
  body: Body,
  ranges: Ranges,
  { reorders, isFinite }: Liberties,
): Reduction {
  const { phi, next } = carried;
  const whole = { bits: bitsOf(phi.type), signed: true };
  const views = isFloat(phi.type) ? [whole] : [ranges.narrowest([next], true), whole];
  for (const view of views) {
    const steps = new Chain(phi, view.bits, body, ranges, isFinite).stepsTo(next);
    if (!steps?.length || steps.some((step) => kindOf(step) !== kindOf(steps[0]))) continue;
    const kind = kindOf(steps[0]);
    const isOrdered = (kind === 'fadd' || kind === 'fmul') && !reorders;
    if (isOrdered && (kind === 'fmul' || steps.length > 1))
      throw new Missed('a floating reduction would change its order, without -fassociative-math');
    return { ...carried, steps, kind, view, isOrdered };
  }
  if (!isFinite && new Chain(phi, whole.bits, body, ranges, true).stepsTo(next))
    throw new Missed('a floating minimum or maximum may meet a NaN, without -ffast-math');
  throw new Missed(CARRIED);
}
