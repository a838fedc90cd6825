import type { IrFunction } from '../../ir/function.js';
import { reversePostorder } from '../../ir/graph.js';
import type { Instruction, Slot } from '../../ir/instruction.js';

/** A set of slots, as a bit for each. */
type SlotSet = bigint;

/**
 * Visits each instruction, with a test of whether a slot's scope may have been left there and not
 * entered again. It follows only the given slots: the others count as always in scope.
 */
export function visitWithLifetimes(
  owner: IrFunction,
  slots: ReadonlySet<Slot>,
  visit: (instruction: Instruction, mayBeDead: (slot: Slot) => boolean) => void,
): void {
  const bits = new Map([...slots].map((slot, index) => [slot, 1n << BigInt(index)]));
  const bitOf = (slot: Slot): SlotSet => bits.get(slot) ?? 0n;
  const after = (dead: SlotSet, { op, operands, site }: Instruction): SlotSet => {
    if (op === 'enterScope') return dead & ~bitOf(operands[0].slot);
    if (op === 'leaveScope') return dead | bitOf(operands[0].slot);
    // `longjmp` may come from anywhere.
    return op === 'call' && site.returnsTwice ? -1n : dead;
  };
  const order = reversePostorder(owner);
  const atStart = new Array<SlotSet>(owner.blockCount).fill(0n);
  for (let changed = slots.size > 0; changed;) {
    changed = false;
    for (const block of order) {
      const atEnd = block.instructions.reduce(after, atStart[block.id]);
      for (const { id } of block.successors) {
        changed ||= (atEnd & ~atStart[id]) !== 0n;
        atStart[id] |= atEnd;
      }
    }
  }
  for (const block of order) {
    let dead = atStart[block.id];
    const mayBeDead = (slot: Slot): boolean => (dead & bitOf(slot)) !== 0n;
    for (const instruction of block.instructions) {
      visit(instruction, mayBeDead);
      dead = after(dead, instruction);
    }
  }
}
