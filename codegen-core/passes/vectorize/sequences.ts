/** The vectors of the phis that iterations may look at: inductions and remembered values. */
import type { Value } from '../../ir/instruction.js';
import { integerElement } from '../../ir/vector-types.js';
import type { Affine, Induction } from './evolution.js';
import type { Carried } from './flatten.js';
import { Missed } from './missed.js';
import { CARRIED } from './reductions.js';
import type { Widener } from './widen.js';

/** Each lane has the low `bits` of the form in its own iteration. */
export function series(widener: Widener, form: Omit<Affine, 'bounds'>, bits: number): Value {
  const { strip, plan } = widener;
  const { before, loose } = strip;
  const type = strip.typeOf(integerElement(bits));
  const [start, step] = [form.start, form.step].map((linear) => linear.emit(plan.body.setup));
  let first = before.index(type);
  if (form.step.known !== 1n) first = before.binary('mul', first, widener.lanes(step, bits));
  if (form.start.known !== 0n) first = before.binary('add', first, widener.lanes(start, bits));
  return strip.carry(first, (current) => {
    const progress = loose.scalars.resize(strip.progress(step), bits > 32 ? 'i64' : 'i32', true);
    return loose.binary('add', current, loose.splat(type, progress));
  });
}

export function inductionLanes(widener: Widener, induction: Induction, bits: number): Value {
  const { evolution, ranges } = widener.plan;
  const { phi } = induction;
  if (bits <= induction.bits || induction.noWrap)
    return series(widener, evolution.of(phi, { bits, signed: true })!, bits);
  const view = ranges.narrowest([phi], true);
  if (view.bits > induction.bits) throw new Missed(CARRIED);
  return widener.resize(widener.lanes(phi, view.bits), bits, view.signed);
}

/** Each lane has what the lane below it computes, and the first has the last of the strip before. */
export function recurrenceLanes(widener: Widener, recurrence: Carried, bits: number): Value {
  const { start, next } = recurrence;
  const { strip } = widener;
  const current = widener.lanes(next, bits);
  const last = strip.carry(widener.scalar(start, bits), () => strip.lastLane(strip.loose, current));
  return strip.loose.rearrange('shiftIn', current, last);
}
