import type { IrFunction } from '../../ir/function.js';
import { keepInstructions } from '../../ir/graph.js';
import type { Instruction } from '../../ir/instruction.js';
import { hasEffect } from '../../ir/traits.js';

/** Keeps what has an effect and what that needs, so that dead cycles of phis go too. */
export function removeDeadCode(owner: IrFunction): boolean {
  const isLive = new Uint8Array(owner.valueCount);
  const pending: Instruction[] = [];
  for (const { instructions } of owner.blocks) {
    for (const instruction of instructions) {
      if (!hasEffect(instruction)) continue;
      isLive[instruction.id] = 1;
      pending.push(instruction);
    }
  }
  for (let user = pending.pop(); user; user = pending.pop()) {
    for (const operand of user.operands) {
      if (isLive[operand.id]) continue;
      isLive[operand.id] = 1;
      pending.push(operand);
    }
  }
  const keeps = ({ id }: Instruction): boolean => isLive[id] === 1;
  let changed = false;
  for (const block of owner.blocks) if (keepInstructions(block, keeps)) changed = true;
  return changed;
}
