import type { Block, IrFunction } from './function.js';
import type { Instruction, Value } from './instruction.js';

/** What the analyses need of a block, so that they serve machine code too. */
export interface GraphNode<Node> {
  readonly id: number;
  readonly predecessors: readonly Node[];
  readonly successors: readonly Node[];
}

export interface Graph<Node> {
  readonly blocks: readonly Node[];
  readonly blockCount: number;
}

/** The reachable blocks, each before its successors but for back edges. */
export function reversePostorder<Node extends GraphNode<Node>>(graph: Graph<Node>): Node[] {
  const order: Node[] = [];
  const remaining = new Int32Array(graph.blockCount).fill(-1);
  const path = [graph.blocks[0]];
  remaining[path[0].id] = path[0].successors.length;
  while (path.length > 0) {
    const block = path[path.length - 1];
    if (remaining[block.id] === 0) {
      order.push(block);
      path.pop();
      continue;
    }
    const successor = block.successors[--remaining[block.id]];
    if (remaining[successor.id] >= 0) continue;
    remaining[successor.id] = successor.successors.length;
    path.push(successor);
  }
  return order.reverse();
}

export function phisOf(block: Block): Instruction[] {
  let count = 0;
  while (block.instructions[count]?.op === 'phi') count++;
  return block.instructions.slice(0, count);
}

/** What each phi of `block` takes from `predecessor`. */
export function incomingValues(block: Block, predecessor: Block): Value[] {
  const phis = phisOf(block);
  const index = phis.length > 0 ? block.predecessors.indexOf(predecessor) : 0;
  return phis.map((phi) => phi.operands[index]);
}

/** The caller updates the predecessor's side of the edge. `values` has one for each phi. */
export function addPredecessor(block: Block, predecessor: Block, values: readonly Value[]): void {
  block.predecessors.push(predecessor);
  values.forEach((value, index) => block.instructions[index].operands.push(value));
}

export function removePredecessor(block: Block, predecessor: Block): void {
  const index = block.predecessors.lastIndexOf(predecessor);
  block.predecessors.splice(index, 1);
  for (const phi of phisOf(block)) phi.operands.splice(index, 1);
}

export function replaceIn<Item>(items: Item[], from: Item, to: Item): void {
  items[items.indexOf(from)] = to;
}

/** Gives `to` the outgoing edges that were `from`'s. */
export function moveSuccessors(from: Block, to: Block, successors = from.successors): void {
  to.successors = successors;
  for (const successor of successors) replaceIn(successor.predecessors, from, to);
}

/** Turns the terminator into a jump to one of its successors. */
export function keepOnlySuccessor(block: Block, kept: Block): void {
  for (const successor of block.successors) {
    if (successor !== kept) removePredecessor(successor, block);
  }
  block.successors = [kept];
  block.terminator.become('jump', []);
}

export function insertBeforeTerminator(block: Block, instruction: Instruction): Instruction {
  instruction.block = block;
  block.instructions.splice(-1, 0, instruction);
  return instruction;
}

/** A block that holds just a jump. The caller sets up its edges and lays it out. */
export function newJumpBlock(owner: IrFunction): Block {
  const block = owner.newBlock();
  const jump = owner.newInstruction('jump', 'void', []);
  jump.block = block;
  block.instructions.push(jump);
  return block;
}

/** Puts a new block on an edge. The caller lays it out. */
export function splitEdge(owner: IrFunction, from: Block, to: Block): Block {
  const middle = newJumpBlock(owner);
  middle.predecessors = [from];
  middle.successors = [to];
  replaceIn(from.successors, to, middle);
  replaceIn(to.predecessors, from, middle);
  return middle;
}

/** Collects new blocks and their places, to lay them all out in one sweep. */
export class LayoutChanges<Node> {
  private readonly before = new Map<Node, Node[]>();
  private readonly after = new Map<Node, Node[]>();

  placeBefore(anchor: Node, block: Node): void {
    if (!this.before.get(anchor)?.push(block)) this.before.set(anchor, [block]);
  }

  placeAfter(anchor: Node, block: Node): void {
    if (!this.after.get(anchor)?.push(block)) this.after.set(anchor, [block]);
  }

  /** Anchors are blocks of the old layout. */
  applyTo(owner: { blocks: Node[] }): void {
    if (this.before.size + this.after.size === 0) return;
    const blocks: Node[] = [];
    for (const block of owner.blocks) {
      this.before.get(block)?.forEach((added) => blocks.push(added));
      blocks.push(block);
      this.after.get(block)?.forEach((added) => blocks.push(added));
    }
    owner.blocks = blocks;
  }
}

export function removeUnreachableBlocks(owner: IrFunction): boolean {
  const order = reversePostorder(owner);
  if (order.length === owner.blocks.length) return false;
  const isReachable = new Uint8Array(owner.blockCount);
  for (const block of order) isReachable[block.id] = 1;
  for (const block of order) {
    const { predecessors } = block;
    if (predecessors.every(({ id }) => isReachable[id])) continue;
    for (const phi of phisOf(block)) {
      phi.operands = phi.operands.filter((_, index) => isReachable[predecessors[index].id]);
    }
    block.predecessors = predecessors.filter(({ id }) => isReachable[id]);
  }
  owner.blocks = owner.blocks.filter(({ id }) => isReachable[id]);
  return true;
}

/** Takes out the instructions that fail a test. Tells whether there were any. */
export function keepInstructions(
  block: Block,
  keeps: (instruction: Instruction) => boolean,
): boolean {
  const { instructions } = block;
  let kept = 0;
  for (let index = 0; index < instructions.length; index++) {
    if (keeps(instructions[index])) instructions[kept++] = instructions[index];
  }
  if (kept === instructions.length) return false;
  instructions.length = kept;
  return true;
}

export function someInstruction(
  owner: IrFunction,
  predicate: (instruction: Instruction) => boolean,
): boolean {
  return owner.blocks.some((block) => block.instructions.some(predicate));
}

/** After `longjmp`, registers hold old values: such a function keeps its variables in memory. */
export function callsReturnsTwice(owner: IrFunction): boolean {
  return someInstruction(owner, (call) => call.op === 'call' && call.site.returnsTwice === true);
}

/** How often each value is an operand, by id. */
export function countUses(owner: IrFunction): Int32Array {
  const counts = new Int32Array(owner.valueCount);
  for (const { instructions } of owner.blocks) {
    for (let position = 0; position < instructions.length; position++) {
      const { operands } = instructions[position];
      for (let index = 0; index < operands.length; index++) counts[operands[index].id]++;
    }
  }
  return counts;
}
