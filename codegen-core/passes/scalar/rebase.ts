import type { DominatorTree } from '../../ir/dominators.js';
import type { Block, IrFunction } from '../../ir/function.js';
import { phisOf } from '../../ir/graph.js';
import type { Instruction, Value } from '../../ir/instruction.js';
import { Rewriter } from '../../ir/rewrite.js';
import type { Costs } from '../../targets/target.js';
import type { PassContext } from '../pass.js';

function isStep({ op, operands }: Value): boolean {
  return op === 'add' && operands[1].op === 'const';
}

function isConstantTest({ op, operands }: Value): boolean {
  return (op === 'eq' || op === 'ne') && operands[1].op === 'const';
}

/** Moves each step that a phi takes down its block, to where it is first needed. */
function delaySteps(block: Block, feedsPhi: Uint8Array): void {
  const { instructions } = block;
  if (!instructions.some(({ id }) => feedsPhi[id])) return;
  const waiting = new Set<Instruction>();
  const place = (instruction: Instruction): void => {
    for (const operand of instruction.operands) if (waiting.delete(operand)) place(operand);
    block.instructions.push(instruction);
  };
  block.instructions = [];
  for (const instruction of instructions.slice(0, -1)) {
    if (feedsPhi[instruction.id]) waiting.add(instruction);
    else {
      // Such a test can use the step's result, and so must follow it.
      const tested = isConstantTest(instruction) ? instruction.operands[0] : undefined;
      for (const step of tested ? waiting : [])
        if (step.operands[0] === tested && waiting.delete(step)) place(step);
      place(instruction);
    }
  }
  for (const step of waiting) if (waiting.delete(step)) place(step);
  block.instructions.push(instructions.at(-1)!);
}

class Rebasing extends Rewriter {
  private readonly costs: Costs;
  private readonly dominators: DominatorTree<Block>;
  private readonly feedsPhi: Uint8Array;
  /** For a value, the steps from it that phis take, and the anchors made from it. */
  private readonly derived = new Map<Value, Instruction[]>();

  constructor(owner: IrFunction, costs: Costs) {
    super(owner);
    this.costs = costs;
    this.dominators = owner.forest().dominators;
    this.feedsPhi = new Uint8Array(owner.valueCount);
    for (const block of owner.blocks) {
      for (const { operands } of phisOf(block)) {
        for (const operand of operands) if (isStep(operand)) this.feedsPhi[operand.id] = 1;
      }
    }
  }

  rebaseAll(): void {
    for (const block of this.function.blocks) delaySteps(block, this.feedsPhi);
    this.run((instruction) => this.visit(instruction), this.dominators.preorder);
  }

  private visit(instruction: Instruction): undefined {
    const { op, operands, id } = instruction;
    if (op === 'load' || op === 'store') operands[0] = this.rebased(operands[0]);
    else if (this.feedsPhi[id] && operands[0].op === 'phi') this.remember(instruction);
    else if (isConstantTest(instruction)) {
      const step = this.derivedFrom(operands[0]).find((other) => this.feedsPhi[other.id]);
      if (!step) return;
      instruction.operands = [
        step,
        this.constant(step.type, operands[1].value + step.operands[1].value),
      ];
    }
  }

  private remember(step: Instruction): Instruction {
    const [base] = step.operands;
    this.derived.set(base, [step, ...this.derivedFrom(base)]);
    return step;
  }

  private derivedFrom(base: Value): readonly Instruction[] {
    return (
      this.derived
        .get(base)
        ?.filter(({ block }) => this.dominators.dominates(block!, this.block)) ?? []
    );
  }

  private rebased(address: Value): Value {
    const { costs } = this;
    const [base, offset] = isStep(address)
      ? [address.operands[0], address.operands[1].value]
      : [address, 0n];
    const distanceFrom = ({ operands }: Value): bigint => offset - operands[1].value;
    let nearest = this.derivedFrom(base).find((other) => costs.isFreeOffset(distanceFrom(other)));
    if (!nearest && costs.isFreeOffset(offset)) return address;
    nearest ??= this.remember(this.immediate('add', base, costs.anchorFor(offset)));
    // Even zero is spelled out: selection would look through the step itself.
    return this.immediate('add', nearest, distanceFrom(nearest));
  }
}

/**
 * Chooses the register that each access starts from. After `p + 1` is computed for a phi, it takes
 * the place of `p`, so that the two can share a register. Far offsets share a nearer base.
 */
export function rebaseAddresses(owner: IrFunction, { target }: PassContext): boolean {
  new Rebasing(owner, target.costs).rebaseAll();
  return true;
}
