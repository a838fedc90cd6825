import { edgeChances, estimateFrequencies } from '../../ir/frequency.js';
import type { Block, IrFunction } from '../../ir/function.js';
import { incomingValues, LayoutChanges, phisOf, splitEdge } from '../../ir/graph.js';
import type { Instruction, Value } from '../../ir/instruction.js';
import type { LoopForest } from '../../ir/loops.js';
import { loopsWithPreheaders } from '../../ir/preheaders.js';
import { hasEffect } from '../../ir/traits.js';
import type { PassContext } from '../../passes/pass.js';
import {
  type MachineBlock,
  type MachineFunction,
  MachineInstruction,
  newJump,
} from '../machine.js';
import { SelectionContext } from './context.js';
import { Expander } from './expander.js';
import { selectInlineAsm } from './inline-asm.js';

/** The moves for a phi need a block that leads nowhere else. */
function splitEdgesIntoPhis(owner: IrFunction): void {
  const layout = new LayoutChanges<Block>();
  for (const block of owner.blocks) {
    if (block.successors.length < 2) continue;
    for (const successor of block.successors.slice()) {
      if (successor.instructions[0].op !== 'phi') continue;
      layout.placeAfter(block, splitEdge(owner, block, successor));
    }
  }
  layout.applyTo(owner);
}

/**
 * Works backwards, so that users come before what they use: an instruction that its users have
 * absorbed into their patterns is then never wanted, and is not emitted.
 */
class Selector {
  private readonly output: MachineFunction;
  private readonly expander: Expander;
  private readonly blocks = new Map<Block, MachineBlock>();
  /** The wanted `register` and `result` instructions of each call or `asm`, and of the entry. */
  private readonly results = new Map<Instruction | undefined, Instruction[]>();
  /** Each phi's own register, which its predecessors write. No two moves can then conflict. */
  private readonly phiInputs = new Map<Instruction, number>();
  private tableCount: number = 0;

  constructor(output: MachineFunction, expander: Expander) {
    this.output = output;
    this.expander = expander;
  }

  run(forest: LoopForest<Block>): void {
    const { source } = this.output;
    const frequencies = estimateFrequencies(forest, source.blockCount);
    for (const block of source.blocks) this.blocks.set(block, this.output.newBlock());
    for (const [block, selected] of this.blocks) {
      selected.successors = block.successors.map((successor) => this.blocks.get(successor)!);
      selected.frequency = frequencies[block.id];
      selected.chances = edgeChances(block, forest);
      selected.addressLabel = block.addressLabel;
      if (block.terminator.op === 'jumpTable') {
        const { localLabel } = this.output.target.syntax.prefixes;
        const label = `${localLabel}${source.name}.table${++this.tableCount}`;
        selected.table = { label, entries: block.terminator.table };
      }
    }
    this.output.blocks = [...this.blocks.values()];
    this.output.linkPredecessors();
    for (const block of forest.dominators.reversePostorder.toReversed()) {
      this.expander.context.isInLoop = forest.depthOf(block) > 0;
      this.selectBlock(block);
    }
    this.expander.resolveAliases();
  }

  private selectBlock(block: Block): void {
    const { expander } = this;
    const selected = this.blocks.get(block)!;
    const flush = (): void => {
      while (expander.code.length > 0) selected.instructions.push(expander.code.pop()!);
    };
    expander.tableLabel = selected.table?.label ?? '';
    for (let index = block.instructions.length - 1; index >= 0; index--) {
      const instruction = block.instructions[index];
      if (!expander.isWanted(instruction) && !this.mustStay(instruction)) continue;
      expander.location = instruction.location;
      this.select(instruction, block);
      flush();
    }
    if (block === this.output.source.entry) {
      expander.location = this.output.source.attributes.location;
      this.receive(undefined);
      flush();
    }
    selected.instructions.reverse();
  }

  private mustStay(instruction: Instruction): boolean {
    return hasEffect(instruction) || (instruction.op === 'call' && this.results.has(instruction));
  }

