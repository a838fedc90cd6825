import { integersLike } from './fixed-vectors.js';
import type { Instruction } from './instruction.js';
import type { Type } from './types.js';
import { partsOf, type VectorParts } from './vector-operations.js';
import { elementOf, isMask, isVector, lanesOf, maskFor, scalarFor } from './vector-types.js';

/** Any vector with the shape's lanes. */
const ALIKE = 'alike';

/** The types of the sources, and then that of the result. */
function signatureOf(parts: VectorParts, word: Type): (Type | typeof ALIKE)[] {
  const { operation, shape, sources } = parts;
  const scalar = scalarFor(elementOf(shape));
  if (operation.startsWith('reduce')) return [shape, scalar, scalar];
  if (/^(?:f?(?:eq|ne)|[suf][lg][te])$/.test(operation)) return [shape, shape, maskFor(shape)];
  if (/^(?:[sz]ext|trunc|[su]itof|fto[su]i|fconvert|bitcast)$/.test(operation))
    return [ALIKE, shape];
  if (/^(?:f?neg|not|fabs|fsqrt)$/.test(operation)) return [shape, shape];
  const special: Partial<Record<VectorParts['operation'], (Type | typeof ALIKE)[]>> = {
    load: [word, shape],
    loadSome: [word, shape],
    loadedCount: [shape, word],
    loadStrided: [word, word, shape],
    loadIndexed: [word, ALIKE, shape],
    store: [word, shape, 'void'],
    storeStrided: [word, word, shape, 'void'],
    storeIndexed: [word, ALIKE, shape, 'void'],
    laneCount: [word],
    length: [word, word],
    splat: [scalar, shape],
    index: [shape],
    select: [maskFor(shape), shape, shape, shape],
    extract: [shape, word, scalar],
    shiftIn: [shape, scalar, shape],
    slideDown: [shape, word, shape],
    slideUp: [shape, word, shape],
    reinterpret: [isVector(sources[0]?.type ?? '') ? sources[0].type : shape, shape],
    build: [...Array<Type>(lanesOf(shape)).fill(scalar), shape],
    insert: [shape, word, scalar, shape],
    shuffle: sources.length === 2 ? [ALIKE, shape, shape] : [ALIKE, shape, shape, shape],
    permute: [shape, integersLike(shape), shape],
    firstTrue: [maskFor(shape), word],
  };
  return special[operation] ?? [shape, shape, shape];
}

export function isTypedVector(instruction: Instruction, word: Type): boolean {
  const parts = partsOf(instruction);
  const { operation, shape, sources, length, mask, merge } = parts;
  const types = [...sources.map(({ type }) => type), instruction.type];
  const signature = signatureOf(parts, word);
  const fits = (type: Type, index: number): boolean =>
    signature[index] === ALIKE
      ? isVector(type) && lanesOf(type) === lanesOf(shape)
      : type === signature[index];
  const takesMask = operation !== 'select' && !(isMask(shape) && isMask(instruction.type));
  return (
    types.length === signature.length &&
    types.every(fits) &&
    (!length || length.type === word) &&
    (!mask || (takesMask && mask.type === maskFor(shape))) &&
    (!merge || (merge.type === instruction.type && isVector(merge.type) && !isMask(merge.type)))
  );
}
