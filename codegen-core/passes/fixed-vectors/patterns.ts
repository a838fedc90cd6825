/** The constant shuffles that need no general permute, whose cost grows with the square of its size. */
import type { Emitter } from '../../ir/emitter.js';
import { constantVector, firstLanes, fixedLanes, integersLike } from '../../ir/fixed-vectors.js';
import type { Value } from '../../ir/instruction.js';
import {
  type DataElement,
  elementBits,
  elementOf,
  integerElement,
  type LaneCount,
  lanesOf,
  vectorOf,
  type VectorType,
} from '../../ir/vector-types.js';
import type { VectorUnit } from '../../targets/vector-unit.js';

export interface Shuffle {
  readonly scalars: Emitter;
  readonly unit: VectorUnit;
  readonly type: VectorType;
  /** They may be the same. */
  readonly sources: readonly [first: Value, second: Value];
  /** For each lane, a number that counts through both sources. Nothing leaves the choice open. */
  readonly picks: readonly (number | undefined)[];
}

/** Emits nothing unless it fits. */
type Pattern = (shuffle: Shuffle) => Value | undefined;

function follows({ sources, picks }: Shuffle, rule: (lane: number) => number): boolean {
  const count = sources[0] === sources[1] ? picks.length : 2 * picks.length;
  return picks.every((pick, lane) => pick === undefined || (pick - rule(lane)) % count === 0);
}

function word({ scalars }: Shuffle, value: number): Value {
  return scalars.constant(scalars.function.addressType, value);
}

function slideDown(shuffle: Shuffle, source: Value, by: number): Value {
  const { scalars, type } = shuffle;
  if (by === 0) return source;
  return fixedLanes(scalars, type).rearrange('slideDown', source, word(shuffle, by));
}

/** The first `count` lanes of `low`, and then those of `high`. */
function join(shuffle: Shuffle, low: Value | undefined, count: number, high: Value): Value {
  const vectors = fixedLanes(shuffle.scalars, shuffle.type).with({ merge: low });
  return vectors.rearrange('slideUp', high, word(shuffle, count));
}

/** By how many lanes the first source moves down, if that explains the first lane that matters. */
function shiftOf({ picks }: Shuffle): number {
  const lane = picks.findIndex((pick) => pick !== undefined);
  return picks[lane]! - lane;
}

/** One source as it is, or moved along. */
const slide: Pattern = (shuffle) => {
  const { sources, picks } = shuffle;
  const shift = shiftOf(shuffle);
  const isRun = picks.every((pick, lane) => pick === undefined || pick === lane + shift);
  if (!isRun || sources[0] !== sources[1]) return undefined;
  return shift < 0
    ? join(shuffle, undefined, -shift, sources[0])
    : slideDown(shuffle, sources[0], shift);
};

/** Where a run of the first source's lanes can end, for `rest` to give the others. */
function endOfRun(
  shuffle: Shuffle,
  rest: (lane: number, end: number) => number,
): number | undefined {
  const { length } = shuffle.picks;
  const shift = shiftOf(shuffle);
  for (let end = 1; shift >= 0 && end < length && end + shift <= length; end++) {
    if (follows(shuffle, (lane) => (lane < end ? lane + shift : length + rest(lane, end))))
      return end;
  }
  return undefined;
}

/** A run of one source, then the start of the other. With one source, this rotates. */
const concatenation: Pattern = (shuffle) => {
  const [first, second] = shuffle.sources;
  const end = endOfRun(shuffle, (lane, start) => lane - start);
  if (end === undefined) return undefined;
  return join(shuffle, slideDown(shuffle, first, shiftOf(shuffle)), end, second);
};

/** A run of one source takes the place of the other's first lanes. */
const overlay: Pattern = (shuffle) => {
  const [first, merge] = shuffle.sources;
  const end = endOfRun(shuffle, (lane) => lane);
  if (end === undefined) return undefined;
  const vectors = firstLanes(shuffle.scalars, end).with({ merge });
  return vectors.rearrange('slideDown', first, word(shuffle, shiftOf(shuffle)));
};

/** Each lane stays in its place. */
const blend: Pattern = ({ scalars, type, sources: [first, second], picks }) => {
  if (!picks.every((pick, lane) => pick === undefined || pick % picks.length === lane))
    return undefined;
  const [vectors, integers] = [fixedLanes(scalars, type), integersLike(type)];
  const sides = picks.map((pick) => BigInt((pick ?? 0) >= picks.length));
  const flags = constantVector(scalars, integers, sides);
  return vectors.select(vectors.compare('ne', flags, vectors.constant(integers, 0)), second, first);
};

/** A vector seen as pairs of lanes. */
interface Pairs {
  readonly bits: number;
  /** Half as many lanes as the vector has, twice as wide. */
  readonly wide: VectorType;
  /** As many, of the vector's width. */
  readonly narrow: VectorType;
}

function pairsOf({ type, unit }: Shuffle): Pairs | undefined {
  const bits = elementBits(elementOf(type));
  if (bits === 64 || lanesOf(type) === 2) return undefined;
  const [narrow, wide] = [bits, 2 * bits].map((width) =>
    vectorOf((lanesOf(type) / 2) as LaneCount, integerElement(width)),
  );
  return unit.cost('zext', wide, narrow) === undefined ? undefined : { bits, wide, narrow };
}

/** The even or the odd lanes of both sources are one half of each pair. */
const alternate: Pattern = (shuffle) => {
  const pairs = pairsOf(shuffle);
  const start = [0, 1].find((first) => follows(shuffle, (lane) => 2 * lane + first));
  if (!pairs || start === undefined) return undefined;
  const { bits, wide, narrow } = pairs;
  const vectors = fixedLanes(shuffle.scalars, wide);
  const [low, high] = shuffle.sources.map((source) => {
    const whole = vectors.reinterpret(wide, source);
    const part = start === 0 ? whole : vectors.binary('shr', whole, vectors.constant(wide, bits));
    const half = vectors.convert('trunc', elementOf(narrow) as DataElement, part);
    return vectors.reinterpret(shuffle.type, half);
  });
  return join(shuffle, low, lanesOf(wide), high);
};

/** The low or the high halves of the sources, lane by lane in turn, make pairs. */
const interleave: Pattern = (shuffle) => {
  const pairs = pairsOf(shuffle);
  const { length } = shuffle.picks;
  const start = [0, length / 2].find((first) =>
    follows(shuffle, (lane) => first + (lane >> 1) + (lane % 2) * length),
  );
  if (!pairs || start === undefined) return undefined;
  const { bits, wide, narrow } = pairs;
  const vectors = fixedLanes(shuffle.scalars, wide);
  const [even, odd] = shuffle.sources
    .map((source) => vectors.reinterpret(narrow, slideDown(shuffle, source, start)))
    .map((half) => vectors.convert('zext', elementOf(wide) as DataElement, half));
  const upper = vectors.binary('shl', odd, vectors.constant(wide, bits));
  return vectors.reinterpret(shuffle.type, vectors.binary('or', even, upper));
};

/** The cheapest first. Each expects that the first lane that matters is from the first source. */
export const PATTERNS: readonly Pattern[] = [
  slide,
  concatenation,
  overlay,
  blend,
  alternate,
  interleave,
];
