/** Objects of `_Atomic` type, and the atomic built-ins. The IR handles only their bits. */
import type { Value } from '../../ir/instruction.js';
import type { Atomic } from '../tree/expression.js';
import { sizeOf } from '../types/properties.js';
import type { Type } from '../types/type.js';
import { convertNumber } from './arithmetic.js';
import type { Lowering } from './context.js';
import { lowerValue, noValue } from './expressions.js';
import { reinterpret } from './memory.js';
import type { Place } from './places.js';
import { memoryTypeOf } from './types.js';

function wordFor(lowering: Lowering, { type }: Place): Type {
  const { types } = lowering.session;
  const size = sizeOf(type);
  return types.isLockFree(size)
    ? types.ofSize(size, false)
    : lowering.sorry(`an atomic object of ${size} bytes`);
}

function recast(lowering: Lowering, value: Value, from: Type, to: Type): Value {
  const areIntegers = [from, to].every(({ kind }) => kind === 'integer' || kind === 'pointer');
  return areIntegers
    ? convertNumber(lowering.builder, value, from, to)
    : reinterpret(lowering, value, from, to);
}

export function loadAtomically(lowering: Lowering, place: Place): Value {
  const word = wordFor(lowering, place);
  const bits = lowering.builder.atomicLoad(memoryTypeOf(word), place.address, 'seq_cst');
  return recast(lowering, bits, word, place.type);
}

export function storeAtomically(lowering: Lowering, place: Place, value: Value): void {
  const word = wordFor(lowering, place);
  const bits = recast(lowering, value, place.type, word);
  lowering.builder.atomicStore(memoryTypeOf(word), place.address, bits, 'seq_cst');
}

/** Tries until no other thread came between (C17 6.5.16.2p3). Gives the old value and the new. */
export function updateAtomically(
  lowering: Lowering,
  place: Place,
  compute: (old: Value) => Value,
): [Value, Value] {
  const { builder } = lowering;
  const word = wordFor(lowering, place);
  const [again, done] = [builder.newBlock(), builder.newBlock()];
  builder.startBlock(again);
  const expected = builder.atomicLoad(memoryTypeOf(word), place.address, 'relaxed');
  const old = recast(lowering, expected, word, place.type);
  const value = compute(old);
  const desired = recast(lowering, value, place.type, word);
  const found = builder.compareExchange(
    memoryTypeOf(word),
    place.address,
    expected,
    desired,
    'seq_cst',
  );
  builder.branch(builder.compare('eq', found, expected), done, again, true);
  builder.startBlock(done);
  return [old, value];
}

export function lowerAtomic(
  lowering: Lowering,
  { operation, order, operands, type }: Atomic,
): Value {
  const { builder } = lowering;
  const [address, first, second] = operands.map((operand) => lowerValue(lowering, operand));
  switch (operation) {
    case 'fence':
      builder.fence(order);
      return noValue(lowering);
    case 'store':
      builder.atomicStore(memoryTypeOf(operands[1].type), address, first, order);
      return noValue(lowering);
    case 'load':
      return builder.atomicLoad(memoryTypeOf(type), address, order);
    case 'compareExchange':
      return builder.compareExchange(memoryTypeOf(type), address, first, second, order);
    default:
      return builder.atomicUpdate(operation, memoryTypeOf(type), address, first, order);
  }
}
