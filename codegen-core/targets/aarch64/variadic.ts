/** AAPCS64, "Variable argument lists". Each bank of registers has an area of its own. */
import type { Emitter } from '../../ir/emitter.js';
import type { Slot, Value } from '../../ir/instruction.js';
import { alignUp, isFloat, type PassedType, sizeOf, sizeOfPassed } from '../../ir/types.js';
import { type CallLayout, classOfRegister } from '../target.js';
import { type Classified, classify, WORD } from './convention.js';
import { INTEGER_CLASS } from './registers.js';

export const VA_LIST_DECLARATION = `typedef struct __va_list {
  void *__stack, *__gr_top, *__vr_top;
  int __gr_offs, __vr_offs;
} __builtin_va_list;`;

const QUAD = 16;

interface Bank {
  /** Where the list has the area's end, and the distance from there to the next register. */
  readonly topMember: number;
  readonly offsetMember: number;
  readonly registerSize: number;
}

const GENERAL: Bank = { topMember: 8, offsetMember: 24, registerSize: WORD };
const VECTOR: Bank = { topMember: 16, offsetMember: 28, registerSize: QUAD };

export function saveVariadicRegisters(
  emitter: Emitter,
  values: readonly Value[],
  incoming: Slot,
): number {
  let depth = 0;
  for (const type of ['i64', 'f128'] as const) {
    depth = alignUp(depth, QUAD);
    for (const value of values.filter((one) => isFloat(one.type) === isFloat(type)).reverse()) {
      depth += sizeOf(type);
      emitter.store(type, emitter.function.slotAddress(incoming, BigInt(-depth)), value);
    }
  }
  return depth;
}

export function vaStart(emitter: Emitter, list: Value, layout: CallLayout, incoming: Slot): void {
  const { stackSize, unusedRegisters } = layout;
  const at = (offset: number): Value => emitter.function.slotAddress(incoming, BigInt(offset));
  const start = (
    { topMember, offsetMember, registerSize }: Bank,
    top: number,
    count: number,
  ): void => {
    emitter.store('i64', emitter.offset(list, topMember), at(top));
    const offset = emitter.constant('i32', -count * registerSize);
    emitter.store('i32', emitter.offset(list, offsetMember), offset);
  };
  const integers = unusedRegisters.filter((one) => classOfRegister(one) === INTEGER_CLASS).length;
  emitter.store('i64', list, at(stackSize));
  start(GENERAL, 0, integers);
  start(VECTOR, -alignUp(integers * WORD, QUAD), unusedRegisters.length - integers);
}

function roundUpToQuad(emitter: Emitter, value: Value): Value {
  return emitter.immediate('and', emitter.offset(value, QUAD - 1), -QUAD);
}

/** Steps past an argument, without a branch. */
function step(
  emitter: Emitter,
  list: Value,
  { type, element, registerCount, isAligned }: Classified,
): { address: Value; wasInRegisters: Value } {
  const { topMember, offsetMember, registerSize } = element ? VECTOR : GENERAL;
  const aligned = (value: Value): Value => (isAligned ? roundUpToQuad(emitter, value) : value);
  const zero = emitter.constant('i32', 0);
  const offset = aligned(emitter.load('i32', emitter.offset(list, offsetMember)));
  const next = emitter.offset(offset, registerCount * registerSize);
  const wasInRegisters = emitter.compare('sle', next, zero);
  const choose = (first: Value, second: Value): Value =>
    emitter.select(wasInRegisters, first, second);
  emitter.store('i32', emitter.offset(list, offsetMember), choose(next, zero));
  const stack = emitter.load('i64', list);
  const onStack = aligned(stack);
  const past = emitter.offset(onStack, alignUp(sizeOfPassed(type), WORD));
  emitter.store('i64', list, choose(stack, past));
  const top = emitter.load('i64', emitter.offset(list, topMember));
  const saved = emitter.binary('add', top, emitter.resize(offset, 'i64', true));
  return { address: choose(saved, onStack), wasInRegisters };
}

export function vaArgAddress(emitter: Emitter, list: Value, type: PassedType): Value {
  const classified = classify(type);
  const { byReference, element, registerCount } = classified;
  const { address, wasInRegisters } = step(emitter, list, classified);
  if (byReference) return emitter.load('i64', address);
  if (!element || registerCount === 1) return address;
  // The members of a homogeneous aggregate lie a whole register apart, and are gathered.
  const size = sizeOf(element);
  const copy = emitter.slot(registerCount * size, QUAD);
  for (let index = 0; index < registerCount; index++) {
    const [apart, close] = [QUAD, size].map((stride) => emitter.offset(address, index * stride));
    const member = emitter.load(element, emitter.select(wasInRegisters, apart, close));
    emitter.store(element, emitter.offset(copy, index * size), member);
  }
  return copy;
}
