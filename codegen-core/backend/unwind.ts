/** Call-frame information: how debuggers and exceptions find a function's caller. */
import type { Target } from '../targets/target.js';
import type { MachineBlock, MachineFunction } from './machine.js';

/** The canonical frame address, which is the stack pointer on entry, is `base + offset`. */
export interface FrameState {
  readonly base: number;
  readonly offset: number;
  /** By register, where its caller's value lies from that address. */
  readonly saved: ReadonlyMap<number, number>;
}

/** The state in which each block starts. All ways to a block agree on it. */
export function statesOnEntry({ blocks, target }: MachineFunction): Map<MachineBlock, FrameState> {
  const initial: FrameState = { base: target.registers.stackPointer, offset: 0, saved: new Map() };
  const states = new Map([[blocks[0], initial]]);
  for (const [{ instructions, successors }, first] of states) {
    const last = instructions.findLast(({ frameState }) => frameState)?.frameState ?? first;
    for (const successor of successors) if (!states.has(successor)) states.set(successor, last);
  }
  return states;
}

/** The directives that lead from one state to the next in the text. */
export function describeChange(from: FrameState, to: FrameState, { frame }: Target): string[] {
  const lines: string[] = [];
  if (from.base !== to.base) lines.push(`.cfi_def_cfa ${frame.dwarfNumber(to.base)}, ${to.offset}`);
  else if (from.offset !== to.offset) lines.push(`.cfi_def_cfa_offset ${to.offset}`);
  for (const [register, offset] of to.saved) {
    if (!from.saved.has(register))
      lines.push(`.cfi_offset ${frame.dwarfNumber(register)}, ${offset}`);
  }
  for (const register of from.saved.keys()) {
    if (!to.saved.has(register)) lines.push(`.cfi_restore ${frame.dwarfNumber(register)}`);
  }
  return lines;
}
