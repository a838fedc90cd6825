/** Which loops have the form that the vectorizer works on. */
import type { Block, IrFunction } from '../../ir/function.js';
import { insertBeforeTerminator, LayoutChanges, splitEdge } from '../../ir/graph.js';
import type { Value } from '../../ir/instruction.js';
import type { Loop, LoopForest } from '../../ir/loops.js';
import { sizeOfBlocks } from '../analysis/size.js';

/** An innermost loop that is left only at its end. */
export interface Candidate {
  readonly preheader: Block;
  /** Each after its predecessors: the header is the first, and the latch the last. */
  readonly blocks: readonly Block[];
  /** Follows the latch alone. Its phis are the only uses of the loop's values outside it. */
  readonly exit: Block;
}

/** Each block's condition is worked out from the branches above it, which is quadratic. */
const MAXIMUM_BLOCKS = 48;
const MAXIMUM_SIZE = 600;

export function innermostLoops(forest: LoopForest<Block>): Loop<Block>[] {
  const outer = new Set(forest.loops.map(({ parent }) => parent));
  return forest.loops.filter((loop) => !outer.has(loop)).reverse();
}

/** Why the loop is no candidate, if it is none. */
export function faultInForm(loop: Loop<Block>, forest: LoopForest<Block>): string | undefined {
  const { header, latches, blocks } = loop;
  if (blocks.length > MAXIMUM_BLOCKS || sizeOfBlocks(blocks, MAXIMUM_SIZE) > MAXIMUM_SIZE)
    return 'the loop is too large';
  const leaving = blocks.filter(({ successors }) =>
    successors.some((next) => !forest.contains(loop, next)),
  );
  if (leaving.length === 0) return 'the loop never ends';
  if (leaving.length > 1) return 'the loop has more than one exit';
  if (!latches.includes(leaving[0])) return 'the loop is left in the middle of an iteration';
  const goesBack = (from: Block): boolean =>
    from.successors.some(
      (to) =>
        to !== header && forest.contains(loop, to) && forest.dominators.isRetreating(from, to),
    );
  const isPlain =
    latches.length === 1 &&
    latches[0].terminator.op === 'branch' &&
    forest.preheaderOf(loop) !== undefined &&
    !blocks.some(goesBack);
  return isPlain ? undefined : 'the control flow in the loop is too complicated';
}

/** Gives each loop its `exit`, so that another version of the loop can join it there. */
export function closeLoops(
  owner: IrFunction,
  loops: readonly Loop<Block>[],
  forest: LoopForest<Block>,
): Candidate[] {
  const layout = new LayoutChanges<Block>();
  const exitOf = new Map<Block | undefined, Block>();
  const candidates = loops.map((loop) => {
    const [latch] = loop.latches;
    const exit = splitEdge(
      owner,
      latch,
      latch.successors.find((next) => next !== loop.header)!,
    );
    layout.placeAfter(latch, exit);
    for (const block of loop.blocks) exitOf.set(block, exit);
    return { preheader: forest.dominators.parent(loop.header), blocks: loop.blocks, exit };
  });
  const phis = new Map<Value, Value>();
  const seenFrom = (user: Block, value: Value): Value => {
    const exit = exitOf.get(value.block);
    if (!exit || exit === exitOf.get(user)) return value;
    if (!phis.has(value))
      phis.set(
        value,
        insertBeforeTerminator(exit, owner.newInstruction('phi', value.type, [value])),
      );
    return phis.get(value)!;
  };
  for (const block of owner.blocks) {
    for (const user of block.instructions)
      user.operands = user.operands.map((operand) => seenFrom(block, operand));
  }
  layout.applyTo(owner);
  return candidates;
}
