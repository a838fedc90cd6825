/** Logic on masks, and the traffic into `v0`. */
import type { MachineBlock } from '../../../backend/machine.js';
import type { Value } from '../../../ir/instruction.js';
import type { VectorOperation } from '../../../ir/vector-operations.js';
import { sourcesOf } from './operands.js';
import { V0 } from './registers.js';

/** By operation: plain, with the second source inverted, and with the result inverted. */
const LOGIC: Readonly<Record<'and' | 'or' | 'xor', readonly [string, string, string]>> = {
  and: ['vmand.mm', 'vmandn.mm', 'vmnand.mm'],
  or: ['vmor.mm', 'vmorn.mm', 'vmnor.mm'],
  xor: ['vmxor.mm', 'vmxnor.mm', 'vmxnor.mm'],
};

export type MaskLogic = keyof typeof LOGIC | 'not';

export function isMaskLogic(operation: VectorOperation): operation is MaskLogic {
  return operation === 'not' || operation in LOGIC;
}

export function chooseMaskLogic(
  operation: MaskLogic,
  sources: readonly Value[],
): { mnemonic: string; sources: readonly Value[] } {
  if (operation === 'not') {
    for (const inner of ['and', 'or', 'xor'] as const) {
      const pair = sourcesOf(sources[0], inner);
      if (pair) return { mnemonic: LOGIC[inner][2], sources: pair };
    }
    return { mnemonic: 'vmnot.m', sources };
  }
  for (const [left, right] of [sources, sources.toReversed()]) {
    const inverted = sourcesOf(right, 'not');
    if (inverted) return { mnemonic: LOGIC[operation][1], sources: [left, ...inverted] };
  }
  return { mnemonic: LOGIC[operation][0], sources };
}

/**
 * Each masked instruction comes with a move into `v0`. While `v0` holds a mask, this drops further
 * moves and reads the mask there. The first move is then often its last use, and costs nothing.
 */
export function shareMaskRegister(block: MachineBlock): void {
  let held: number | undefined;
  block.instructions = block.instructions.filter((instruction) => {
    const { kind, inputs, outputs } = instruction;
    if (outputs[0] === V0) {
      const isRepeated = kind === 'move' && inputs[0] === held;
      held = inputs.at(0);
      return !isRepeated;
    }
    if (held === undefined) return true;
    instruction.inputs = inputs.map((register) => (register === held ? V0 : register));
    if (kind === 'call' || kind === 'asm' || outputs.includes(held)) held = undefined;
    return true;
  });
}
