import type { Block, IrFunction } from './function.js';
import { LayoutChanges, newJumpBlock, phisOf, replaceIn } from './graph.js';
import type { LoopForest } from './loops.js';

/** Sends some of a block's incoming edges through a new block, which the caller lays out. */
function gatherEdges(owner: IrFunction, block: Block, sources: readonly Block[]): Block {
  const gathered = newJumpBlock(owner);
  const isSource = block.predecessors.map((predecessor) => sources.includes(predecessor));
  for (const phi of phisOf(block)) {
    const values = phi.operands.filter((_, index) => isSource[index]);
    let joined = values[0];
    if (values.some((value) => value !== joined)) {
      joined = owner.newInstruction('phi', phi.type, values);
      joined.block = gathered;
      gathered.instructions.splice(-1, 0, joined);
    }
    phi.operands = [joined, ...phi.operands.filter((_, index) => !isSource[index])];
  }
  gathered.predecessors = block.predecessors.filter((_, index) => isSource[index]);
  gathered.successors = [block];
  block.predecessors = [gathered, ...block.predecessors.filter((_, index) => !isSource[index])];
  for (const source of sources) replaceIn(source.successors, block, gathered);
  return gathered;
}

/** The loops, after giving each a block of its own that enters it. */
export function loopsWithPreheaders(owner: IrFunction): LoopForest<Block> {
  const forest = owner.forest();
  const lacking = forest.loops.filter((loop) => !forest.preheaderOf(loop));
  if (lacking.length === 0) return forest;
  const layout = new LayoutChanges<Block>();
  for (const { header } of lacking) {
    if (header.addressLabel) continue;
    const entries = header.predecessors.filter(
      (block) => !forest.dominators.dominates(header, block),
    );
    layout.placeBefore(header, gatherEdges(owner, header, entries));
  }
  layout.applyTo(owner);
  return owner.forest();
}
