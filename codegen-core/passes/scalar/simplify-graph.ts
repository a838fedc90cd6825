import type { Block, IrFunction } from '../../ir/function.js';
import {
  addPredecessor,
  countUses,
  incomingValues,
  keepOnlySuccessor,
  moveSuccessors,
  phisOf,
  removePredecessor,
  removeUnreachableBlocks,
  replaceIn,
} from '../../ir/graph.js';
import type { Value } from '../../ir/instruction.js';
import { resolveCopies } from '../../ir/rewrite.js';
import { takenSuccessor } from '../analysis/evaluate.js';

function onlyWay({ terminator, successors }: Block): Block | undefined {
  const { op, operands } = terminator;
  if (op !== 'branch' && op !== 'switch' && op !== 'jumpTable') return undefined;
  const taken = successors.length === 1 ? 0 : takenSuccessor(terminator, operands[0]);
  if (taken !== undefined) return successors[taken];
  const impossible = successors.findIndex(
    ({ instructions }) => instructions[0].op === 'unreachable',
  );
  return op === 'branch' && impossible >= 0 ? successors[1 - impossible] : undefined;
}

function foldBranches(owner: IrFunction): boolean {
  let changed = false;
  for (const block of owner.blocks) {
    const kept = onlyWay(block);
    if (kept) keepOnlySuccessor(block, kept);
    changed ||= kept !== undefined;
  }
  return changed;
}

/** Joins each block with its only successor, if it is that block's only predecessor. */
function mergeChains(owner: IrFunction): boolean {
  const isMerged = new Uint8Array(owner.blockCount);
  let changed = false;
  for (const block of owner.blocks) {
    if (block.predecessors.length === 1 && block.instructions[0].op === 'phi') {
      for (const phi of phisOf(block)) phi.replaceWith(phi.operands[0]);
      changed = true;
    }
  }
  for (const block of owner.blocks) {
    if (isMerged[block.id]) continue;
    while (block.terminator.op === 'jump' && block.successors[0].predecessors.length === 1) {
      const [next] = block.successors;
      block.instructions.pop();
      for (const instruction of next.instructions) {
        instruction.block = block;
        block.instructions.push(instruction);
      }
      moveSuccessors(next, block);
      isMerged[next.id] = 1;
      changed = true;
    }
  }
  if (!changed) return false;
  owner.blocks = owner.blocks.filter(({ id }) => !isMerged[id]);
  resolveCopies(owner);
  return true;
}

/** Leads the edges into a block that only jumps on to where it jumps. */
function bypass(block: Block, countUse: (value: Value) => void): boolean {
  const [next] = block.successors;
  const passed = incomingValues(next, block);
  let changed = false;
  for (const from of block.predecessors.slice()) {
    const position = block.predecessors.indexOf(from);
    const translate = (value: Value): Value =>
      value.block === block ? value.operands[position] : value;
    const values = passed.map(translate);
    if (!from.successors.includes(next)) {
      removePredecessor(block, from);
      replaceIn(from.successors, block, next);
      addPredecessor(next, from, values);
      values.forEach(countUse);
    } else if (from.terminator.op !== 'branch') continue;
    else if (incomingValues(next, from).some((value, index) => value !== values[index])) continue;
    else keepOnlySuccessor(from, next);
    changed = true;
  }
  return changed;
}

/** Whether the block only jumps, with no phis but those that serve only the phis of the next. */
function isEmpty(block: Block, usesOf: (phi: Value) => number): boolean {
  const { instructions, successors, addressLabel } = block;
  if (block.terminator.op !== 'jump' || addressLabel || successors[0] === block) return false;
  if (instructions.length === 1) return true;
  if (instructions[instructions.length - 2].op !== 'phi') return false;
  const passed = incomingValues(successors[0], block);
  return phisOf(block).every(
    (phi) => usesOf(phi) === passed.filter((value) => value === phi).length,
  );
}

/** To bypass the header of a loop that starts with another would make one tangled loop of the two. */
function headsNest(block: Block, positionOf: (block: Block) => number): boolean {
  const isHeader = (one: Block): boolean =>
    one.predecessors.some((from) => from !== block && positionOf(from) >= positionOf(one));
  return block.instructions[0].op === 'phi' && isHeader(block) && isHeader(block.successors[0]);
}

function bypassEmptyBlocks(owner: IrFunction): boolean {
  let useCounts: Int32Array | undefined;
  const usesOf = ({ id }: Value): number => (useCounts ??= countUses(owner))[id];
  const countUse = ({ id }: Value): unknown => useCounts && useCounts[id]++;
  let positions: Map<Block, number> | undefined;
  const positionOf = (block: Block): number =>
    (positions ??= new Map(owner.blocks.map((one, index) => [one, index]))).get(block)!;
  let changed = false;
  for (const block of owner.blocks) {
    if (isEmpty(block, usesOf) && !headsNest(block, positionOf) && bypass(block, countUse))
      changed = true;
  }
  return changed;
}

/** Folds decided branches, drops unreachable and empty blocks, and merges straight lines. */
export function simplifyGraph(owner: IrFunction): boolean {
  let changed = foldBranches(owner);
  if (changed) removeUnreachableBlocks(owner);
  changed = mergeChains(owner) || changed;
  if (!bypassEmptyBlocks(owner)) return changed;
  removeUnreachableBlocks(owner);
  mergeChains(owner);
  return true;
}
