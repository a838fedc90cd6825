/** Where a loop's loads and stores go. */
import type { Value } from '../../ir/instruction.js';
import { sizeOf } from '../../ir/types.js';
import type { Body } from './body.js';
import type { Checks } from './checks.js';
import type { Evolution } from './evolution.js';
import type { FlatAccess, FlatLoop } from './flatten.js';
import { Linear } from './linear.js';
import { Missed } from './missed.js';

/** In iteration `t` the address is `start + t * step`, or else `start + offset`. */
export interface Access extends FlatAccess {
  readonly isStore: boolean;
  readonly size: number;
  readonly start: Linear;
  readonly step: Linear;
  readonly offset?: Value;
}

function addendsOf(value: Value, body: Body): Value[] {
  const isSum = value.op === 'add' && body.varies(value) && value.operands[0] !== value.operands[1];
  if (!isSum || value.operands.every((operand) => body.varies(operand))) return [value];
  return value.operands.flatMap((operand) => addendsOf(operand, body));
}

export function findAccesses(loop: FlatLoop, evolution: Evolution, checks: Checks): Access[] {
  const { body } = loop;
  return loop.accesses.map((flat) => {
    const { op, access, operands } = flat.instruction;
    const common = { ...flat, isStore: op === 'store', size: sizeOf(access.type) };
    const affine = evolution.of(operands[0]);
    if (affine) {
      if (common.isStore && affine.step.known === 0n)
        throw new Missed('iterations store to one and the same place');
      for (const bound of affine.bounds) checks.requireBound(bound);
      return { ...common, start: affine.start, step: affine.step };
    }
    const addends = addendsOf(operands[0], body);
    const offset = addends.find((addend) => body.varies(addend));
    const start = addends
      .filter((addend) => addend !== offset)
      .reduce((total, addend) => total.plus(evolution.of(addend)!.start), new Linear(0));
    return { ...common, start, step: new Linear(0), offset };
  });
}
