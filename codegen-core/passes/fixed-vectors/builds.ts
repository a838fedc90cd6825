import type { Emitter } from '../../ir/emitter.js';
import {
  bytesOfLanes,
  constantBits,
  firstLanes,
  fixedLanes,
  isOperation,
  type LaneBits,
  loadFixed,
} from '../../ir/fixed-vectors.js';
import type { IrFunction } from '../../ir/function.js';
import { someInstruction } from '../../ir/graph.js';
import type { Value } from '../../ir/instruction.js';
import { rewrite } from '../../ir/rewrite.js';
import { isFloat, sizeOf } from '../../ir/types.js';
import { vectorTypeOf } from '../../ir/vector-emitter.js';
import {
  type DataElement,
  elementBits,
  elementOf,
  type VectorType,
} from '../../ir/vector-types.js';
import type { PassContext } from '../pass.js';

/** In instructions: to find an address, and to load a vector that has only just been stored. */
const THROUGH_MEMORY = 4;

function insert(scalars: Emitter, merge: Value, lane: number, scalar: Value): Value {
  const type = vectorTypeOf(merge);
  const vectors = firstLanes(scalars, lane + 1);
  if (lane === 0) return vectors.with({ merge }).splat(type, scalar);
  const distance = scalars.constant(scalars.function.addressType, lane);
  return vectors.with({ merge }).rearrange('slideUp', vectors.splat(type, scalar), distance);
}

/** Lanes that rise or fall by one step, as those of a reversal do, come from their numbers. */
function progression(scalars: Emitter, type: VectorType, lanes: LaneBits): Value | undefined {
  const [start, second] = lanes;
  if (isFloat(elementOf(type) as DataElement) || start === undefined || second === undefined)
    return undefined;
  const wrap = (value: bigint): bigint => BigInt.asIntN(elementBits(elementOf(type)), value);
  const step = wrap(second - start);
  const isOff = (bits: bigint | undefined, lane: number): boolean =>
    bits !== undefined && wrap(bits - start - step * BigInt(lane)) !== 0n;
  if (lanes.some(isOff)) return undefined;
  const vectors = fixedLanes(scalars, type);
  const constant = (value: bigint): Value => vectors.constant(type, wrap(value));
  const numbers = vectors.index(type);
  if (step === -1n) return vectors.binary('sub', constant(start), numbers);
  const steps = step === 1n ? numbers : vectors.binary('mul', numbers, constant(step));
  return start === 0n ? steps : vectors.binary('add', steps, constant(start));
}

function fromData(
  scalars: Emitter,
  type: VectorType,
  lanes: LaneBits,
  { module }: PassContext,
): Value {
  const alignment = sizeOf(elementOf(type) as DataElement);
  const name = module.constantData(bytesOfLanes(type, lanes), alignment);
  return loadFixed(scalars, type, scalars.address(name));
}

function throughMemory(scalars: Emitter, type: VectorType, lanes: readonly Value[]): Value {
  const element = elementOf(type) as DataElement;
  const address = scalars.slot(sizeOf(type), sizeOf(element));
  lanes.forEach((scalar, lane) => {
    if (scalar.op !== 'undefined')
      scalars.store(element, scalars.offset(address, lane * sizeOf(element)), scalar);
  });
  return loadFixed(scalars, type, address);
}

function build(
  scalars: Emitter,
  type: VectorType,
  lanes: readonly Value[],
  context: PassContext,
): Value {
  const vectors = fixedLanes(scalars, type);
  const last = lanes.findLast(({ op }) => op !== 'undefined');
  if (!last) return scalars.function.undefinedValue(type);
  const differs = (scalar: Value): boolean => scalar !== last && scalar.op !== 'undefined';
  const leading = lanes.slice(0, lanes.findLastIndex(differs) + 1);
  const bits = leading.length > 0 ? constantBits(type, lanes) : undefined;
  if (bits) return progression(scalars, type, bits) ?? fromData(scalars, type, bits, context);
  const shiftCost = context.target.vectors!.cost('shiftIn', type) ?? Infinity;
  if (leading.length * shiftCost > lanes.length + THROUGH_MEMORY)
    return throughMemory(scalars, type, lanes);
  return leading.reduceRight(
    (vector, scalar) => vectors.rearrange('shiftIn', vector, differs(scalar) ? scalar : last),
    vectors.splat(type, last),
  );
}

/** Puts scalars into the lanes of fixed vectors, with operations that a target has. */
export function expandBuilds(owner: IrFunction, context: PassContext): boolean {
  const isWanted = (value: Value): boolean =>
    isOperation(value, 'build') || isOperation(value, 'insert');
  if (!context.target.vectors || !someInstruction(owner, isWanted)) return false;
  return rewrite(owner, (instruction, scalars) => {
    const { operands } = instruction;
    if (isOperation(instruction, 'insert'))
      return insert(scalars, operands[0], Number(operands[1].value), operands[2]);
    if (!isOperation(instruction, 'build')) return undefined;
    return build(scalars, instruction.vector.shape, operands, context);
  });
}
