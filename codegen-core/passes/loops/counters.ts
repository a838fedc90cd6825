import type { Block, IrFunction } from '../../ir/function.js';
import { phisOf } from '../../ir/graph.js';
import type { Instruction, Value } from '../../ir/instruction.js';
import type { IntegerComparison } from '../../ir/opcodes.js';
import type { Loop, LoopForest } from '../../ir/loops.js';
import { comparisonOf, mirrored } from '../analysis/conditions.js';
import { isInvariant } from './hoist.js';

/** A phi that each iteration moves by a constant. */
export interface Counter {
  readonly phi: Instruction;
  readonly start: Value;
  readonly next: Instruction;
  readonly step: bigint;
}

/** The loop repeats while `tested op bound`, where `tested` is the counter's phi or its next value. */
export interface ExitTest {
  readonly counter: Counter;
  readonly tested: Value;
  readonly op: IntegerComparison;
  readonly bound: Value;
}

/** A loop with one way in, one way back, and counters. */
export interface CountedLoop {
  readonly loop: Loop<Block>;
  readonly preheader: Block;
  readonly latch: Block;
  readonly counters: readonly Counter[];
  /** The latch's branch, if it tests a counter. */
  readonly test: ExitTest | undefined;
}

function findTest(
  owner: IrFunction,
  loop: Loop<Block>,
  counters: readonly Counter[],
  forest: LoopForest<Block>,
): ExitTest | undefined {
  const { terminator, successors } = loop.latches[0];
  if (terminator.op !== 'branch' || successors.every((next) => forest.contains(loop, next)))
    return undefined;
  const repeats = comparisonOf(owner, terminator.operands[0], successors[0] === loop.header);
  for (const { op, left, right } of [repeats, mirrored(repeats)]) {
    const counter = counters.find(({ phi, next }) => left === phi || left === next);
    if (counter && isInvariant(right, loop, forest))
      return { counter, tested: left, op, bound: right };
  }
  return undefined;
}

/** Inner loops first. */
export function countedLoops(owner: IrFunction, forest: LoopForest<Block>): CountedLoop[] {
  return forest.loops.flatMap((loop) => {
    const { header, latches } = loop;
    const preheader = forest.preheaderOf(loop);
    if (!preheader || latches.length !== 1) return [];
    const entry = header.predecessors.indexOf(preheader);
    const counters = phisOf(header).flatMap((phi) => {
      const [start, next] = [phi.operands[entry], phi.operands[1 - entry]];
      const [base, step] = next.operands;
      const isCounter =
        next.op === 'add' && base === phi && step.op === 'const' && phi.type !== 'i128';
      return isCounter && start.op !== 'undefined' ? [{ phi, start, next, step: step.value }] : [];
    });
    if (counters.length === 0) return [];
    return [
      {
        loop,
        preheader,
        latch: latches[0],
        counters,
        test: findTest(owner, loop, counters, forest),
      },
    ];
  });
}
