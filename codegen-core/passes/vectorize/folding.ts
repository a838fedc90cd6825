import { Emitter } from '../../ir/emitter.js';
import type { IrFunction } from '../../ir/function.js';
import type { Instruction, Value } from '../../ir/instruction.js';
import { isPure } from '../../ir/traits.js';
import { evaluate } from '../analysis/evaluate.js';

function keyOf({ op, type, operands, noWrap, detail }: Instruction): string {
  return JSON.stringify([op, type, noWrap, operands.map(({ id }) => id), detail]);
}

function withoutIdentity({ op, type, operands: [left, right] }: Instruction): Value | undefined {
  if (op === 'trunc' && /^[sz]ext$/.test(left.op) && left.operands[0].type === type)
    return left.operands[0];
  if (right?.op !== 'const') return undefined;
  if (op === 'mul' || op === 'udiv') return right.value === 1n ? left : undefined;
  return (op === 'add' || op === 'sub') && right.value === 0n ? left : undefined;
}

/**
 * Fills a block that is not yet part of its function, and so costs nothing to give up. It folds
 * constants and computes nothing twice, so that equal values are one object.
 */
export class FoldingEmitter extends Emitter {
  private readonly known = new Map<string, Value>();

  constructor(owner: IrFunction, location: Emitter['location']) {
    super(owner, owner.newBlock());
    this.location = location;
  }

  override append(instruction: Instruction): Instruction {
    if (instruction.op !== 'vector') {
      if (!isPure(instruction)) return super.append(instruction);
      const folded =
        evaluate(this.function, instruction, instruction.operands) ?? withoutIdentity(instruction);
      if (folded) return folded;
    }
    const key = keyOf(instruction);
    if (!this.known.has(key)) this.known.set(key, super.append(instruction));
    return this.known.get(key)!;
  }
}
