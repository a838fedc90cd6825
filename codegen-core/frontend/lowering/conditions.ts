/** `&&`, `||`, `!` and `?:`, as branches. */
import type { Block } from '../../ir/function.js';
import type { Value } from '../../ir/instruction.js';
import type { Conditional, Expression, Logical } from '../tree/expression.js';
import { isBoolean, isNumberLike, widthOf } from '../types/properties.js';
import { type Type, unqualified } from '../types/type.js';
import type { Lowering } from './context.js';
import { discard, lowerValue, noValue } from './expressions.js';
import { load, store } from './memory.js';
import { placeAt } from './places.js';

/** Whether the result of a conversion is zero just if its operand is. */
function keepsTruth(from: Type, to: Type): boolean {
  return (
    isNumberLike(from) &&
    from.kind !== 'floating' &&
    (isBoolean(to) || widthOf(to) >= widthOf(from))
  );
}

function branchOnLogical(
  lowering: Lowering,
  last: Logical,
  ifTrue: Block,
  ifFalse: Block,
  likely?: boolean,
): void {
  const { builder } = lowering;
  const isConjunction = last.operator === '&&';
  const rest: Expression[] = [];
  let current: Expression = last;
  for (; current.kind === 'logical' && current.operator === last.operator; current = current.left) {
    rest.push(current.right);
  }
  for (const following of rest.reverse()) {
    const next = builder.newBlock();
    // If `a && b` is likely, so is `a`. If it is unlikely, nothing is known of `a`.
    const hint = likely === isConjunction ? likely : undefined;
    branchOn(
      lowering,
      current,
      isConjunction ? next : ifTrue,
      isConjunction ? ifFalse : next,
      hint,
    );
    builder.startBlock(next);
    current = following;
  }
  branchOn(lowering, current, ifTrue, ifFalse, likely);
}

export function branchOn(
  lowering: Lowering,
  condition: Expression,
  ifTrue: Block,
  ifFalse: Block,
  likely?: boolean,
): void {
  if (condition.kind === 'logical')
    return branchOnLogical(lowering, condition, ifTrue, ifFalse, likely);
  if (condition.kind === 'unary' && condition.operator === '!') {
    return branchOn(
      lowering,
      condition.operand,
      ifFalse,
      ifTrue,
      likely === undefined ? likely : !likely,
    );
  }
  if (condition.kind === 'convert' && keepsTruth(condition.operand.type, condition.type)) {
    return branchOn(lowering, condition.operand, ifTrue, ifFalse, likely);
  }
  if (condition.kind === 'sequence') {
    for (const effect of condition.effects) discard(lowering, effect);
    return branchOn(lowering, condition.result, ifTrue, ifFalse, likely);
  }
  if (condition.kind === 'intrinsic' && condition.name === 'expect') {
    const [value, expected] = condition.operands;
    if (expected.kind === 'constant')
      return branchOn(lowering, value, ifTrue, ifFalse, expected.value !== 0n);
  }
  lowering.builder.branch(lowerValue(lowering, condition), ifTrue, ifFalse, likely);
}

function choose(
  lowering: Lowering,
  condition: Expression,
  type: Type,
  arms: readonly (() => Value)[],
): Value {
  const { builder } = lowering;
  const result =
    type.kind === 'void' ? undefined : placeAt(lowering.temporary(type), unqualified(type));
  const blocks = [builder.newBlock(), builder.newBlock()];
  const end = builder.newBlock();
  branchOn(lowering, condition, blocks[0], blocks[1]);
  arms.forEach((arm, index) => {
    builder.startBlock(blocks[index]);
    const value = arm();
    if (result) store(lowering, result, value);
    builder.jump(end);
  });
  builder.startBlock(end);
  return result ? load(lowering, result) : noValue(lowering);
}

export function lowerLogical(lowering: Lowering, expression: Logical): Value {
  const arms = [1, 0].map((truth) => () => lowering.builder.constant('i32', truth));
  return choose(lowering, expression, expression.type, arms);
}

export function lowerConditional(
  lowering: Lowering,
  { condition, ifTrue, ifFalse, type }: Conditional,
): Value {
  const arms = [ifTrue, ifFalse].map((arm) => () => lowerValue(lowering, arm));
  return choose(lowering, condition, type, arms);
}
