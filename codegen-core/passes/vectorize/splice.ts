import { Emitter } from '../../ir/emitter.js';
import type { Block, IrFunction } from '../../ir/function.js';
import { type LayoutChanges, newJumpBlock, phisOf, replaceIn } from '../../ir/graph.js';
import type { Candidate } from './candidates.js';
import type { VectorLoop } from './generate.js';

/**
 * Puts a vector loop in front of its scalar loop, which stays for when a condition fails, and else
 * can no longer be reached.
 */
export function splice(
  owner: IrFunction,
  { preheader, blocks, exit }: Candidate,
  setup: Block,
  vector: VectorLoop,
  layout: LayoutChanges<Block>,
): void {
  const [header] = blocks;
  const fallback = newJumpBlock(owner);
  fallback.successors = [header];
  replaceIn(header.predecessors, preheader, fallback);
  preheader.successors = [setup];
  setup.predecessors = [preheader];

  const emitter = new Emitter(owner, setup);
  emitter.location = blocks.at(-1)!.terminator.location;
  emitter.terminate('jump', [], [vector.test]);
  emitter.block = vector.test;
  const passed = vector.conditions.map((condition) => {
    const next = owner.newBlock();
    emitter.terminate('branch', [condition], [next, fallback], true);
    return (emitter.block = next);
  });
  emitter.terminate('jump', [], [vector.before]);

  emitter.block = vector.after.at(-1)!;
  emitter.terminate('jump', [], [exit]);
  phisOf(exit).forEach((phi, index) => phi.operands.push(vector.results[index]));
  const { test, before, loop, after } = vector;
  for (const block of [setup, test, ...passed, before, loop, ...after, fallback])
    layout.placeAfter(preheader, block);
}
