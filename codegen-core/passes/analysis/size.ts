import type { Block } from '../../ir/function.js';
import type { Instruction } from '../../ir/instruction.js';
import { isIntegerComparison } from '../../ir/traits.js';

/** A guess at how many machine instructions it becomes. */
function sizeOfInstruction(instruction: Instruction): number {
  const { op, operands } = instruction;
  switch (op) {
    case 'parameter':
    case 'phi':
    case 'jump':
    case 'return':
    case 'unreachable':
    case 'sext':
      return 0;
    case 'checkRead':
    case 'checkWrite':
    case 'enterScope':
    case 'leaveScope':
      // A sanitizer should see the code that runs without it.
      return 0;
    case 'add':
      // Most such additions disappear into an address.
      return operands[1].op === 'const' && operands[0].type === 'i64' ? 0.25 : 1;
    case 'call':
      return operands.length + 1;
    case 'switch':
      return instruction.cases.length + 2;
    case 'copyMemory':
    case 'clearMemory':
      return 4;
    default:
      // A comparison mostly joins its branch.
      return isIntegerComparison(op) ? 0.5 : 1;
  }
}

/** Stops counting once the size is above `limit`. */
export function sizeOfBlocks(blocks: readonly Block[], limit = Infinity): number {
  let size = 0;
  for (const { instructions } of blocks) {
    for (const instruction of instructions) {
      size += sizeOfInstruction(instruction);
      if (size > limit) return size;
    }
  }
  return size;
}
