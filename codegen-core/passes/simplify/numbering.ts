import type { DominatorTree } from '../../ir/dominators.js';
import type { Block } from '../../ir/function.js';
import type { Instruction } from '../../ir/instruction.js';
import { isCommutative } from '../../ir/traits.js';
import type { VectorDetail } from '../../ir/vector-operations.js';

function isSameOperation(first: VectorDetail, second: VectorDetail): boolean {
  return (
    first.operation === second.operation &&
    first.shape === second.shape &&
    first.controls.join() === second.controls.join()
  );
}

function isSame(first: Instruction, second: Instruction): boolean {
  const [left, right] = [first.operands, second.operands];
  if (first.op !== second.op || first.type !== second.type || left.length !== right.length)
    return false;
  if (first.op === 'phi' && first.block !== second.block) return false;
  if (first.op === 'vector' && !isSameOperation(first.vector, second.vector)) return false;
  if (left.every((operand, index) => operand === right[index])) return true;
  return isCommutative(first.op) && left[0] === right[1] && left[1] === right[0];
}

/** Finds equal computations, for a walk that goes through the dominator tree in preorder. */
export class ValueNumbering {
  private readonly dominators: DominatorTree<Block>;
  private readonly buckets = new Map<number, Instruction[]>();

  constructor(dominators: DominatorTree<Block>) {
    this.dominators = dominators;
  }

  /** An earlier instruction with the same value. If there is none, this one is remembered. */
  findOrAdd(instruction: Instruction, block: Block): Instruction | undefined {
    let hash = 0;
    for (const { id } of instruction.operands)
      hash = (hash + Math.imul(id, id + 0x9e37)) & 0x3fffffff;
    const bucket = this.buckets.get(hash);
    if (!bucket) {
      this.buckets.set(hash, [instruction]);
      return undefined;
    }
    // What does not dominate this block dominates no later one.
    while (bucket.length > 0 && !this.dominators.dominates(bucket.at(-1)!.block!, block))
      bucket.pop();
    const earlier = bucket.find((other) => isSame(other, instruction));
    if (earlier) earlier.noWrap &&= instruction.noWrap;
    else bucket.push(instruction);
    return earlier;
  }
}
