/** Choices that one vector instruction makes. */
import type { Value } from '../../ir/instruction.js';
import { libraryOperation } from './supported.js';

export interface Extremum {
  readonly kind: 'min' | 'max';
  /** How the two compare: as signed, unsigned or floating numbers. */
  readonly order: 's' | 'u' | 'f';
  readonly operands: readonly Value[];
}

/** The value before the conversions that leave its low `bits` alone. */
export function coreOf(value: Value, bits: number): Value {
  const kept = /^(?:[sz]ext|trunc)(\d*)$/.exec(value.op);
  return kept && Number(kept[1] || 32) >= bits ? coreOf(value.operands[0], bits) : value;
}

function isSameWithin(first: Value, second: Value, bits: number): boolean {
  if (first.op === 'const' && second.op === 'const' && first.type[0] === 'i')
    return BigInt.asUintN(bits, first.value - second.value) === 0n;
  return coreOf(first, bits) === coreOf(second, bits);
}

/**
 * Whether the low `bits` of a value are those of the lesser or greater of two. A floating choice
 * counts only if `isFinite`: it differs from `fmin` on NaNs and on zeros of two signs.
 */
export function extremumOf(value: Value, bits: number, isFinite: boolean): Extremum | undefined {
  const called = libraryOperation(value);
  if (called === 'fmin' || called === 'fmax')
    return {
      kind: called === 'fmin' ? 'min' : 'max',
      order: 'f',
      operands: value.operands.slice(1),
    };
  if (value.op !== 'select') return undefined;
  const [{ op, operands }, ifTrue, ifFalse] = value.operands;
  if (!/^[suf][lg][te]$/.test(op) || (op[0] === 'f' && !isFinite)) return undefined;
  const picks = (first: Value, second: Value): boolean =>
    isSameWithin(operands[0], first, bits) && isSameWithin(operands[1], second, bits);
  const isStraight = picks(ifTrue, ifFalse);
  if (!isStraight && !picks(ifFalse, ifTrue)) return undefined;
  const kind = isStraight === (op[1] === 'l') ? 'min' : 'max';
  return { kind, order: op[0] as Extremum['order'], operands };
}

/** The `x` of `x < 0 ? -x : x`, for integers. */
export function magnitudeOf({ op, operands }: Value): Value | undefined {
  if (op !== 'select' || !/^s[lg][te]$/.test(operands[0].op)) return undefined;
  const [tested, zero] = operands[0].operands;
  const [ifNegative, ifPositive] = operands[0].op[1] === 'l' ? [1, 2] : [2, 1];
  const negated = operands[ifNegative];
  const isNegated =
    (negated.op === 'neg' && negated.operands[0] === tested) ||
    (negated.op === 'sub' &&
      tested.op === 'sub' &&
      negated.operands.every((operand, index) => operand === tested.operands[1 - index]));
  const isMagnitude = zero.op === 'const' && zero.value === 0n && operands[ifPositive] === tested;
  return isMagnitude && isNegated ? tested : undefined;
}
