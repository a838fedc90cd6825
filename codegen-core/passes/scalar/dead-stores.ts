import { isFixedAccess } from '../../ir/fixed-vectors.js';
import type { Block, IrFunction } from '../../ir/function.js';
import { keepInstructions } from '../../ir/graph.js';
import type { Instruction } from '../../ir/instruction.js';
import { isCheck, isPure, isTerminator } from '../../ir/traits.js';
import {
  Aliases,
  contains,
  type Extent,
  extentAt,
  extentOf,
  isVolatile,
  isWrite,
} from '../analysis/aliases.js';
import type { PassContext } from '../pass.js';

/** How many overwritten places are remembered at once. */
const CAPACITY = 24;

function fillsExtent(write: Instruction): boolean {
  return write.op !== 'vectorStore' || isFixedAccess(write);
}

function readBy(instruction: Instruction): Extent | undefined {
  if (instruction.op === 'load' || instruction.op === 'vectorLoad') return extentOf(instruction);
  if (instruction.op !== 'copyMemory') return undefined;
  return extentAt(instruction.operands[1], instruction.memoryBlock.size);
}

/** Removes stores that are overwritten on every path before a read, or that nothing ever reads. */
export function removeDeadStores(owner: IrFunction, { module }: PassContext): boolean {
  const aliases = new Aliases(owner, module);
  const origins = new Set<Extent['origin']>();
  for (const { instructions } of owner.hasSlots ? owner.blocks : []) {
    for (const instruction of instructions) origins.add(readBy(instruction)?.origin ?? '');
  }
  const dead = new Set<Instruction>();
  // For each block, what is overwritten from its start on. A back edge finds nothing here.
  const overwritten = new Map<Block, Extent[]>();
  for (const block of owner.forest().dominators.reversePostorder.toReversed()) {
    const [first = [], ...others] = block.successors.map((next) => overwritten.get(next) ?? []);
    let later = first.filter((extent) =>
      others.every((list) => list.some((other) => contains(other, extent))),
    );
    for (const instruction of block.instructions.toReversed()) {
      if (isPure(instruction) || isTerminator(instruction) || instruction.op === 'phi') continue;
      if (isWrite(instruction) && !isVolatile(instruction)) {
        const extent = extentOf(instruction);
        const isUnread = aliases.isPrivate(extent) && !origins.has(extent.origin);
        if (isUnread || later.some((other) => contains(other, extent))) {
          dead.add(instruction);
          continue;
        }
        // Without its type: the reads in between are of what an earlier store, of any type, left.
        if (fillsExtent(instruction) && later.push({ ...extent, aliasSet: 0 }) > CAPACITY)
          later.shift();
      }
      if (later.length === 0 || isCheck(instruction)) continue;
      const read = readBy(instruction);
      if (read) later = later.filter((extent) => !aliases.mayOverlap(extent, read));
      else if (!isWrite(instruction)) later = later.filter((extent) => aliases.isPrivate(extent));
    }
    overwritten.set(block, later);
  }
  if (dead.size === 0) return false;
  for (const block of owner.blocks)
    keepInstructions(block, (instruction) => !dead.has(instruction));
  return true;
}
