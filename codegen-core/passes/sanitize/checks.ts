/** What the passes ask about checks. */
import type { IrFunction } from '../../ir/function.js';
import { keepInstructions } from '../../ir/graph.js';
import type { Instruction, Slot } from '../../ir/instruction.js';
import { isCheck } from '../../ir/traits.js';
import { type Extent, extentAt } from '../analysis/aliases.js';

/** Nothing if only the running program knows it. */
export function checkedSize({ operands: [, size] }: Instruction): number | undefined {
  return size.op === 'const' && size.value >= 0n ? Number(size.value) : undefined;
}

export function checkedExtent(check: Instruction): Extent | undefined {
  const size = checkedSize(check);
  return size === undefined ? undefined : extentAt(check.operands[0], size);
}

/** The slot that a check's address is computed from. */
export function checkedSlot({ operands: [address] }: Instruction): Slot | undefined {
  const { origin } = extentAt(address, 0);
  return typeof origin === 'object' ? origin : undefined;
}

export function instructionsWhere(
  owner: IrFunction,
  predicate: (instruction: Instruction) => boolean,
): Instruction[] {
  return owner.blocks.flatMap(({ instructions }) => instructions.filter(predicate));
}

export function checkedSlots(owner: IrFunction): Set<Slot> {
  return new Set(instructionsWhere(owner, isCheck).flatMap((check) => checkedSlot(check) ?? []));
}

/** Tells whether there were any. */
export function removeAll(owner: IrFunction, needless: ReadonlySet<Instruction>): boolean {
  if (needless.size === 0) return false;
  for (const block of owner.blocks) keepInstructions(block, (other) => !needless.has(other));
  return true;
}
