import type { Block, IrFunction } from '../../ir/function.js';
import { keepOnlySuccessor } from '../../ir/graph.js';
import type { Value } from '../../ir/instruction.js';
import { type LoopForest, mayHaveLoops } from '../../ir/loops.js';
import { loopsWithPreheaders } from '../../ir/preheaders.js';
import { bitsOf } from '../../ir/types.js';
import { holds } from '../analysis/evaluate.js';
import { sizeOfBlocks } from '../analysis/size.js';
import { canDuplicate, Duplication } from '../duplicate.js';
import type { PassContext } from '../pass.js';
import { type CountedLoop, countedLoops } from './counters.js';
import { reportLoop } from './remarks.js';

const MAXIMUM_ITERATIONS = 16;
/** The counter's step and test, and what is computed from it, fold away in each copy. */
const FOLDED_SIZE = 3.5;
/** From this many iterations on, vectors may do better than copies. */
const VECTOR_ITERATIONS = 4;
/** What it is worth to make the loop around a short one, as over a pixel's colors, the innermost. */
const NESTED_SIZE = 100;

interface Unrolling {
  readonly counted: CountedLoop;
  readonly count: number;
}

/** Rotating the loop around this one leaves a phi that has the same value on both edges. */
function settled(value: Value): Value {
  const [first] = value.operands;
  return value.op === 'phi' && value.operands.every((other) => other === first) ? first : value;
}

function iterationsOf({ test }: CountedLoop): number | undefined {
  if (test?.bound.op !== 'const') return undefined;
  const { step, phi } = test.counter;
  const start = settled(test.counter.start);
  if (start.op !== 'const') return undefined;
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

/**
 * Unrolling does more for a loop over a local array, whose elements then become scalars, and for a
 * short one within another loop, which then becomes the one to vectorize.
 */
function suitsVectors({ counted: { loop }, count }: Unrolling): boolean {
  const instructions = loop.blocks.flatMap((block) => block.instructions);
  return (
    count >= (loop.parent ? 2 : 1) * VECTOR_ITERATIONS &&
    instructions.some(({ op }) => op === 'load' || op === 'store') &&
    !instructions.some(({ op, operands }) => op === 'call' || operands.some(isSlot))
  );
}

function isSlot({ op }: Value): boolean {
  return op === 'slot';
}

function sizeLimit({ loop }: CountedLoop, count: number, context: PassContext): number {
  const limit = context.parameters['max-completely-peeled-insns'];
  const freesParent = context.target.vectors && loop.parent && count <= VECTOR_ITERATIONS;
  return freesParent && !context.prefersSize ? Math.max(limit, NESTED_SIZE) : limit;
}

function findUnrollings(owner: IrFunction, context: PassContext): Unrolling[] {
  if (!mayHaveLoops(owner)) return [];
  const forest = loopsWithPreheaders(owner);
  return countedLoops(owner, forest).flatMap((counted) => {
    const count = iterationsOf(counted);
    if (!count || !isPlain(counted, forest)) return [];
    const size = Math.max(sizeOfBlocks(counted.loop.blocks) - FOLDED_SIZE, 1);
    return count === 1 || size * count <= sizeLimit(counted, count, context)
      ? [{ counted, count }]
      : [];
  });
}

function unrollAll(owner: IrFunction, chosen: readonly Unrolling[]): boolean {
  if (chosen.length === 0) return false;
  const duplication = new Duplication(
    owner,
    chosen.flatMap(({ counted }) => counted.loop.blocks),
  );
  for (const { counted, count } of chosen) unroll(counted, count, duplication);
  duplication.finish();
  return true;
}

/** Replaces a small loop that runs a known few times by its iterations, or leaves it to vectors. */
export function unrollLoops(owner: IrFunction, context: PassContext): boolean {
  const found = findUnrollings(owner, context);
  if (!context.target.vectors) return unrollAll(owner, found);
  const chosen = found.filter((one) => !suitsVectors(one));
  for (const { counted } of chosen.filter(({ count }) => count > 1))
    reportLoop(counted.latch, 'the loop is unrolled completely', context);
  return unrollAll(owner, chosen);
}

/** For the loops that were left to the vectorizer, and that it has left too. */
export function unrollScalarLoops(owner: IrFunction, context: PassContext): boolean {
  return unrollAll(owner, findUnrollings(owner, context));
}
