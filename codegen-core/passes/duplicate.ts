import { Emitter } from '../ir/emitter.js';
import type { Block, IrFunction } from '../ir/function.js';
import {
  addPredecessor,
  incomingValues,
  LayoutChanges,
  phisOf,
  removePredecessor,
  removeUnreachableBlocks,
  replaceIn,
} from '../ir/graph.js';
import type { Instruction, Value } from '../ir/instruction.js';
import { Inserter } from '../ir/rewrite.js';
import { Variables } from '../ir/variables.js';

/** An `asm` may define a label, and a label has one address. */
export function canDuplicate({ instructions, addressLabel }: Block): boolean {
  const isUnique = ({ op, site }: Instruction): boolean =>
    op === 'asm' || op === 'indirectJump' || (op === 'call' && site.returnsTwice === true);
  return addressLabel === undefined && !instructions.some(isUnique);
}

/** Passes what the successors' phis take from a block through `read`. `own` are its instructions. */
function readPhiOperands(
  block: Block,
  own: readonly Instruction[],
  read: (value: Value) => Value,
): void {
  for (const next of block.successors) {
    const phis = next === block ? own.filter(({ op }) => op === 'phi') : phisOf(next);
    const position = phis.length > 0 ? next.predecessors.indexOf(block) : 0;
    for (const { operands } of phis) operands[position] = read(operands[position]);
  }
}

/**
 * Copies blocks for some of their predecessors. Until `finish`, the values that leave those
 * blocks travel in variables, so that it does not matter which copy computed them.
 */
export class Duplication {
  readonly layout = new LayoutChanges<Block>();
  private readonly owner: IrFunction;
  private readonly variables: Variables;

  /** `blocks` are all those that may be copied. */
  constructor(owner: IrFunction, blocks: readonly Block[]) {
    this.owner = owner;
    this.variables = new Variables(owner);
    this.expose(blocks);
  }

  /** The edges from `sources` then lead to the copy, which the caller lays out. */
  copy(block: Block, sources: readonly Block[]): Block {
    const { owner } = this;
    const emitter = new Emitter(owner, owner.newBlock());
    const copy = emitter.block;
    const copies = new Map<Value, Value>();
    const translate = (value: Value): Value => copies.get(value) ?? value;
    const incoming = sources.map((source) => incomingValues(block, source));
    block.instructions.forEach((original, index) => {
      const operands =
        original.op === 'phi'
          ? incoming.map((values) => values[index])
          : original.operands.map(translate);
      copies.set(original, emitter.append(owner.copyInstruction(original, operands)));
    });
    copy.successors = block.successors.slice();
    for (const next of copy.successors)
      addPredecessor(next, copy, incomingValues(next, block).map(translate));
    for (const source of sources) {
      removePredecessor(block, source);
      replaceIn(source.successors, block, copy);
      copy.predecessors.push(source);
    }
    return copy;
  }

  finish(): void {
    this.layout.applyTo(this.owner);
    removeUnreachableBlocks(this.owner);
    this.variables.resolve();
  }

  private expose(blocks: readonly Block[]): void {
    const { owner, variables } = this;
    const isCopied = new Uint8Array(owner.blockCount);
    for (const { id } of blocks) isCopied[id] = 1;
    const exposed = new Map<Value, number>();
    const emitter = new Emitter(owner, owner.entry);
    const leaves = ({ block }: Value): boolean =>
      block !== undefined && block !== emitter.block && isCopied[block.id] === 1;
    const read = (value: Value): Value => {
      if (!leaves(value)) return value;
      if (!exposed.has(value)) exposed.set(value, variables.create(value.type));
      return variables.get(emitter, exposed.get(value)!);
    };
    for (const block of owner.blocks) {
      const { instructions, terminator } = block;
      emitter.block = block;
      block.instructions = [];
      for (const user of instructions) {
        if (user === terminator) readPhiOperands(block, instructions, read);
        if (user.op !== 'phi' && user.operands.some(leaves))
          user.operands = user.operands.map(read);
        block.instructions.push(user);
      }
    }
    for (const [value, variable] of exposed) {
      variables.set(new Inserter(owner, value.block!), variable, value);
    }
  }
}
