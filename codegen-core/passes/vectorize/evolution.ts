/** Which integers move by the same amount in each iteration. */
import type { Value } from '../../ir/instruction.js';
import { bitsOf, isInteger } from '../../ir/types.js';
import { possibleBits, shiftCount } from '../../ir/widths.js';
import type { Body } from './body.js';
import type { Carried } from './flatten.js';
import { Linear } from './linear.js';
import { extensionOf, type Ranges, type View } from './ranges.js';

/** In iteration `t`, counted from zero, it is `start + t * step`. */
export interface Affine {
  readonly start: Linear;
  readonly step: Linear;
  /** That holds only if none of these leaves its view's range while the loop runs. */
  readonly bounds: readonly Bound[];
}

export interface Bound {
  readonly start: Linear;
  readonly step: Linear;
  readonly view: View;
}

/** A phi whose low `bits` move by what the loop adds to it and takes from it. */
export interface Induction extends Carried {
  readonly bits: number;
  readonly noWrap: boolean;
  readonly added: readonly Value[];
  readonly taken: readonly Value[];
}

export const WORD: View = { bits: 64, signed: true };

/** How far the sums that were computed before the loop are taken apart. */
const DEPTH = 6;

function fixed(start: Linear): Affine {
  return { start, step: new Linear(0), bounds: [] };
}

function sum(left: Affine, right: Affine): Affine {
  return {
    start: left.start.plus(right.start),
    step: left.step.plus(right.step),
    bounds: [...new Set([...left.bounds, ...right.bounds])],
  };
}

function scaled({ start, step, bounds }: Affine, factor: bigint): Affine {
  return { start: start.times(factor), step: step.times(factor), bounds };
}

function inductionOf(carried: Carried, body: Body): Induction | undefined {
  const [added, taken]: Value[][] = [[], []];
  let [value, bits, noWrap] = [carried.next, bitsOf(carried.phi.type), true];
  while (value !== carried.phi) {
    const { op, operands } = value;
    const varying = operands.filter((operand) => body.varies(operand));
    if (!isInteger(value.type) || value.block !== body.block || varying.length !== 1)
      return undefined;
    if (op === 'add') added.push(operands.find((operand) => operand !== varying[0])!);
    else if (op === 'sub' && varying[0] === operands[0]) taken.push(operands[1]);
    else if (op === 'trunc' || extensionOf(value))
      bits = Math.min(bits, extensionOf(value)?.bits ?? bitsOf(value.type));
    else return undefined;
    noWrap &&= value.noWrap;
    [value] = varying;
  }
  return isInteger(value.type) ? { ...carried, bits, noWrap, added, taken } : undefined;
}

export class Evolution {
  readonly inductions: ReadonlyMap<Value, Induction>;
  private readonly body: Body;
  private readonly ranges: Ranges;
  private readonly known = new Map<string, Affine | undefined>();

  constructor(body: Body, carried: readonly Carried[], ranges: Ranges) {
    this.body = body;
    this.ranges = ranges;
    const inductions = carried.flatMap((one) => inductionOf(one, body) ?? []);
    this.inductions = new Map(inductions.map((induction) => [induction.phi, induction]));
  }

  /**
   * A form whose low `view.bits` are those of the value, extended as signed if it has fewer. The
   * view's sign only picks the likelier of the forms that are.
   */
  of(value: Value, view = WORD, depth = DEPTH): Affine | undefined {
    const key = `${value.id} ${view.bits} ${view.signed}`;
    if (!this.known.has(key)) {
      const varies = this.body.varies(value);
      const form =
        varies || depth > 0 ? this.take(value, view, varies ? depth : depth - 1) : undefined;
      this.known.set(key, form ?? (varies ? undefined : fixed(this.leaf(value, view))));
    }
    return this.known.get(key);
  }

  /** A form that is equal to the view of the value. */
  exactly(value: Value, view: View, depth = DEPTH): Affine | undefined {
    const isKept = view.bits === 64 || this.ranges.fits(value, view);
    return isKept ? this.of(value, WORD, depth) : this.confined(value, view, depth);
  }

