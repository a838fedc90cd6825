import type { Block, IrFunction } from '../../ir/function.js';
import type { Instruction, Value } from '../../ir/instruction.js';
import { resolveCopies } from '../../ir/rewrite.js';
import { isConstant, isPure } from '../../ir/traits.js';
import { evaluate, takenSuccessor } from '../analysis/evaluate.js';

/** A function that has not settled after so many sweeps is left as it is. */
const MAXIMUM_SWEEPS = 6;
const UNREACHED = -2;
const ALL_SUCCESSORS = -1;

class Propagation {
  private readonly owner: IrFunction;
  /** By value id: nothing yet, a constant, or the instruction itself if it varies. */
  private readonly values: (Value | undefined)[];
  /** By block id: the index of the only successor taken so far, or one of the two marks. */
  private readonly taken: Int32Array;

  constructor(owner: IrFunction) {
    this.owner = owner;
    this.values = new Array<Value | undefined>(owner.valueCount).fill(undefined);
    this.taken = new Int32Array(owner.blockCount).fill(UNREACHED);
  }

  /** Tells whether anything new was learnt. */
  sweep(order: readonly Block[]): boolean {
    let changed = false;
    for (const block of order) {
      const isReached =
        block === order[0] || block.predecessors.some((from) => this.flows(from, block));
      if (!isReached) continue;
      for (const instruction of block.instructions) {
        const before = this.values[instruction.id];
        if (before === instruction) continue;
        const value = this.compute(instruction, block);
        this.values[instruction.id] =
          before === undefined || before === value ? value : instruction;
        changed ||= before !== this.values[instruction.id];
      }
      const { terminator } = block;
      const tested =
        terminator.operands.length > 0 ? this.valueOf(terminator.operands[0]) : terminator;
      const taken = takenSuccessor(terminator, tested) ?? ALL_SUCCESSORS;
      changed ||= this.taken[block.id] !== taken;
      this.taken[block.id] = taken;
    }
    return changed;
  }

  replaceConstants(): boolean {
    let changed = false;
    for (const { instructions } of this.owner.blocks) {
      for (const instruction of instructions) {
        const value = this.values[instruction.id];
        if (!value || value === instruction) continue;
        instruction.replaceWith(value);
        changed = true;
      }
    }
    if (changed) resolveCopies(this.owner);
    return changed;
  }

  private flows(from: Block, to: Block): boolean {
    const taken = this.taken[from.id];
    return taken === ALL_SUCCESSORS || (taken >= 0 && from.successors[taken] === to);
  }

  private valueOf(value: Value): Value {
    return isConstant(value) ? value : this.values[value.id]!;
  }

  private compute(instruction: Instruction, block: Block): Value {
    const { operands } = instruction;
    let result: Value | undefined;
    if (instruction.op === 'phi') {
      for (let index = 0; index < operands.length; index++) {
        if (!this.flows(block.predecessors[index], block)) continue;
        const value = this.valueOf(operands[index]);
        if (result && result !== value) return instruction;
        result = value;
      }
    } else if (isPure(instruction) && operands[0] && this.valueOf(operands[0]).op === 'const') {
      result = evaluate(
        this.owner,
        instruction,
        operands.map((operand) => this.valueOf(operand)),
      );
    }
    return result && isConstant(result) ? result : instruction;
  }
}

/**
 * Conditional constant propagation (Wegman and Zadeck): assumes that values are constant and
 * edges unused until shown otherwise, and so sees through loops.
 */
export function propagateConstants(owner: IrFunction): boolean {
  const propagation = new Propagation(owner);
  const order = owner.forest().dominators.reversePostorder;
  for (let sweeps = 0; sweeps < MAXIMUM_SWEEPS; sweeps++) {
    if (!propagation.sweep(order)) return propagation.replaceConstants();
  }
  return false;
}
