import { SelectionContext } from '../../backend/selection/context.js';
import type { Block, IrFunction } from '../../ir/function.js';
import {
  incomingValues,
  insertBeforeTerminator,
  keepOnlySuccessor,
  phisOf,
  removeUnreachableBlocks,
} from '../../ir/graph.js';
import type { Instruction } from '../../ir/instruction.js';
import { Inserter } from '../../ir/rewrite.js';
import { isDivision, isPure } from '../../ir/traits.js';
import { isFloat } from '../../ir/types.js';
import type { PassContext } from '../pass.js';
import { isArithmeticChoice } from '../simplify/comparisons.js';

/** A branch whose two ways meet again. A way without a block of its own is the branching block. */
interface Diamond {
  readonly ways: readonly Block[];
  readonly join: Block;
}

function diamondAt(block: Block): Diamond | undefined {
  if (block.terminator.op !== 'branch' || block.terminator.likely !== undefined) return undefined;
  const isArm = ({ predecessors, terminator }: Block): boolean =>
    predecessors.length === 1 && terminator.op === 'jump';
  const ends = block.successors.map((next) => (isArm(next) ? next.successors[0] : next));
  if (ends[0] !== ends[1]) return undefined;
  return { ways: block.successors.map((next) => (isArm(next) ? next : block)), join: ends[0] };
}

/** A floating operation may raise an exception flag, a division may trap, and a vector is slow. */
function canSpeculate(instruction: Instruction): boolean {
  const { op, type, operands } = instruction;
  if (op === 'vector') return false;
  return isPure(instruction) && !isDivision(op) && !isFloat(type) && !isFloat(operands[0].type);
}

/** Replaces a branch around little work by doing the work on both ways, and selecting. */
export function convertIfs(owner: IrFunction, context: PassContext): boolean {
  const { module, target, rules } = context;
  const matching = new SelectionContext(module, owner, target);
  let changed = false;
  for (const block of owner.blocks) {
    const diamond = diamondAt(block);
    if (!diamond) continue;
    const { ways, join } = diamond;
    const work = ways.flatMap((way) => (way === block ? [] : way.instructions.slice(0, -1)));
    if (work.length > target.costs.branchCost || !work.every(canSpeculate)) continue;
    const [condition] = block.terminator.operands;
    const [ifTrue, ifFalse] = ways.map((way) => incomingValues(join, way));
    const phis = phisOf(join);
    const differing = [...phis.keys()].filter((index) => ifTrue[index] !== ifFalse[index]);
    const canSelect = (index: number): boolean => {
      const operands = [condition, ifTrue[index], ifFalse[index]];
      return (
        isArithmeticChoice(ifTrue[index], ifFalse[index]) ||
        rules.covers(owner.newInstruction('select', phis[index].type, operands), matching)
      );
    };
    if (work.length + differing.length > target.costs.branchCost || !differing.every(canSelect))
      continue;

    for (const way of ways)
      if (way !== block) way.instructions.splice(0, way.instructions.length - 1);
    for (const instruction of work) insertBeforeTerminator(block, instruction);
    const emitter = new Inserter(owner, block);
    const position = join.predecessors.indexOf(ways[0]);
    for (const index of differing)
      phis[index].operands[position] = emitter.select(condition, ifTrue[index], ifFalse[index]);
    keepOnlySuccessor(block, block.successors[0]);
    changed = true;
  }
  if (changed) removeUnreachableBlocks(owner);
  return changed;
}
