import type { Emitter } from '../../ir/emitter.js';
import {
  constantBitsOf,
  constantVector,
  fixedLanes,
  integersLike,
  isOperation,
} from '../../ir/fixed-vectors.js';
import type { IrFunction } from '../../ir/function.js';
import { someInstruction } from '../../ir/graph.js';
import type { Instruction, Value } from '../../ir/instruction.js';
import { rewrite } from '../../ir/rewrite.js';
import { vectorTypeOf } from '../../ir/vector-emitter.js';
import { lanesOf } from '../../ir/vector-types.js';
import type { VectorUnit } from '../../targets/vector-unit.js';
import type { PassContext } from '../pass.js';
import { PATTERNS, type Shuffle } from './patterns.js';

/** Each number must be that of a lane in the sources. */
function permute(scalars: Emitter, numbers: Value, [first, second]: Shuffle['sources']): Value {
  const type = vectorTypeOf(numbers);
  const vectors = fixedLanes(scalars, type);
  const merge = vectors.rearrange('permute', first, numbers);
  if (first === second) return merge;
  const mask = vectors.compare('ugt', numbers, vectors.constant(type, lanesOf(type) - 1));
  const within = vectors.binary('add', numbers, vectors.constant(type, -lanesOf(type)));
  return vectors.with({ mask, merge }).rearrange('permute', second, within);
}

/** The same shuffle without a source that it does not use, and starting in the first source. */
function normalized(shuffle: Shuffle): Shuffle {
  const { length } = shuffle.picks;
  const sides = shuffle.picks.flatMap((pick) => (pick === undefined ? [] : Number(pick >= length)));
  const [leader] = sides;
  const first = shuffle.sources[leader];
  const second = sides.includes(1 - leader) ? shuffle.sources[1 - leader] : first;
  const count = first === second ? length : 2 * length;
  const picks = shuffle.picks.map((pick) =>
    pick === undefined ? undefined : (pick + leader * length) % count,
  );
  return { ...shuffle, sources: [first, second], picks };
}

function shuffleByConstants(given: Shuffle): Value {
  if (given.picks.every((pick) => pick === undefined)) return given.sources[0];
  const shuffle = normalized(given);
  for (const pattern of PATTERNS) {
    const result = pattern(shuffle);
    if (result) return result;
  }
  const { scalars, type, sources, picks } = shuffle;
  const numbers = picks.map((pick) => (pick === undefined ? undefined : BigInt(pick)));
  return permute(scalars, constantVector(scalars, integersLike(type), numbers), sources);
}

function expandShuffle(
  { operands, vector }: Instruction,
  scalars: Emitter,
  unit: VectorUnit,
): Value {
  const [numbers, first, second = first] = operands;
  const type = vector.shape;
  const count = lanesOf(type) * (first === second ? 1 : 2);
  const picks = constantBitsOf(numbers)?.map((bits) =>
    bits === undefined ? undefined : Number(bits % BigInt(count)),
  );
  if (picks) return shuffleByConstants({ scalars, unit, type, sources: [first, second], picks });
  // A shuffle's numbers wrap around, where a permute would give zero or a lane past the vector.
  const vectors = fixedLanes(scalars, type);
  const wrapped = vectors.binary(
    'and',
    numbers,
    vectors.constant(vectorTypeOf(numbers), count - 1),
  );
  return permute(scalars, wrapped, [first, second]);
}

/** Builds each shuffle from permutes, or from something cheaper if its pattern is known. */
export function expandShuffles(owner: IrFunction, { target }: PassContext): boolean {
  const unit = target.vectors;
  const isShuffle = (value: Value): boolean => isOperation(value, 'shuffle');
  if (!unit || !someInstruction(owner, isShuffle)) return false;
  return rewrite(owner, (instruction, scalars) =>
    isShuffle(instruction) ? expandShuffle(instruction, scalars, unit) : undefined,
  );
}
