import type { IrFunction } from '../../ir/function.js';
import type { Instruction, Slot } from '../../ir/instruction.js';
import { isCheck, isScopeMark } from '../../ir/traits.js';
import { Aliases, extentAt } from '../analysis/aliases.js';
import type { PassContext } from '../pass.js';
import {
  checkedExtent,
  checkedSlot,
  checkedSlots,
  instructionsWhere,
  removeAll,
} from './checks.js';
import { visitWithLifetimes } from './lifetimes.js';

/**
 * Removes the checks that cannot fail, and the scope marks of variables that nothing can reach
 * outside their scope. A variable that is left with neither can go into a register.
 */
export function pruneChecks(owner: IrFunction, context: PassContext): boolean {
  const marks = instructionsWhere(owner, isScopeMark);
  // An exempt function has marks, and the checks of what `always_inline` forced into it.
  if (!owner.attributes.isSanitized)
    return removeAll(owner, new Set([...marks, ...instructionsWhere(owner, isCheck)]));
  const aliases = new Aliases(owner, context.module);
  const cannotFail = (check: Instruction): boolean => {
    const extent = checkedExtent(check);
    if (!extent || extent.size === 0) return !!extent;
    const { base } = extent;
    return aliases.isWithinObject(extent) && (typeof base !== 'string' || context.isFinal(base));
  };
  const needless = new Set<Instruction>();
  const usedWhenDead = new Set<Slot>();
  visitWithLifetimes(owner, checkedSlots(owner), (check, mayBeDead) => {
    if (!isCheck(check)) return;
    const slot = checkedSlot(check);
    if (slot && mayBeDead(slot)) usedWhenDead.add(slot);
    else if (cannotFail(check)) needless.add(check);
  });
  for (const mark of marks) {
    const [address] = mark.operands;
    const matters = usedWhenDead.has(address.slot) || !aliases.isPrivate(extentAt(address, 0));
    if (!matters || !context.sanitizer!.protectsStack) needless.add(mark);
  }
  return removeAll(owner, needless);
}
