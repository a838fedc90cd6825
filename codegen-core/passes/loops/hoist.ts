import { isFixedAccess } from '../../ir/fixed-vectors.js';
import { estimateFrequencies } from '../../ir/frequency.js';
import type { Block, IrFunction } from '../../ir/function.js';
import { insertBeforeTerminator, keepInstructions } from '../../ir/graph.js';
import type { Instruction, Value } from '../../ir/instruction.js';
import { type Loop, type LoopForest, mayHaveLoops } from '../../ir/loops.js';
import { loopsWithPreheaders } from '../../ir/preheaders.js';
import { isCheck, isDivision, isPure } from '../../ir/traits.js';
import { isVector } from '../../ir/vector-types.js';
import { Aliases, extentOf, isVolatile, type Writes, writesOf } from '../analysis/aliases.js';
import { Restrictions } from '../analysis/restrictions.js';
import type { PassContext } from '../pass.js';

export function isInvariant(
  { block }: Value,
  loop: Loop<Block>,
  forest: LoopForest<Block>,
): boolean {
  return !block || !forest.contains(loop, block);
}

/** Whether the block runs at least once whenever the loop is entered, calls aside. */
export function alwaysRuns(block: Block, loop: Loop<Block>, forest: LoopForest<Block>): boolean {
  const isEnd = (next: Block): boolean => next === loop.header || !forest.contains(loop, next);
  return loop.blocks.every(
    (other) => !other.successors.some(isEnd) || forest.dominators.dominates(block, other),
  );
}

/** Computes before a loop what is the same in all its iterations. */
export function hoistInvariants(owner: IrFunction, context: PassContext): boolean {
  if (!mayHaveLoops(owner)) return false;
  const forest = loopsWithPreheaders(owner);
  const frequencies = estimateFrequencies(forest, owner.blockCount);
  const aliases = new Aliases(owner, context.module, new Restrictions(owner));
  let changed = false;
  for (const loop of forest.loops) {
    const preheader = forest.preheaderOf(loop);
    if (!preheader) continue;
    let writes: Writes | undefined;
    const isSure = new Map<Block, boolean>();
    const mayTrapAnyway = (block: Block): boolean => {
      if (!isSure.has(block)) isSure.set(block, alwaysRuns(block, loop, forest));
      return isSure.get(block)! && !(writes ??= writesOf(loop.blocks)).isOpaque;
    };
    const canMove = (instruction: Instruction): boolean => {
      const { op, operands, block } = instruction;
      const isLoad = op === 'load' || (op === 'vectorLoad' && isFixedAccess(instruction));
      if (!isLoad && !isPure(instruction) && !isCheck(instruction)) return false;
      if (!operands.every((operand) => isInvariant(operand, loop, forest))) return false;
      if (isCheck(instruction)) return mayTrapAnyway(block!);
      // No vector register survives a call.
      if (isVector(instruction.type) && (writes ??= writesOf(loop.blocks)).isOpaque) return false;
      if (!isLoad) return !isDivision(op) || mayTrapAnyway(block!);
      const extent = extentOf(instruction);
      if (isVolatile(instruction) || aliases.mayChange(extent, (writes ??= writesOf(loop.blocks))))
        return false;
      return aliases.isWithinObject(extent) || mayTrapAnyway(block!);
    };
    for (const block of loop.blocks) {
      if (forest.loopOf(block) !== loop || frequencies[block.id] <= frequencies[preheader.id])
        continue;
      const stays = (instruction: Instruction): boolean =>
        !canMove(instruction) || !insertBeforeTerminator(preheader, instruction);
      if (keepInstructions(block, stays)) changed = true;
    }
  }
  return changed;
}
