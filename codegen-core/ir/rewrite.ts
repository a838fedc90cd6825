import { Emitter } from './emitter.js';
import type { Block, IrFunction } from './function.js';
import { insertBeforeTerminator, LayoutChanges, moveSuccessors } from './graph.js';
import type { Instruction, Value } from './instruction.js';

/** The value that replaces an instruction, `drop` for none, or nothing to keep it. */
export type Replacement = Value | 'drop' | undefined;

export function resolve(value: Value): Value {
  while (value.op === 'copy') value = value.operands[0];
  return value;
}

function resolveOperands({ operands }: Instruction): void {
  for (let index = 0; index < operands.length; index++) {
    if (operands[index].op === 'copy') operands[index] = resolve(operands[index]);
  }
}

/** Ends a pass that called `replaceWith`: no copy is left, as an instruction or an operand. */
export function resolveCopies(owner: IrFunction): void {
  for (const { instructions } of owner.blocks) {
    let kept = 0;
    for (let index = 0; index < instructions.length; index++) {
      const instruction = instructions[index];
      if (instruction.op === 'copy') continue;
      resolveOperands(instruction);
      instructions[kept++] = instruction;
    }
    if (kept < instructions.length) instructions.length = kept;
  }
}

function resolvePhis(owner: IrFunction): void {
  for (const { instructions } of owner.blocks) {
    for (let index = 0; instructions[index].op === 'phi'; index++)
      resolveOperands(instructions[index]);
  }
}

/** Emits before the terminator of a finished block. */
export class Inserter extends Emitter {
  constructor(owner: IrFunction, block: Block, location = block.terminator.location) {
    super(owner, block);
    this.location = location;
  }

  override append(instruction: Instruction): Instruction {
    return insertBeforeTerminator(this.block, instruction);
  }
}

/** Emits in place of the instruction being visited. It may branch, if the paths join again. */
export class Rewriter extends Emitter {
  private readonly layout = new LayoutChanges<Block>();
  private original: Block;

  constructor(owner: IrFunction) {
    super(owner, owner.entry);
    this.original = owner.entry;
  }

  /** Called for each block while it still has its instructions. */
  protected beginBlock(_block: Block): void {}

  /**
   * Visits each instruction with its operands up to date, by default in the order of the layout.
   * A given order must put dominators first. Tells whether anything was replaced.
   */
  run(visit: (instruction: Instruction) => Replacement, order?: readonly Block[]): boolean {
    let changed = false;
    for (const block of order ?? this.function.blocks) {
      const { instructions, successors } = block;
      this.original = this.block = block;
      this.beginBlock(block);
      block.instructions = [];
      for (let index = 0; index < instructions.length; index++) {
        const instruction = instructions[index];
        if (changed) resolveOperands(instruction);
        this.location = instruction.location;
        const replacement = visit(instruction);
        if (replacement === undefined) this.keep(instruction);
        else if (replacement !== 'drop') instruction.replaceWith(replacement);
        changed ||= replacement !== undefined;
      }
      if (this.block !== block) moveSuccessors(block, this.block, successors);
    }
    this.layout.applyTo(this.function);
    if (changed) (order ? resolvePhis : resolveCopies)(this.function);
    return changed;
  }

  /** Continues in a new block, once the current one has its terminator. */
  enter(block: Block): void {
    this.layout.placeAfter(this.original, block);
    this.block = block;
  }

  /** Ends the current block with a jump to a new one, and continues there. */
  fallInto(block: Block): void {
    this.terminate('jump', [], [block]);
    this.enter(block);
  }

  /** Goes to `target` if the condition is not zero, and else continues in a new block. */
  leaveIf(condition: Value, target: Block): void {
    const next = this.function.newBlock();
    this.terminate('branch', [condition], [target, next]);
    this.enter(next);
  }

  /** Places an instruction as it is. A visitor that calls this then answers `drop`. */
  keep(instruction: Instruction): void {
    instruction.block = this.block;
    this.block.instructions.push(instruction);
  }
}

export function rewrite(
  owner: IrFunction,
  visit: (instruction: Instruction, rewriter: Rewriter) => Replacement,
  order?: readonly Block[],
): boolean {
  const rewriter = new Rewriter(owner);
  return rewriter.run((instruction) => visit(instruction, rewriter), order);
}
