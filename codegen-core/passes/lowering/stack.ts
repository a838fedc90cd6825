import { Emitter } from '../../ir/emitter.js';
import type { IrFunction } from '../../ir/function.js';
import { someInstruction } from '../../ir/graph.js';
import type { Instruction, Slot, Value } from '../../ir/instruction.js';
import type { PassContext } from '../pass.js';

export function roundUp(emitter: Emitter, value: Value, alignment: number): Value {
  return emitter.immediate('and', emitter.offset(value, alignment - 1), -alignment);
}

export function expandAlloca(
  alloca: Instruction,
  emitter: Emitter,
  { target }: PassContext,
): Value {
  const { stackAlignment } = target.convention;
  const alignment = alloca.index;
  const slack = Math.max(alignment - stackAlignment, 0);
  // Blocks of one size then lie equally far apart, wherever the stack stood.
  const size = roundUp(emitter, emitter.offset(alloca.operands[0], slack), stackAlignment + slack);
  const lowered = emitter.binary('sub', emitter.emit('stackSave', alloca.type, []), size);
  emitter.emit('stackRestore', 'void', [lowered]);
  const top = emitter.emit('stackTop', alloca.type, []);
  return slack > 0 ? roundUp(emitter, top, alignment) : top;
}

/** Finds each slot that is more aligned than the stack a place within a larger one. */
export function realignSlots(owner: IrFunction, { target }: PassContext): boolean {
  const { stackAlignment } = target.convention;
  const isOverAligned = (value: Value): boolean =>
    value.op === 'slot' && value.slot.alignment > stackAlignment;
  if (!someInstruction(owner, ({ operands }) => operands.some(isOverAligned))) return false;
  const setup = new Emitter(owner, owner.newBlock());
  const addresses = new Map<Slot, Value>();
  const offsets = new Map<Value, Value>();
  const realign = (value: Value): Value => {
    const { size, alignment, name } = value.slot;
    if (!addresses.has(value.slot)) {
      const larger = setup.slot(size + alignment - stackAlignment, stackAlignment, name);
      addresses.set(value.slot, roundUp(setup, larger, alignment));
    }
    if (!offsets.has(value))
      offsets.set(value, setup.offset(addresses.get(value.slot)!, value.value));
    return offsets.get(value)!;
  };
  for (const block of owner.blocks) {
    for (const user of block.instructions) {
      user.operands = user.operands.map((value) => (isOverAligned(value) ? realign(value) : value));
    }
  }
  for (const instruction of setup.block.instructions) instruction.block = owner.entry;
  owner.entry.instructions = [...setup.block.instructions, ...owner.entry.instructions];
  return true;
}
