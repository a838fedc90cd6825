import type { Block, IrFunction } from '../../ir/function.js';
import { LayoutChanges, splitEdge } from '../../ir/graph.js';
import { type Loop, type LoopForest, mayHaveLoops } from '../../ir/loops.js';
import { sizeOfBlocks } from '../analysis/size.js';
import { canDuplicate, Duplication } from '../duplicate.js';
import type { PassContext } from '../pass.js';

function testsFirst(loop: Loop<Block>, forest: LoopForest<Block>): boolean {
  const exits = ({ successors }: Block): boolean =>
    successors.some((next) => !forest.contains(loop, next));
  return loop.header.terminator.op === 'branch' && exits(loop.header) && !loop.latches.every(exits);
}

/** The block after the test becomes the header, so it must not be that of an inner loop too. */
function separateInnerLoops(
  owner: IrFunction,
  rotated: ReadonlySet<Loop<Block>>,
  forest: LoopForest<Block>,
): void {
  const layout = new LayoutChanges<Block>();
  for (const inner of forest.loops) {
    const { parent, header } = inner;
    if (
      parent &&
      rotated.has(parent) &&
      !rotated.has(inner) &&
      header.predecessors.includes(parent.header)
    )
      layout.placeBefore(header, splitEdge(owner, parent.header, header));
  }
  layout.applyTo(owner);
}

/** Repeats a loop's opening test before the loop, so that the loop itself tests at its end. */
export function rotateLoops(owner: IrFunction, { parameters }: PassContext): boolean {
  if (!mayHaveLoops(owner)) return false;
  const forest = owner.forest();
  const limit = parameters['max-loop-header-insns'];
  const loops = forest.loops.filter(
    (loop) =>
      testsFirst(loop, forest) &&
      sizeOfBlocks([loop.header], limit) <= limit &&
      canDuplicate(loop.header),
  );
  if (loops.length === 0) return false;
  separateInnerLoops(owner, new Set(loops), forest);
  const duplication = new Duplication(
    owner,
    loops.map(({ header }) => header),
  );
  // Outer loops first: the copy of an inner header may become a latch of the loop around it.
  for (const { header, latches } of loops.toReversed()) {
    const inside = new Set(latches);
    const entries = header.predecessors.filter((from) => !inside.has(from));
    duplication.layout.placeBefore(header, duplication.copy(header, entries));
  }
  duplication.finish();
  return true;
}
