/** Emits reductions. Each lane gathers its own iterations, and the lanes are joined after the loop. */
import type { Value } from '../../ir/instruction.js';
import { bitsOf, isFloat, type IntegerType } from '../../ir/types.js';
import { VectorEmitter, vectorTypeOf } from '../../ir/vector-emitter.js';
import type { VectorBinary, VectorReduction } from '../../ir/vector-operations.js';
import { integerElement } from '../../ir/vector-types.js';
import { bitsOfNumber } from '../analysis/evaluate.js';
import { extendNarrow } from '../lowering/bytes.js';
import { Linear } from './linear.js';
import type { Gathering, Reduction } from './reductions.js';
import { series } from './sequences.js';
import type { Widener } from './widen.js';

/** What changes nothing. Where a value may be gathered twice, the start serves instead. */
const NEUTRAL: Readonly<Partial<Record<Gathering, number>>> = {
  add: 0,
  xor: 0,
  mul: 1,
  fadd: -0,
  fmul: 1,
};

/** A loop-carried vector, and its value after `apply`. */
function running(widener: Widener, start: Value, apply: (current: Value) => Value): Value {
  const result: Value = apply(widener.strip.carry(start, () => result));
  return result;
}

function sumInOrder(widener: Widener, { start, steps: [step] }: Reduction): Value {
  const given = widener.lanes(step.operand);
  const terms = step.operation === 'fsub' ? widener.strip.loose.unary('fneg', given) : given;
  const emitter = widener.where(step.guard);
  return running(widener, start, (sum) => emitter.reduce('reduceInOrder', terms, sum));
}

/** Beside its value, each lane notes the iteration that assigned it, counted from one. */
function lastAssigned(widener: Widener, { start, steps, view }: Reduction): Value {
  const { strip, plan } = widener;
  const { after, loose } = strip;
  const stampBits = plan.trips.maximum < 1n << 32n ? 32 : 64;
  const iteration = series(widener, { start: new Linear(1), step: new Linear(1) }, stampBits);
  const assigned = (first: Value, valueOf: (operand: Value) => Value): Value =>
    running(widener, first, (current) =>
      steps.reduce((merge, { operand, guard }) => {
        const value = valueOf(operand);
        const { mask } = widener.where(guard).control;
        return loose.with({ merge }).select(mask ?? widener.mask(guard), value, merge);
      }, current),
    );
  const values = assigned(widener.lanes(start, view.bits), (operand) =>
    widener.lanes(operand, view.bits),
  );
  const stamps = assigned(widener.constant(stampBits, 0), () => iteration);
  const zero = after.scalars.constant(`i${stampBits}`, 0);
  const latest = after.splat(vectorTypeOf(stamps), after.reduce('reduceUmax', stamps, zero));
  return after.extract(values, after.firstTrue(after.compare('eq', stamps, latest)));
}

/** No instruction multiplies across lanes, so a loop folds the upper half onto the lower. */
function product(widener: Widener, kind: VectorBinary, lanes: Value, start: Value): Value {
  const { after, laterBlocks } = widener.strip;
  const { scalars } = after;
  const owner = scalars.function;
  const [loop, done] = [owner.newBlock(), owner.newBlock()];
  const count = after.laneCount(vectorTypeOf(lanes));
  scalars.terminate('jump', [], [loop]);
  scalars.block = loop;
  const [width, vector] = [count, lanes].map((first) => scalars.emit('phi', first.type, [first]));
  const half = scalars.immediate('shr', width, 1);
  const lower = new VectorEmitter(scalars, { length: half });
  const folded = lower.binary(kind, vector, lower.rearrange('slideDown', vector, half));
  width.operands.push(half);
  vector.operands.push(folded);
  scalars.terminate(
    'branch',
    [scalars.compare('ugt', half, scalars.constant('i64', 1))],
    [loop, done],
  );
  scalars.block = done;
  laterBlocks.push(loop, done);
  const whole = after.extract(folded, scalars.constant('i64', 0));
  return scalars.binary(kind as 'mul' | 'fmul', whole, start);
}

function gathered(widener: Widener, { start, steps, kind, view: { bits } }: Reduction): Value {
  const { body } = widener.plan;
  const neutral = NEUTRAL[kind];
  const first =
    neutral === undefined
      ? start
      : body.constant(
          start.type,
          isFloat(start.type) ? bitsOfNumber(start.type, neutral)! : neutral,
        );
  const lanes = running(widener, widener.lanes(first, bits), (current) =>
    steps.reduce((merge, { operation, operand, guard }) => {
      const value = widener.lanes(operand, bits);
      return widener
        .where(guard)
        .with({ merge })
        .binary(operation as VectorBinary, merge, value);
    }, current),
  );
  const scalar = widener.scalar(start, bits);
  if (kind === 'mul' || kind === 'fmul') return product(widener, kind, lanes, scalar);
  const joining = `reduce${kind[0].toUpperCase()}${kind.slice(1)}` as VectorReduction;
  return widener.strip.after.reduce(joining, lanes, scalar);
}

/** The value of the reduction after the loop. */
export function accumulate(widener: Widener, reduction: Reduction): Value {
  const { phi, kind, view, isOrdered } = reduction;
  if (isOrdered) return sumInOrder(widener, reduction);
  const result = (kind === 'assign' ? lastAssigned : gathered)(widener, reduction);
  if (view.bits === bitsOf(phi.type)) return result;
  const { scalars } = widener.strip.after;
  const extended = extendNarrow(scalars, result, integerElement(view.bits), view.signed);
  return scalars.resize(extended, phi.type as IntegerType, view.signed || view.bits < 32);
}
