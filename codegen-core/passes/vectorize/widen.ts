/** Turns the body's values into vectors, as narrow as their users and their ranges allow. */
import type { Value } from '../../ir/instruction.js';
import type { FloatBinary } from '../../ir/opcodes.js';
import { isFloatComparison, isIntegerComparison } from '../../ir/traits.js';
import { bitsOf, isFloat } from '../../ir/types.js';
import { type VectorEmitter, vectorTypeOf } from '../../ir/vector-emitter.js';
import type { VectorComparison } from '../../ir/vector-operations.js';
import { type DataElement, elementBits, elementOf, integerElement } from '../../ir/vector-types.js';
import { isLogic, isNegation } from './body.js';
import { extremumOf } from './idioms.js';
import { widenInteger } from './integers.js';
import { Missed } from './missed.js';
import type { Plan } from './plan.js';
import type { Strip } from './strip.js';

/** Gives the vector of a load or a phi, with elements of the wanted width. */
export type Inputs = (value: Value, bits: number) => Value;

export function laneBits(vector: Value): number {
  return elementBits(elementOf(vectorTypeOf(vector)));
}

/** Emits a value when it is first needed, which keeps few vectors alive at once. */
export class Widener {
  readonly plan: Plan;
  readonly strip: Strip;
  private readonly inputs: Inputs;
  private readonly vectors = new Map<Value, Map<number, Value>>();
  private readonly masks = new Map<Value, Value>();

  constructor(plan: Plan, strip: Strip, inputs: Inputs) {
    this.plan = plan;
    this.strip = strip;
    this.inputs = inputs;
  }

  /** Lanes of `bits` each: an integer's low bits, extended as signed if it has fewer. */
  lanes(value: Value, bits = bitsOf(value.type)): Value {
    const made = this.vectors.get(value) ?? new Map<number, Value>();
    this.vectors.set(value, made);
    if (!made.has(bits)) made.set(bits, this.reuse(value, bits, made) ?? this.make(value, bits));
    return made.get(bits)!;
  }

  mask(truth: Value): Value {
    if (!this.masks.has(truth)) this.masks.set(truth, this.makeMask(truth));
    return this.masks.get(truth)!;
  }

  /** For the iterations in which a truth holds. */
  where(truth: Value | undefined): VectorEmitter {
    const isAlways = !truth || (truth.op === 'const' && truth.value === 1n);
    return this.strip.exact(isAlways ? undefined : this.mask(truth));
  }

  resize(vector: Value, bits: number, signed: boolean): Value {
    const own = laneBits(vector);
    if (own === bits) return vector;
    const conversion = own > bits ? 'trunc' : signed ? 'sext' : 'zext';
    return this.strip.loose.convert(conversion, integerElement(bits), vector);
  }

  constant(bits: number, value: bigint | number): Value {
    return this.lanes(this.plan.body.constant('i64', value), bits);
  }

  elementFor({ type }: Value, bits: number): DataElement {
    return isFloat(type) ? (type as DataElement) : integerElement(bits);
  }

  /** The scalar that `splat` and its like take for lanes of `bits`. */
  scalar(value: Value, bits: number): Value {
    const { setup } = this.plan.body;
    if (isFloat(value.type)) return value;
    const type = bits > 32 ? 'i64' : 'i32';
    if (value.op === 'const') return setup.constant(type, BigInt.asIntN(bits, value.value));
    return setup.resize(value, type, true);
  }

  private reuse(value: Value, bits: number, made: ReadonlyMap<number, Value>): Value | undefined {
    if (value.block !== this.plan.body.block || value.operands.length < 2) return undefined;
    const wider = made.get(bits * 2);
    return wider && this.resize(wider, bits, true);
  }

