import type { Block, IrFunction } from '../../ir/function.js';
import { keepOnlySuccessor } from '../../ir/graph.js';
import type { Value } from '../../ir/instruction.js';
import { isPure } from '../../ir/traits.js';
import { comparisonOf, Conditions } from '../analysis/conditions.js';
import { evaluate, takenSuccessor } from '../analysis/evaluate.js';
import { sizeOfBlocks } from '../analysis/size.js';
import { canDuplicate, Duplication } from '../duplicate.js';
import type { PassContext } from '../pass.js';
import { removeDeadCode } from './dead-code.js';
import { simplifyGraph } from './simplify-graph.js';

/** One round may uncover the next, as in a chain of inlined predicates. */
const ROUNDS = 3;
/** What the test and the branch add to a block's size. The copies have neither. */
const TEST_SIZE = 1.5;

/** For each successor of a block, the predecessors from which control is sure to go there. */
type Threads = Map<Block, Block[]>;

/** The index of the successor that `block` takes when it is entered by an edge, if that is known. */
function outcomeFrom(
  owner: IrFunction,
  block: Block,
  edge: number,
  conditions: Conditions,
): number | undefined {
  const translate = (value: Value): Value => {
    if (value.block !== block) return value;
    if (value.op === 'phi') return value.operands[edge];
    return (isPure(value) && evaluate(owner, value, value.operands.map(translate))) || value;
  };
  const { terminator } = block;
  const taken = takenSuccessor(terminator, translate(terminator.operands[0]));
  if (taken !== undefined || terminator.op !== 'branch') return taken;
  const { op, left, right } = comparisonOf(owner, terminator.operands[0]);
  const question = { op, left: translate(left), right: translate(right) };
  const answer = conditions.decide(question, block.predecessors[edge], block);
  return answer === undefined ? undefined : Number(!answer);
}

function findThreads(owner: IrFunction, limit: number): Map<Block, Threads> {
  const dominators = owner.forest().dominators;
  const conditions = new Conditions(owner, dominators);
  const chosen = new Map<Block, Threads>();
  for (const block of dominators.reversePostorder) {
    const { predecessors, successors, terminator } = block;
    if (predecessors.length < 2 || (terminator.op !== 'branch' && terminator.op !== 'switch'))
      continue;
    // A way around a loop's header would give the loop a second entry.
    if (predecessors.some((from) => dominators.isRetreating(from, block) || chosen.has(from)))
      continue;
    const overhead = terminator.op === 'branch' ? TEST_SIZE : terminator.cases.length + 2;
    if (sizeOfBlocks([block], limit + overhead) > limit + overhead || !canDuplicate(block))
      continue;
    const threads: Threads = new Map();
    predecessors.forEach((from, edge) => {
      const outcome = outcomeFrom(owner, block, edge, conditions);
      if (outcome === undefined) return;
      if (!threads.get(successors[outcome])?.push(from)) threads.set(successors[outcome], [from]);
    });
    if (threads.size > 0) chosen.set(block, threads);
  }
  return chosen;
}

/** Where the way into a block decides the branch at its end, goes straight on through a copy. */
export function threadJumps(owner: IrFunction, { parameters }: PassContext): boolean {
  for (let round = 0; round < ROUNDS; round++) {
    const chosen = findThreads(owner, parameters['max-jump-thread-duplication-stmts']);
    if (chosen.size === 0) return round > 0;
    const duplication = new Duplication(owner, [...chosen.keys()]);
    for (const [block, threads] of chosen) {
      for (const [successor, sources] of threads) {
        const copy = duplication.copy(block, sources);
        keepOnlySuccessor(copy, successor);
        duplication.layout.placeBefore(block, copy);
      }
    }
    duplication.finish();
    removeDeadCode(owner);
    simplifyGraph(owner);
  }
  return true;
}
