/**
 * String functions on the vector unit. None faults where a scalar loop would not: with a size, no
 * access goes past it, and without one each load stops where memory does.
 */
import type { Value } from '../../ir/instruction.js';
import type { Rewriter } from '../../ir/rewrite.js';
import { VectorEmitter } from '../../ir/vector-emitter.js';
import type { VectorType } from '../../ir/vector-types.js';
import { differenceAt } from './scalar-forms.js';
import { forEachStrip, openLoop, type Strips } from './strips.js';

export function copyByVectors(rewriter: Rewriter, strips: Strips, to: Value, from: Value): void {
  forEachStrip(rewriter, strips, [to, from], (vectors, [target, source]) => {
    vectors.store(vectors.load(strips.type, { address: source }), { address: target });
  });
}

export function fillByVectors(rewriter: Rewriter, strips: Strips, to: Value, filler: Value): void {
  const control = strips.count === 1 ? { length: strips.size } : {};
  const bytes = new VectorEmitter(rewriter, control).splat(strips.type, filler);
  forEachStrip(rewriter, strips, [to], (vectors, [address]) => vectors.store(bytes, { address }));
}

export function compareByVectors(
  rewriter: Rewriter,
  strips: Strips,
  addresses: readonly Value[],
): Value {
  const [different, end] = [rewriter.function.newBlock(), rewriter.function.newBlock()];
  const { places, lane } = forEachStrip(rewriter, strips, addresses, (vectors, places) => {
    const [left, right] = places.map((address) => vectors.load(strips.type, { address }));
    const lane = vectors.firstTrue(vectors.compare('ne', left, right));
    rewriter.leaveIf(rewriter.compare('sge', lane, rewriter.constant(lane.type, 0)), different);
    return { places, lane };
  });
  rewriter.terminate('jump', [], [end]);
  rewriter.enter(different);
  const bytes = places.map((place) => rewriter.binary('add', place, lane));
  const difference = differenceAt(rewriter, bytes);
  rewriter.fallInto(end);
  return rewriter.emit('phi', 'i32', [rewriter.constant('i32', 0), difference]);
}

/** Where in each string `stops` first holds. */
function scan(
  rewriter: Rewriter,
  type: VectorType,
  starts: readonly Value[],
  stops: (vectors: VectorEmitter, bytes: readonly Value[]) => Value,
): Value[] {
  const zero = rewriter.constant(rewriter.function.addressType, 0);
  const loop = openLoop(rewriter, [zero, ...starts]);
  // The step comes first, so that the addresses of the last turn are at hand after the loop.
  const [step, ...previous] = loop.values;
  const places = previous.map((place) => rewriter.binary('add', place, step));
  let vectors = new VectorEmitter(rewriter);
  const bytes = places.map((place) => {
    const { value, count } = vectors.loadSome(type, place);
    vectors = vectors.with({ length: count });
    return value;
  });
  const lane = vectors.firstTrue(stops(vectors, bytes));
  loop.repeatIf(rewriter.compare('slt', lane, zero), [vectors.control.length!, ...places]);
  return places.map((place) => rewriter.binary('add', place, lane));
}

export function measureString(rewriter: Rewriter, type: VectorType, start: Value): Value {
  const [end] = scan(rewriter, type, [start], (vectors, [bytes]) =>
    vectors.compare('eq', bytes, vectors.constant(type, 0)),
  );
  return rewriter.binary('sub', end, start);
}

export function compareStrings(
  rewriter: Rewriter,
  type: VectorType,
  starts: readonly Value[],
): Value {
  const places = scan(rewriter, type, starts, (vectors, [left, right]) => {
    const ends = vectors.compare('eq', left, vectors.constant(type, 0));
    return vectors.binary('or', ends, vectors.compare('ne', left, right));
  });
  return differenceAt(rewriter, places);
}
