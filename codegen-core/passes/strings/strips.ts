/** Ways through a run of bytes, one vector at a time. */
import { firstLanes } from '../../ir/fixed-vectors.js';
import type { Value } from '../../ir/instruction.js';
import type { Rewriter } from '../../ir/rewrite.js';
import { VectorEmitter } from '../../ir/vector-emitter.js';
import type { VectorOperation } from '../../ir/vector-operations.js';
import { LANE_COUNTS, lanesOf, vectorOf, type VectorType } from '../../ir/vector-types.js';
import type { VectorUnit } from '../../targets/vector-unit.js';

/** In instructions: to set the vector unit up, and to wait for it. */
const START_COST = 2;
/** For each turn of a loop: to get the length, to count down and to branch, and two pointers. */
const TURN_COST = 5;

/** A run of bytes, and the vectors that go through it. */
export interface Strips {
  readonly type: VectorType;
  readonly size: Value;
  /** How many it takes on the shortest machine. Infinite if the size is unknown. */
  readonly count: number;
}

/** From the shortest, up to a group of so many registers. */
export function byteVectors(unit: VectorUnit, registers = unit.largestGroup): VectorType[] {
  const most = Math.min(registers, unit.largestGroup);
  return LANE_COUNTS.map((lanes) => vectorOf(lanes, 'i8')).filter(
    (type) => (unit.registersFor(type) ?? Infinity) <= most,
  );
}

/** Infinite unless the size is a constant. */
export function bytesIn({ op, value }: Value): number {
  return op === 'const' && value >= 0n ? Number(value) : Infinity;
}

export function stripsFor(size: Value, types: readonly VectorType[]): Strips {
  const bytes = bytesIn(size);
  const type = types.find((other) => lanesOf(other) >= bytes) ?? types.at(-1)!;
  return { type, size, count: Math.max(Math.ceil(bytes / lanesOf(type)), 1) };
}

/** In units of one simple scalar instruction. */
export function costOfStrips(
  { type, count }: Pick<Strips, 'type' | 'count'>,
  operations: readonly VectorOperation[],
  unit: VectorUnit,
): number {
  const each = operations.reduce((sum, operation) => sum + unit.cost(operation, type)!, 0);
  return START_COST + (count === 1 ? each : count * (each + TURN_COST));
}

export interface OpenLoop {
  readonly values: readonly Value[];
  /** Ends the loop, and gives each value its next. What follows is emitted after the loop. */
  repeatIf(condition: Value, next: readonly Value[]): void;
}

export function openLoop(rewriter: Rewriter, starts: readonly Value[]): OpenLoop {
  const header = rewriter.function.newBlock();
  rewriter.fallInto(header);
  const values = starts.map((start) => rewriter.emit('phi', start.type, [start]));
  const repeatIf = (condition: Value, next: readonly Value[]): void => {
    values.forEach(({ operands }, index) => operands.push(next[index]));
    rewriter.leaveIf(condition, header);
  };
  return { values, repeatIf };
}

/** `body` gets the addresses of one strip, and an emitter that keeps to its length. */
export function forEachStrip<Result>(
  rewriter: Rewriter,
  { type, size, count }: Strips,
  addresses: readonly Value[],
  body: (vectors: VectorEmitter, places: readonly Value[]) => Result,
): Result {
  if (count === 1) return body(firstLanes(rewriter, Number(size.value)), addresses);
  const loop = openLoop(rewriter, [size, ...addresses]);
  const [remaining, ...places] = loop.values;
  const length = new VectorEmitter(rewriter).length(type, remaining);
  const result = body(new VectorEmitter(rewriter, { length }), places);
  const rest = rewriter.binary('sub', remaining, length);
  const next = places.map((place) => rewriter.binary('add', place, length));
  loop.repeatIf(rewriter.compare('ne', rest, rewriter.constant(rest.type, 0)), [rest, ...next]);
  return result;
}