  private make(value: Value, bits: number): Value {
    const { body } = this.plan;
    const { before, loose } = this.strip;
    if (!body.varies(value))
      return before.splat(
        this.strip.typeOf(this.elementFor(value, bits)),
        this.scalar(value, bits),
      );
    if (value.op === 'phi' || value.op === 'load') return this.inputs(value, bits);
    if (body.isTruth(value))
      return loose.select(this.mask(value), this.constant(bits, 1), this.constant(bits, 0));
    if (isFloat(value.type)) return this.makeFloat(value);
    const { op, operands, type } = value;
    if (op !== 'ftosi' && op !== 'ftoui' && op !== 'bitcast')
      return widenInteger(this, value, bits);
    const source = this.lanes(operands[0]);
    const whole = this.emitterFor(value).convert(op, type as DataElement, source);
    return this.resize(whole, bits, true);
  }

  /** A floating operation on a lane that the scalar loop would skip could raise an exception. */
  private emitterFor(value: Value): VectorEmitter {
    const { liberties, body } = this.plan;
    return liberties.speculates ? this.strip.loose : this.where(body.guards.get(value));
  }

  private makeFloat(value: Value): Value {
    const { op, operands } = value;
    const element = value.type as DataElement;
    const { loose } = this.strip;
    const extremum = extremumOf(value, bitsOf(value.type), this.plan.liberties.isFinite);
    if (extremum) {
      const [left, right] = extremum.operands.map((operand) => this.lanes(operand));
      return this.emitterFor(value).binary(`f${extremum.kind}`, left, right);
    }
    if (op === 'sitof' || op === 'uitof') return this.toFloat(value);
    if (op === 'select') {
      const [ifTrue, ifFalse] = operands.slice(1).map((operand) => this.lanes(operand));
      return loose.select(this.mask(operands[0]), ifTrue, ifFalse);
    }
    const [left, right] = operands.map((operand) => this.lanes(operand));
    if (op === 'fneg' || op === 'fabs') return loose.unary(op, left);
    if (op === 'fcopysign') return loose.binary(op, left, right);
    if (op === 'bitcast') return loose.convert(op, element, left);
    const emitter = this.emitterFor(value);
    if (op === 'fconvert') return emitter.convert(op, element, left);
    return op === 'fsqrt'
      ? emitter.unary(op, left)
      : emitter.binary(op as FloatBinary, left, right);
  }

  private toFloat(value: Value): Value {
    const { op, type, operands } = value;
    const view = this.plan.ranges.narrowest(operands, op === 'sitof');
    const source = this.lanes(operands[0], Math.max(view.bits, bitsOf(type) / 2));
    return this.emitterFor(value).convert(
      view.signed ? 'sitof' : 'uitof',
      type as DataElement,
      source,
    );
  }

  private makeMask(truth: Value): Value {
    const { op, operands } = truth;
    const { loose, before } = this.strip;
    if (!this.plan.body.varies(truth)) return before.splat(this.strip.typeOf('i1'), truth);
    if (isLogic(op)) {
      const first = this.mask(operands[0]);
      return isNegation(truth)
        ? loose.unary('not', first)
        : loose.binary(op, first, this.mask(operands[1]));
    }
    if (isFloatComparison(op)) return this.compareFloats(truth);
    if (!isIntegerComparison(op)) throw new Missed(`the condition '${op}' has no vector form`);
    const { bits, signed } = this.plan.ranges.narrowest(operands, op[0] !== 'u');
    const [left, right] = operands.map((operand) => this.lanes(operand, bits));
    return loose.compare((signed ? op : op.replace(/^s/, 'u')) as VectorComparison, left, right);
  }

  private compareFloats(truth: Value): Value {
    const [left, right] = truth.operands.map((operand) => this.lanes(operand));
    const emitter = this.emitterFor(truth);
    if (truth.op !== 'funordered')
      return emitter.compare(truth.op as VectorComparison, left, right);
    const [first, second] = [left, right].map((side) => emitter.compare('fne', side, side));
    return this.strip.loose.binary('or', first, second);
  }
}
