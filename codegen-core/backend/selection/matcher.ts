import type { IrFunction } from '../../ir/function.js';
import { countUses } from '../../ir/graph.js';
import type { Instruction, Value } from '../../ir/instruction.js';
import { isCommutative, isPure, writesMemory } from '../../ir/traits.js';
import type { Type } from '../../ir/types.js';
import type { MatchContext, Operand } from '../../targets/patterns.js';
import type { CompiledRule, Leaf, PatternNode, RuleBook } from './rules.js';

/** An operand once it is in a register. */
export interface Held {
  readonly register: number;
  readonly type: Type;
}

export type Bindings = (Operand | Held)[];

/** Finds the first rule that fits the tree under an instruction. */
export class Matcher {
  private readonly book: RuleBook;
  private readonly context: MatchContext;
  private readonly useCounts: Int32Array;
  /** By value id. Two instructions with one number have no write to memory between them. */
  private readonly memoryStates: Int32Array;

  constructor(owner: IrFunction, book: RuleBook, context: MatchContext) {
    this.book = book;
    this.context = context;
    this.useCounts = countUses(owner);
    this.memoryStates = new Int32Array(owner.valueCount);
    let state = 0;
    for (const block of owner.blocks) {
      for (const instruction of block.instructions) {
        this.memoryStates[instruction.id] = state;
        if (writesMemory(instruction)) state++;
      }
    }
  }

  match(root: Instruction, bindings: Bindings): CompiledRule | undefined {
    for (const rule of this.book.rulesFor(root.op)) {
      if (this.matchNode(rule.pattern, root, root, bindings)) return rule;
    }
    return undefined;
  }

  private matchNode(node: PatternNode, value: Value, root: Value, bindings: Bindings): boolean {
    for (const test of node.tests) if (!test(value, this.context)) return false;
    for (const self of node.selves) if (!this.matchLeaf(self, value, bindings)) return false;
    const { operands } = value;
    if (this.matchChildren(node, operands, root, bindings)) return true;
    return (
      isCommutative(node.op) && this.matchChildren(node, operands.toReversed(), root, bindings)
    );
  }

  private matchChildren(
    { children }: PatternNode,
    operands: readonly Value[],
    root: Value,
    bindings: Bindings,
  ): boolean {
    for (let index = 0; index < children.length; index++) {
      const child = children[index];
      const operand = operands[index];
      const matches =
        'op' in child
          ? child.op === operand.op &&
            this.canAbsorb(operand, root) &&
            this.matchNode(child, operand, root, bindings)
          : this.matchLeaf(child, operand, bindings);
      if (!matches) return false;
    }
    return true;
  }

  private matchLeaf({ binding, take }: Leaf, value: Value, bindings: Bindings): boolean {
    const operand = take(value, this.context);
    if (operand !== undefined && binding >= 0) bindings[binding] = operand;
    return operand !== undefined;
  }

  /** Whether `root` alone needs the value, each time that it is computed. */
  servesOnly(value: Value, root: Value): boolean {
    return this.useCounts[value.id] === 1 && value.block === root.block;
  }

  /** Whether computing `value` as part of `root` is right, and repeats no work. */
  private canAbsorb(value: Value, root: Value): boolean {
    if (root.op === 'branch' && isPure(value)) return true;
    if (!this.servesOnly(value, root)) return false;
    if (value.op !== 'load') return isPure(value);
    return !value.access.volatile && this.memoryStates[value.id] === this.memoryStates[root.id];
  }
}
