import type { Block, IrFunction } from '../../ir/function.js';
import { keepOnlySuccessor } from '../../ir/graph.js';
import { type LoopForest, mayHaveLoops } from '../../ir/loops.js';
import { loopsWithPreheaders } from '../../ir/preheaders.js';
import { bitsOf } from '../../ir/types.js';
import { holds } from '../analysis/evaluate.js';
import { sizeOfBlocks } from '../analysis/size.js';
import { canDuplicate, Duplication } from '../duplicate.js';
import type { PassContext } from '../pass.js';
import { type CountedLoop, countedLoops } from './counters.js';

const MAXIMUM_ITERATIONS = 16;
/** The counter's step and test, and what is computed from it, fold away in each copy. */
const FOLDED_SIZE = 3.5;

function iterationsOf({ test }: CountedLoop): number | undefined {
  if (test?.bound.op !== 'const' || test.counter.start.op !== 'const') return undefined;
  const { start, step, phi } = test.counter;
  for (let count = 1; count <= MAXIMUM_ITERATIONS; count++) {
    const steps = BigInt(test.tested === phi ? count - 1 : count);
    const value = BigInt.asIntN(bitsOf(phi.type), start.value + steps * step);
    if (!holds(test.op, value, test.bound.value)) return count;
  }
  return undefined;
}

function isPlain({ loop }: CountedLoop, forest: LoopForest<Block>): boolean {
  const goesForward = (block: Block): boolean =>
    block.successors.every(
      (next) =>
        next === loop.header ||
        !forest.contains(loop, next) ||
        !forest.dominators.isRetreating(block, next),
    );
  return loop.blocks.every((block) => canDuplicate(block) && goesForward(block));
}

/** Copies all iterations but the last in front of the loop, which then no longer repeats. */
function unroll(
  { loop, preheader, latch }: CountedLoop,
  count: number,
  duplication: Duplication,
): void {
  const { header, blocks } = loop;
  let entry = preheader;
  for (let iteration = 1; iteration < count; iteration++) {
    const copies = new Map<Block, Block>();
    for (const block of blocks) {
      const made = [...copies.values()];
      const sources =
        block === header ? [entry] : block.predecessors.filter((from) => made.includes(from));
      copies.set(block, duplication.copy(block, sources));
      duplication.layout.placeBefore(header, copies.get(block)!);
    }
    entry = copies.get(latch)!;
    keepOnlySuccessor(entry, header);
  }
  keepOnlySuccessor(
    latch,
    latch.successors.find((next) => next !== header)!,
  );
}

/** Replaces a small loop that runs a known few times by its iterations. */
export function unrollLoops(owner: IrFunction, { parameters }: PassContext): boolean {
  if (!mayHaveLoops(owner)) return false;
  const forest = loopsWithPreheaders(owner);
  const limit = parameters['max-completely-peeled-insns'];
  const chosen = countedLoops(owner, forest).flatMap((counted) => {
    const count = iterationsOf(counted);
    if (!count || !isPlain(counted, forest)) return [];
    const size = Math.max(sizeOfBlocks(counted.loop.blocks) - FOLDED_SIZE, 1);
    return count === 1 || size * count <= limit ? [{ counted, count }] : [];
  });
  if (chosen.length === 0) return false;
  const duplication = new Duplication(
    owner,
    chosen.flatMap(({ counted }) => counted.loop.blocks),
  );
  for (const { counted, count } of chosen) unroll(counted, count, duplication);
  duplication.finish();
  return true;
}
