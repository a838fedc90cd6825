import type { MachineFunction, MachineInstruction } from '../machine.js';
import { type Liveness, overlap, unite } from './ranges.js';

/** All the moves, busiest first. */
export function movesByFrequency(code: MachineFunction): MachineInstruction[] {
  const moves: MachineInstruction[] = [];
  for (const block of code.blocks.toSorted((left, right) => right.frequency - left.frequency)) {
    for (const instruction of block.instructions) {
      if (instruction.kind === 'move') moves.push(instruction);
    }
  }
  return moves;
}

export function renameRegisters(code: MachineFunction, rename: (register: number) => number): void {
  for (const block of code.blocks) {
    for (const instruction of block.instructions) {
      const { inputs, outputs } = instruction;
      for (let index = 0; index < inputs.length; index++) inputs[index] = rename(inputs[index]);
      for (let index = 0; index < outputs.length; index++) outputs[index] = rename(outputs[index]);
      if (instruction.kind === 'move' && inputs[0] === outputs[0]) instruction.erase();
    }
  }
}

/** Joins the two virtual registers of a move wherever they are never live together. */
export function coalesce(code: MachineFunction, { ranges, weights }: Liveness): void {
  const leaders = code.classes.map((_, register) => register);
  const leaderOf = (register: number): number => {
    while (leaders[register] !== register)
      register = leaders[register] = leaders[leaders[register]];
    return register;
  };
  for (const { inputs, outputs } of movesByFrequency(code)) {
    const to = leaderOf(outputs[0]);
    const from = leaderOf(inputs[0]);
    if (to === from || Math.min(to, from) < code.firstVirtual) continue;
    if (overlap(ranges[to], ranges[from])) continue;
    ranges[from] = unite(ranges[from], ranges[to]);
    ranges[to] = [];
    weights[from] += weights[to];
    leaders[to] = from;
  }
  renameRegisters(code, leaderOf);
}
