import type { Block, IrFunction } from '../../ir/function.js';
import { LayoutChanges, removeUnreachableBlocks } from '../../ir/graph.js';
import { mayHaveLoops } from '../../ir/loops.js';
import { loopsWithPreheaders } from '../../ir/preheaders.js';
import type { VectorUnit } from '../../targets/vector-unit.js';
import { Aliases } from '../analysis/aliases.js';
import { Restrictions } from '../analysis/restrictions.js';
import { reportLoop } from '../loops/remarks.js';
import type { PassContext } from '../pass.js';
import { type Candidate, closeLoops, faultInForm, innermostLoops } from './candidates.js';
import { chooseLoop } from './choose.js';
import type { VectorLoop } from './generate.js';
import { Missed } from './missed.js';
import { type FunctionFacts, planLoop } from './plan.js';
import { splice } from './splice.js';

interface Success {
  readonly candidate: Candidate;
  readonly setup: Block;
  readonly vector: VectorLoop;
}

function faultInFunction({ attributes }: IrFunction, { target }: PassContext): string | undefined {
  if (!target.vectors) return 'the target has no vector instructions';
  if (attributes.isSanitized) return 'the function is instrumented by a sanitizer';
  return attributes.staysScalar ? "the function's attributes forbid it" : undefined;
}

function attempt(candidate: Candidate, facts: FunctionFacts, unit: VectorUnit): Success[] {
  const { context } = facts;
  const latch = candidate.blocks.at(-1)!;
  const weighsCost =
    context.isOn('vect-cost-model', true) && !context.isOn('vect-cost-model=unlimited');
  try {
    const plan = planLoop(candidate, facts);
    const vector = chooseLoop(plan, unit, weighsCost);
    reportLoop(latch, undefined, context);
    return [{ candidate, setup: plan.body.setup.block, vector }];
  } catch (error) {
    if (!(error instanceof Missed)) throw error;
    reportLoop(latch, error.message, context);
    return [];
  }
}

/** Replaces innermost loops by loops over partial vectors, which need no scalar tail. */
export function vectorizeLoops(owner: IrFunction, context: PassContext): boolean {
  if (!mayHaveLoops(owner)) return false;
  const general = faultInFunction(owner, context);
  const forest = general ? owner.forest() : loopsWithPreheaders(owner);
  const loops = innermostLoops(forest).filter((loop) => {
    const fault = general ?? faultInForm(loop, forest);
    if (fault) reportLoop(loop.latches.at(-1)!, fault, context);
    return !fault;
  });
  if (loops.length === 0) return false;
  const candidates = closeLoops(owner, loops, forest);
  const { dominators } = owner.forest();
  const facts = {
    owner,
    dominators,
    aliases: new Aliases(owner, context.module, new Restrictions(owner)),
    context,
  };
  // The facts are of the graph as it is, so nothing changes until every loop has been tried.
  const successes = candidates.flatMap((one) => attempt(one, facts, context.target.vectors!));
  const layout = new LayoutChanges<Block>();
  for (const { candidate, setup, vector } of successes)
    splice(owner, candidate, setup, vector, layout);
  layout.applyTo(owner);
  removeUnreachableBlocks(owner);
  return true;
}
