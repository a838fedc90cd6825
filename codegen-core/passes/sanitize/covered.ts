import type { Block, IrFunction } from '../../ir/function.js';
import type { Instruction } from '../../ir/instruction.js';
import type { LoopForest } from '../../ir/loops.js';
import { isCheck } from '../../ir/traits.js';
import { addWrites, contains, type Extent, writesOf } from '../analysis/aliases.js';
import { checkedExtent, removeAll } from './checks.js';

/** How many checked places are remembered at once. */
const CAPACITY = 64;

function covers(checked: readonly Extent[], extent: Extent): boolean {
  return checked.some((other) => contains(other, extent));
}

/** What every way into the block has checked. */
function checkedBefore(
  block: Block,
  forest: LoopForest<Block>,
  atEnd: ReadonlyMap<Block, readonly Extent[]>,
): Extent[] {
  const loop = forest.loopOf(block);
  const latches = new Set(loop?.header === block ? loop.latches : []);
  const [first = [], ...others] = block.predecessors
    .filter((predecessor) => !latches.has(predecessor))
    .map((predecessor) => atEnd.get(predecessor) ?? []);
  const common = first.filter((extent) => others.every((checked) => covers(checked, extent)));
  return common.length > 0 && latches.size > 0 && writesOf(loop!.blocks).isOpaque ? [] : common;
}

/**
 * Removes a check of bytes that every path has checked since the last thing that could free them:
 * a call, the end of a scope, or an atomic operation, after which another thread may.
 */
export function removeCoveredChecks(owner: IrFunction): boolean {
  const forest = owner.forest();
  const atEnd = new Map<Block, Extent[]>();
  const covered = new Set<Instruction>();
  for (const block of forest.dominators.reversePostorder) {
    const checked = checkedBefore(block, forest, atEnd);
    for (const instruction of block.instructions) {
      if (addWrites(instruction, { extents: [], isOpaque: false }).isOpaque) checked.length = 0;
      const extent = isCheck(instruction) && checkedExtent(instruction);
      if (!extent) continue;
      if (covers(checked, extent)) covered.add(instruction);
      else if (checked.push(extent) > CAPACITY) checked.shift();
    }
    atEnd.set(block, checked);
  }
  return removeAll(owner, covered);
}
