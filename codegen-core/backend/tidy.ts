import { reversePostorder } from '../ir/graph.js';
import type { MachineBlock, MachineFunction } from './machine.js';

export function removeErased(code: MachineFunction): void {
  for (const block of code.blocks) {
    block.instructions = block.instructions.filter(({ kind }) => kind !== 'erased');
  }
}

function isJustJump({ instructions, addressLabel }: MachineBlock): boolean {
  return instructions.length === 1 && instructions[0].kind === 'jump' && !addressLabel;
}

/** Leads edges past blocks that only jump, such as those whose moves were all coalesced. */
export function skipEmptyBlocks(code: MachineFunction): void {
  const destination = (start: MachineBlock): MachineBlock => {
    let block = start;
    // The bound is for an empty endless loop.
    for (let steps = 0; steps < 16 && isJustJump(block); steps++) block = block.successors[0];
    return block;
  };
  for (const block of code.blocks) {
    block.successors = block.successors.map(destination);
    const [first, second] = block.successors;
    if (block.terminator.kind !== 'branch' || first !== second) continue;
    block.terminator.erase();
    block.terminator.kind = 'jump';
    block.successors = [first];
    block.chances = [1];
  }
  removeUnreachable(code);
}

export function removeUnreachable(code: MachineFunction): void {
  const reachable = new Set(reversePostorder(code));
  code.blocks = code.blocks.filter((block) => reachable.has(block));
  code.linkPredecessors();
}
