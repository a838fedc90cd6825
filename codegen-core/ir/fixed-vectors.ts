/**
 * A fixed vector, as `vector_size` declares it, is the least number of lanes of a vector type: its
 * instructions have that number as their length. On a longer machine, more lanes hold anything.
 */
import type { Emitter } from './emitter.js';
import type { Instruction, Value } from './instruction.js';
import { sizeOf } from './types.js';
import { VectorEmitter, vectorTypeOf } from './vector-emitter.js';
import { isVectorInstruction, partsOf, type VectorOperation } from './vector-operations.js';
import {
  type DataElement,
  elementBits,
  elementOf,
  integerElement,
  isMask,
  LANE_COUNTS,
  type LaneCount,
  lanesOf,
  scalarFor,
  vectorOf,
  type VectorType,
  withElement,
} from './vector-types.js';

/** Makes instructions that work on the first `count` lanes. */
export function firstLanes(scalars: Emitter, count: number): VectorEmitter {
  const length = scalars.constant(scalars.function.addressType, count);
  return new VectorEmitter(scalars, { length });
}

export function fixedLanes(scalars: Emitter, type: VectorType): VectorEmitter {
  return firstLanes(scalars, lanesOf(type));
}

export function isLaneCount(count: number): count is LaneCount {
  return LANE_COUNTS.includes(count as LaneCount);
}

export function integersLike(type: VectorType): VectorType {
  return withElement(type, integerElement(elementBits(elementOf(type))));
}

/** The shortest type of these elements that has room for the bytes of `type`. */
export function viewedAs(type: VectorType, element: DataElement): VectorType {
  return vectorOf(Math.max(sizeOf(type) / sizeOf(element), 2) as LaneCount, element);
}

export function isOperation(value: Value, operation: VectorOperation): boolean {
  return isVectorInstruction(value) && value.vector.operation === operation;
}

/** Whether the instruction works on all lanes of a fixed vector, and on those alone. */
export function isWhole(instruction: Instruction): boolean {
  const { shape, controls } = instruction.vector;
  if (controls.length !== 1 || controls[0] !== 'length') return false;
  const { op, value } = instruction.operands.at(-1)!;
  return op === 'const' && value === BigInt(lanesOf(shape));
}

/** Whether it loads or stores one fixed vector, and so `sizeOf` its shape in bytes. */
export function isFixedAccess(instruction: Instruction): boolean {
  const isPlain = isOperation(instruction, 'load') || isOperation(instruction, 'store');
  return isPlain && isWhole(instruction);
}

/** A lane that is `undefined` may hold anything. */
export function buildVector(scalars: Emitter, type: VectorType, lanes: Value[]): Value {
  const vectors = fixedLanes(scalars, type);
  const isUniform = lanes.every((lane) => lane === lanes[0]);
  return isUniform ? vectors.splat(type, lanes[0]) : vectors.fixed('build', type, lanes);
}

/** The scalars of a fixed vector that is made from scalars. Narrow ones have further bits. */
export function knownLanes(value: Value): Value[] | undefined {
  if (isOperation(value, 'build')) return [...value.operands];
  if (!isOperation(value, 'splat') || !isWhole(value) || isMask(value.type)) return undefined;
  return Array<Value>(lanesOf(vectorTypeOf(value))).fill(partsOf(value).sources[0]);
}

/** Without a sign. Nothing stands for a lane that may hold anything. */
export type LaneBits = readonly (bigint | undefined)[];

/** The bits of each lane, if all are constants. */
export function constantBits(type: VectorType, lanes: readonly Value[]): LaneBits | undefined {
  if (!lanes.every(({ op }) => op === 'const' || op === 'undefined')) return undefined;
  const width = elementBits(elementOf(type));
  return lanes.map(({ op, value }) => (op === 'const' ? BigInt.asUintN(width, value) : undefined));
}

export function constantBitsOf(vector: Value): LaneBits | undefined {
  const lanes = knownLanes(vector);
  return lanes && constantBits(vectorTypeOf(vector), lanes);
}

/** The lanes as they lie in memory. */
export function bytesOfLanes(type: VectorType, lanes: LaneBits): Uint8Array {
  const size = elementBits(elementOf(type)) / 8;
  return Uint8Array.from({ length: sizeOf(type) }, (_, index) => {
    const lane = lanes[Math.floor(index / size)] ?? 0n;
    return Number((lane >> BigInt(8 * (index % size))) & 0xffn);
  });
}

/** Zeros follow the bytes. */
export function lanesOfBytes(type: VectorType, bytes: Uint8Array): bigint[] {
  const size = elementBits(elementOf(type)) / 8;
  return Array.from({ length: lanesOf(type) }, (_, lane) =>
    bytes
      .subarray(lane * size, (lane + 1) * size)
      .reduceRight((bits, byte) => (bits << 8n) | BigInt(byte), 0n),
  );
}

function constantLanes(scalars: Emitter, type: VectorType, lanes: LaneBits): Value[] {
  const element = elementOf(type);
  return lanes.map((bits) =>
    bits === undefined
      ? scalars.function.undefinedValue(scalarFor(element))
      : scalars.constant(scalarFor(element), BigInt.asIntN(elementBits(element), bits)),
  );
}

export function constantVector(scalars: Emitter, type: VectorType, lanes: LaneBits): Value {
  return buildVector(scalars, type, constantLanes(scalars, type, lanes));
}

export function zeroVector(scalars: Emitter, type: VectorType): Value {
  return fixedLanes(scalars, type).constant(type, 0);
}

/** Where the address is not aligned for an element, the vector travels as bytes. */
function typeInMemory(type: VectorType, alignment: number): VectorType {
  return alignment * 8 < elementBits(elementOf(type)) ? viewedAs(type, 'i8') : type;
}

export function loadFixed(
  scalars: Emitter,
  type: VectorType,
  address: Value,
  alignment = 8,
): Value {
  const moved = typeInMemory(type, alignment);
  const vectors = fixedLanes(scalars, moved);
  return vectors.reinterpret(type, vectors.load(moved, { address }));
}

export function storeFixed(scalars: Emitter, value: Value, address: Value, alignment = 8): void {
  const moved = typeInMemory(vectorTypeOf(value), alignment);
  const vectors = fixedLanes(scalars, moved);
  vectors.store(vectors.reinterpret(moved, value), { address });
}
