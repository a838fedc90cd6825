import type { IrFunction } from '../../ir/function.js';
import type { Instruction } from '../../ir/instruction.js';
import { resolveCopies } from '../../ir/rewrite.js';
import { isPure } from '../../ir/traits.js';
import { bitsOf } from '../../ir/types.js';
import { bitLength, shiftCount } from '../../ir/widths.js';
import type { PassContext } from '../pass.js';

const ALL = 128;

/** How many low bits an instruction leaves as they are, if it only changes the others. */
function keptWidth({ op, operands }: Instruction): number | undefined {
  if (op === 'zext8' || op === 'sext8') return 8;
  if (op === 'zext16' || op === 'sext16') return 16;
  if (op === 'zext' || op === 'sext') return bitsOf(operands[0].type);
  const mask = op === 'and' && operands[1].op === 'const' ? operands[1].value : 0n;
  return mask > 0n && (mask & (mask + 1n)) === 0n ? bitLength(mask) : undefined;
}

/** How many low bits of an operand matter, if `wanted` of the result do. */
function demandOn(user: Instruction, index: number, wanted: number): number {
  const { op, operands } = user;
  switch (op) {
    case 'phi':
    case 'add':
    case 'sub':
    case 'mul':
    case 'neg':
    case 'not':
    case 'or':
    case 'xor':
    case 'trunc':
      return wanted;
    case 'select':
      return index === 0 ? ALL : wanted;
    case 'and':
      return operands[1].op === 'const' && operands[1].value >= 0n
        ? Math.min(wanted, bitLength(operands[1].value))
        : wanted;
    case 'shl':
      return index === 0 ? Math.max(wanted - (shiftCount(user) ?? 0), 1) : ALL;
    case 'shr':
    case 'sar':
      return index === 0 ? wanted + (shiftCount(user) ?? ALL) : ALL;
    case 'store':
      return index === 1 ? bitsOf(user.access.type) : ALL;
    default:
      return Math.min(keptWidth(user) === undefined ? ALL : wanted, keptWidth(user) ?? ALL);
  }
}

/** By value id, how many of its low bits anything depends on. */
function findDemands(owner: IrFunction): Uint8Array {
  const demands = new Uint8Array(owner.valueCount);
  const pending: Instruction[] = [];
  for (const { instructions } of owner.blocks) {
    for (const user of instructions) if (user.op !== 'phi' && !isPure(user)) pending.push(user);
  }
  for (let user = pending.pop(); user; user = pending.pop()) {
    for (let index = 0; index < user.operands.length; index++) {
      const operand = user.operands[index];
      const demand = Math.min(
        Math.max(demandOn(user, index, demands[user.id]), 1),
        bitsOf(operand.type),
      );
      if (demand <= demands[operand.id]) continue;
      demands[operand.id] = demand;
      if (operand.op === 'phi' || isPure(operand)) pending.push(operand);
    }
  }
  return demands;
}

/** Removes extensions and masks whose upper bits nothing looks at. */
export function removeExtensions(owner: IrFunction, { target }: PassContext): boolean {
  const { freeExtension } = target.costs;
  const isCostly = (value: Instruction): boolean =>
    value.op !== freeExtension && keptWidth(value) !== undefined;
  const costly: Instruction[] = [];
  for (const { instructions } of owner.blocks) {
    for (const value of instructions) if (isCostly(value)) costly.push(value);
  }
  if (costly.length === 0) return false;
  const demands = findDemands(owner);
  const idle = costly.filter((value) => demands[value.id] <= keptWidth(value)!);
  if (idle.length === 0) return false;
  for (const value of idle) {
    if (value.op === 'zext' || value.op === 'sext') value.op = freeExtension;
    else value.replaceWith(value.operands[0]);
  }
  // With other upper bits, it may overflow where it did not.
  for (const { instructions } of owner.blocks) {
    for (const value of instructions) value.noWrap &&= demands[value.id] >= bitsOf(value.type);
  }
  resolveCopies(owner);
  return true;
}
