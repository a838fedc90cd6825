/** What is known of the lanes of fixed vectors. */
import {
  buildVector,
  bytesOfLanes,
  constantBitsOf,
  constantVector,
  isOperation,
  isWhole,
  knownLanes,
  lanesOfBytes,
} from '../../ir/fixed-vectors.js';
import type { Instruction, Value } from '../../ir/instruction.js';
import { sizeOf } from '../../ir/types.js';
import { VectorEmitter, vectorTypeOf } from '../../ir/vector-emitter.js';
import type { VectorOperation } from '../../ir/vector-operations.js';
import { type DataElement, elementOf, lanesOf, scalarFor } from '../../ir/vector-types.js';
import { constantObjectAt } from '../analysis/constant-data.js';
import { extendNarrow } from '../lowering/bytes.js';
import type { Algebra, Rule, Rules } from './rule.js';

const reinterpret: Rule = ({ operands: [source], vector: { shape } }, algebra) => {
  if (source.op === 'undefined') return algebra.function.undefinedValue(shape);
  if (isOperation(source, 'reinterpret'))
    return new VectorEmitter(algebra).reinterpret(shape, source.operands[0]);
  const bits = sizeOf(source.type) === sizeOf(shape) ? constantBitsOf(source) : undefined;
  if (!bits) return undefined;
  const bytes = bytesOfLanes(vectorTypeOf(source), bits);
  return constantVector(algebra, shape, lanesOfBytes(shape, bytes));
};

const extract: Rule = ({ operands: [source, lane], vector: { shape } }, algebra) => {
  if (lane.op !== 'const') return undefined;
  let vector = source;
  while (isOperation(vector, 'insert') && vector.operands[1] !== lane) [vector] = vector.operands;
  const scalar = isOperation(vector, 'insert')
    ? vector.operands[2]
    : knownLanes(vector)?.[Number(lane.value)];
  if (scalar) return extendNarrow(algebra, scalar, elementOf(shape) as DataElement, true);
  return vector === source ? undefined : new VectorEmitter(algebra).extract(vector, lane);
};

/** Insertions that leave nothing of an unknown vector make a new one. */
const insert: Rule = (last, algebra) => {
  const { shape } = last.vector;
  const lanes = Array<Value | undefined>(lanesOf(shape)).fill(undefined);
  let base = last;
  for (; isOperation(base, 'insert'); [base] = base.operands)
    lanes[Number(base.operands[1].value)] ??= base.operands[2];
  const unset = algebra.function.undefinedValue(scalarFor(elementOf(shape)));
  // A vector that is needed anyway is cheaper to change than to make again.
  const known = algebra.hasOneUse(base) || constantBitsOf(base) ? knownLanes(base) : undefined;
  const all = lanes.map(
    (scalar, lane) => scalar ?? (base.op === 'undefined' ? unset : known?.[lane]),
  );
  return all.every((scalar) => scalar !== undefined) ? buildVector(algebra, shape, all) : undefined;
};

/** Arithmetic on a shuffle's constant numbers leaves its pattern known. */
function modular(compute: (left: bigint, right: bigint) => bigint): Rule {
  return (instruction, algebra) => {
    if (!isWhole(instruction)) return undefined;
    const [left, right] = instruction.operands.slice(0, 2).map(constantBitsOf);
    if (!left || !right) return undefined;
    const lanes = left.map((bits, lane) => compute(bits ?? 0n, right[lane] ?? 0n));
    return constantVector(algebra, instruction.vector.shape, lanes);
  };
}

const BY_OPERATION: Readonly<Partial<Record<VectorOperation, Rule>>> = {
  reinterpret,
  extract,
  insert,
  add: modular((left, right) => left + right),
  sub: modular((left, right) => left - right),
  mul: modular((left, right) => left * right),
  and: modular((left, right) => left & right),
  or: modular((left, right) => left | right),
  xor: modular((left, right) => left ^ right),
};

export const VECTOR_RULES: Rules = {
  vector: (instruction, algebra) =>
    BY_OPERATION[instruction.vector.operation]?.(instruction, algebra),
};

/** What the load of a fixed vector gives, if it reads constant data. */
export function readConstantVector(load: Instruction, algebra: Algebra): Value | undefined {
  const [address] = load.operands;
  const { shape } = load.vector;
  const object = constantObjectAt(address, algebra.context);
  const [start, end] = [0, sizeOf(shape)].map((offset) => Number(address.value) + offset);
  if (!object || object.relocations.length > 0 || start < 0 || end > object.size) return undefined;
  return constantVector(algebra, shape, lanesOfBytes(shape, object.bytes.subarray(start, end)));
}