  private confined(value: Value, view: View, depth: number): Affine | undefined {
    if (!this.body.varies(value)) return fixed(this.leaf(value, view));
    const form = this.of(value, view, depth);
    if (!form) return undefined;
    const wrapped = (linear: Linear, signed: boolean): Linear => {
      const wrap = signed || linear.known === undefined ? 'asIntN' : 'asUintN';
      return linear.withoutConstant.plus(BigInt[wrap](view.bits, linear.constant));
    };
    const [start, step] = [wrapped(form.start, view.signed), wrapped(form.step, true)];
    return { start, step, bounds: [...form.bounds, { start, step, view }] };
  }

  private leaf(value: Value, view: View): Linear {
    const { setup } = this.body;
    if (value.op === 'address' || value.op === 'slot')
      return Linear.of(setup.offset(value, -value.value)).plus(value.value);
    if (view.bits === 64 || this.ranges.fits(value, view))
      return Linear.of(setup.resize(value, 'i64', true));
    const low = setup.resize(value, 'i32', true);
    if (view.bits === 32) return Linear.of(setup.resize(low, 'i64', view.signed));
    const extension = `${view.signed ? 's' : 'z'}ext${view.bits as 8 | 16}` as const;
    return Linear.of(setup.resize(setup.unary(extension, low), 'i64', true));
  }

  private take(value: Value, view: View, depth: number): Affine | undefined {
    const { op, operands, type, noWrap } = value;
    const extension = extensionOf(value);
    const induction = this.inductions.get(value);
    if (induction) return this.ofInduction(induction, view);
    if (op === 'const') return fixed(new Linear(value.value));
    if (extension && operands[0].type !== 'i128') {
      return view.bits <= extension.bits
        ? this.of(operands[0], view, depth)
        : this.exactly(operands[0], extension, depth);
    }
    if (view.bits > bitsOf(type) && !noWrap)
      return this.confined(value, { bits: bitsOf(type), signed: true }, depth);
    if (!/^(?:add|sub|mul|shl|or|neg|not|trunc)$/.test(op) || operands[0].type === 'i128')
      return undefined;
    const [left, right] = operands.map((operand) => this.of(operand, view, depth));
    if (operands.length === 2) return left && right && this.combine(value, left, right);
    if (!left || op === 'trunc') return left;
    return sum(scaled(left, -1n), fixed(new Linear(op === 'not' ? -1 : 0)));
  }

  private combine(value: Value, left: Affine, right: Affine): Affine | undefined {
    const { op, operands } = value;
    if (op === 'add') return sum(left, right);
    if (op === 'sub') return sum(left, scaled(right, -1n));
    if (op === 'or')
      return possibleBits(operands[0]) & possibleBits(operands[1]) ? undefined : sum(left, right);
    if (op === 'shl') {
      const count = shiftCount(value);
      return count === undefined ? undefined : scaled(left, 1n << BigInt(count));
    }
    const [moving, factor] = right.step.known === 0n ? [left, right] : [right, left];
    if (factor.step.known !== 0n) return undefined;
    const times = (linear: Linear): Linear => linear.product(factor.start, this.body.setup);
    return { ...sum(left, right), start: times(moving.start), step: times(moving.step) };
  }

  private ofInduction(induction: Induction, view: View): Affine | undefined {
    const { phi, start, bits, noWrap, added, taken } = induction;
    if (view.bits > bits && !noWrap) {
      const signed = [true, false].find((sign) => this.ranges.fits(phi, { bits, signed: sign }));
      return signed === undefined ? undefined : this.confined(phi, { bits, signed }, DEPTH);
    }
    const total = (values: readonly Value[]): Linear =>
      values.reduce(
        (all, value) => all.plus(this.of(value, { ...view, signed: true })!.start),
        new Linear(0),
      );
    return {
      start: this.of(start, view)!.start,
      step: total(added).minus(total(taken)),
      bounds: [],
    };
  }
}