  private select(instruction: Instruction, block: Block): void {
    const { expander, output } = this;
    const result = instruction.type === 'void' ? 0 : expander.registerOf(instruction);
    switch (instruction.op) {
      case 'phi':
        expander.emit(output.move(result, this.phiInput(instruction)));
        return;
      case 'register':
      case 'result': {
        const producer = instruction.operands.at(0);
        this.results.set(producer, [instruction, ...(this.results.get(producer) ?? [])]);
        return;
      }
      case 'call':
      case 'tailCall':
        return this.call(instruction);
      case 'asm':
        return selectInlineAsm(expander, instruction, this.results.get(instruction) ?? []);
      case 'vector':
      case 'vectorLoad':
      case 'vectorStore':
        output.vectors ??= output.target.vectors!.newGenerator(output);
        return output.vectors.select(instruction, result, expander);
      case 'jump':
        return this.jump(block);
      case 'return':
        this.pass(instruction.operands, instruction.registers);
        expander.emit(new MachineInstruction('return', '', [], [...instruction.registers]));
        return;
      case 'unreachable':
        expander.emit(new MachineInstruction('exit', '', [], []));
        return;
      case 'stackTop':
        return expander.frameAddress(result, { slot: 'dynamic', offset: 0 });
      case 'frameAddress':
        output.usesFramePointer = true;
        expander.emit(output.move(result, output.target.registers.framePointer));
        return;
      default:
        if (instruction.op === 'stackRestore') output.usesFramePointer = true;
        expander.expand(instruction, result);
        if (instruction !== block.terminator) return;
        expander.code.at(-1)!.kind = instruction.op === 'branch' ? 'branch' : 'exit';
    }
  }

  private phiInput(phi: Instruction): number {
    if (!this.phiInputs.has(phi)) this.phiInputs.set(phi, this.expander.newRegister(phi.type));
    return this.phiInputs.get(phi)!;
  }

  private jump(block: Block): void {
    const [successor] = block.successors;
    const values = incomingValues(successor, block);
    phisOf(successor).forEach((phi, index) => {
      this.expander.copyInto(this.phiInput(phi), values[index]);
    });
    this.expander.emit(newJump());
  }

  /** Constants come last, so that they never stand in the way of a value. */
  private pass(values: readonly Value[], registers: readonly number[]): void {
    const moves = values.map((value, index) => ({ value, register: registers[index] }));
    for (const { value, register } of moves)
      if (value.block) this.expander.copyInto(register, value);
    for (const { value, register } of moves)
      if (!value.block) this.expander.copyInto(register, value);
  }

  private receive(producer: Instruction | undefined): void {
    for (const result of this.results.get(producer) ?? []) {
      this.expander.emit(this.output.move(this.expander.registerOf(result), result.index));
    }
  }

  private call(call: Instruction): void {
    const { expander } = this;
    const { syntax } = this.output.target;
    const [callee, ...values] = call.operands;
    const inputs = [...call.site.registers!];
    const isTail = call.op === 'tailCall';
    this.pass(values, inputs);
    let template = syntax.indirectCall(isTail);
    if (callee.op === 'address' && callee.value === 0n) {
      template = syntax.call(callee.symbol, expander.context.isLocal(callee.symbol), isTail);
    } else if (isTail) {
      expander.copyInto(syntax.tailCallRegister, callee);
      inputs.unshift(syntax.tailCallRegister);
    } else inputs.unshift(expander.registerOf(callee));
    const outputs = (this.results.get(call) ?? []).map((result) => result.index);
    // The template's `%0` is the first input, which follows the outputs.
    template = template.replace('%0', `%${outputs.length}`);
    expander.emit(new MachineInstruction(isTail ? 'tailCall' : 'call', template, outputs, inputs));
    this.receive(call);
  }
}

/** Machine code over virtual registers, for a function that the passes have fully lowered. */
export function selectInstructions(output: MachineFunction, context: PassContext): void {
  const { source, target } = output;
  splitEdgesIntoPhis(source);
  const forest = loopsWithPreheaders(source);
  const matching = new SelectionContext(context.module, source, target);
  new Selector(output, new Expander(output, context.rules, matching)).run(forest);
}
