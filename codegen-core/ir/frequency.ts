import type { Block } from './function.js';
import type { LoopForest } from './loops.js';

/** How often a loop is assumed to repeat. */
const TRIP_COUNT = 8;
const UNLIKELY_WEIGHT = 1 / 32;
const EARLY_RETURN_WEIGHT = 1 / 2;
const LOOP_ENTRY_WEIGHT = 2;
/** Keeps the end of a long chain of tests from counting for nothing. */
const MINIMUM = 1 / 1024;

function isDeadEnd({ terminator }: Block): boolean {
  return terminator.op === 'unreachable' || terminator.op === 'trap';
}

/** How likely a successor is beside its peers, by the heuristics of Ball and Larus. */
function weightOf(block: Block, successor: Block, forest: LoopForest<Block>): number {
  if (isDeadEnd(successor)) return UNLIKELY_WEIGHT;
  const loop = forest.loopOf(block);
  if (loop && !forest.contains(loop, successor)) return 1 / (TRIP_COUNT - 1);
  const { terminator, successors } = successor;
  const next = terminator.op === 'jump' ? successors[0] : successor;
  if (forest.depthOf(next) > forest.depthOf(block)) return LOOP_ENTRY_WEIGHT;
  return terminator.op === 'return' && successor.instructions.length === 1
    ? EARLY_RETURN_WEIGHT
    : 1;
}

/** For each successor, the estimated chance that control goes there. */
export function edgeChances(block: Block, forest: LoopForest<Block>): number[] {
  if (block.successors.length === 1) return [1];
  const likely = block.terminator.op === 'branch' ? block.terminator.likely : undefined;
  const weights = block.successors.map((successor, index) =>
    likely === (index === 1) ? UNLIKELY_WEIGHT : weightOf(block, successor, forest),
  );
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return weights.map((weight) => weight / total);
}

/** By block id, how often each block runs for one call, estimated from the graph's shape. */
export function estimateFrequencies(forest: LoopForest<Block>, blockCount: number): Float64Array {
  const frequencies = new Float64Array(blockCount);
  const order = forest.dominators.reversePostorder;
  frequencies[order[0].id] = 1;
  for (const block of order) {
    const repeats = forest.loopOf(block)?.header === block ? TRIP_COUNT : 1;
    const frequency = Math.min(Math.max(frequencies[block.id], MINIMUM) * repeats, 1e12);
    frequencies[block.id] = frequency;
    edgeChances(block, forest).forEach((chance, index) => {
      const successor = block.successors[index];
      if (forest.dominators.isRetreating(block, successor)) return;
      frequencies[successor.id] += frequency * chance;
    });
  }
  return frequencies;
}
