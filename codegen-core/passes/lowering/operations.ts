import { SelectionContext } from '../../backend/selection/context.js';
import type { IrFunction } from '../../ir/function.js';
import type { Instruction, Value } from '../../ir/instruction.js';
import { type Replacement, rewrite, type Rewriter } from '../../ir/rewrite.js';
import { bitsOf, type IntegerType } from '../../ir/types.js';
import type { PassContext } from '../pass.js';
import { expandAtomic } from './atomics.js';
import { callLibgcc, modeOf } from './library-call.js';
import { expandBlockOperation } from './memory.js';
import { expandAlloca } from './stack.js';

function expandSelect({ type, operands }: Instruction, rewriter: Rewriter): Value {
  const [condition, ifTrue, ifFalse] = operands;
  const join = rewriter.function.newBlock();
  rewriter.leaveIf(condition, join);
  rewriter.fallInto(join);
  return rewriter.emit('phi', type, [ifTrue, ifFalse]);
}

/** libgcc counts in whole words. */
function expandBitCount({ op, type, operands }: Instruction, rewriter: Rewriter): Value {
  const word = rewriter.resize(operands[0], rewriter.function.addressType, false);
  const count = callLibgcc(rewriter, `__${op}${modeOf(word)}2`, 'i32', [word]);
  const extra = op === 'clz' ? bitsOf(word.type) - bitsOf(type) : 0;
  return rewriter.resize(rewriter.offset(count, -extra), type as IntegerType, true);
}

function expandUncovered(instruction: Instruction, rewriter: Rewriter): Replacement {
  const { op, type, operands } = instruction;
  switch (op) {
    case 'select':
      return expandSelect(instruction, rewriter);
    case 'clz':
    case 'ctz':
    case 'popcount':
      return expandBitCount(instruction, rewriter);
    case 'bswap':
      return callLibgcc(rewriter, `__bswap${modeOf(instruction)}2`, type, operands);
    case 'funordered': {
      const [left, right] = operands.map((operand) => rewriter.compare('feq', operand, operand));
      return rewriter.immediate('xor', rewriter.binary('and', left, right), 1);
    }
    default:
      return expandAtomic(instruction, rewriter);
  }
}

/** Builds what the target has no pattern for from simpler operations, or from library calls. */
export function expandOperations(owner: IrFunction, context: PassContext): boolean {
  const matching = new SelectionContext(context.module, owner, context.target);
  return rewrite(owner, (instruction, rewriter): Replacement => {
    switch (instruction.op) {
      case 'copyMemory':
      case 'clearMemory':
        expandBlockOperation(instruction, rewriter, context);
        return 'drop';
      case 'alloca':
        return expandAlloca(instruction, rewriter, context);
      case 'select':
      case 'clz':
      case 'ctz':
      case 'popcount':
      case 'bswap':
      case 'funordered':
      case 'atomicUpdate':
      case 'compareExchange':
        if (context.rules.covers(instruction, matching)) return undefined;
        return expandUncovered(instruction, rewriter);
      default:
        return undefined;
    }
  });
}
