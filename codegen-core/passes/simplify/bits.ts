import type { Value } from '../../ir/instruction.js';
import { COMPARISONS, isIntegerComparison } from '../../ir/traits.js';
import { bitsOf } from '../../ir/types.js';
import { isNonNegative, possibleBits, shiftCount, unsignedWidth } from '../../ir/widths.js';
import { involution } from './arithmetic.js';
import { constantIn, constantOf, type Rule, type Rules } from './rule.js';

/** How many instructions `sameWithin` looks through. */
const DEPTH = 6;

/** The operand that has all of a value's bits within `mask`, if there is one. */
function sourceWithin(value: Value, mask: bigint): Value | undefined {
  const { op, operands } = value;
  switch (op) {
    case 'zext8':
    case 'sext8':
      return mask >> 8n === 0n ? operands[0] : undefined;
    case 'zext16':
    case 'sext16':
      return mask >> 16n === 0n ? operands[0] : undefined;
    case 'and':
      return operands[1].op === 'const' && (operands[1].value & mask) === mask
        ? operands[0]
        : undefined;
    case 'or':
    case 'xor':
      return operands.find((_, index) => (possibleBits(operands[1 - index]) & mask) === 0n);
    default:
      return undefined;
  }
}

/** An existing, simpler value that agrees with `value` in the bits of `mask`. */
export function sameWithin(value: Value, mask: bigint, depth = DEPTH): Value {
  const source = depth > 0 ? sourceWithin(value, mask) : undefined;
  return source ? sameWithin(source, mask, depth - 1) : value;
}

const and: Rule = ({ operands: [left, right], type }, algebra) => {
  if (left === right) return left;
  const mask = constantOf(right);
  if (mask === undefined) return undefined;
  const possible = possibleBits(left);
  if ((possible & mask) === 0n) return algebra.constant(type, 0);
  if ((possible & ~mask) === 0n) return left;
  const earlier = constantIn(left, 'and');
  if (earlier !== undefined) return algebra.immediate('and', left.operands[0], earlier & mask);
  if (((constantIn(left, 'or') ?? 0n) & mask) === mask) return right;
  const simpler = sameWithin(left, mask);
  if (simpler !== left) return algebra.binary('and', simpler, right);
  if (mask === 0xffn || mask === 0xffffn)
    return algebra.unary(mask === 0xffn ? 'zext8' : 'zext16', left);
  return undefined;
};

const or: Rule = ({ operands: [left, right] }, algebra) => {
  const bits = constantOf(right);
  if (left === right || bits === 0n) return left;
  if (bits === undefined) return undefined;
  if ((possibleBits(left) & ~bits) === 0n) return right;
  const earlier = constantIn(left, 'or');
  if (earlier !== undefined) return algebra.immediate('or', left.operands[0], earlier | bits);
  const simpler = sameWithin(left, ~bits);
  return simpler === left ? undefined : algebra.binary('or', simpler, right);
};

const xor: Rule = ({ operands: [left, right], type }, algebra) => {
  if (left === right) return algebra.constant(type, 0);
  const bits = constantOf(right);
  if (bits === 0n) return left;
  if (bits === -1n) return algebra.unary('not', left);
  const [first, second] = left.operands;
  if (bits === 1n && isIntegerComparison(left.op)) {
    return algebra.compare(COMPARISONS[left.op].inverse, first, second);
  }
  if (left.op !== 'xor') return undefined;
  if (first === right || second === right) return first === right ? second : first;
  const earlier = constantOf(second);
  if (bits === undefined || earlier === undefined) return undefined;
  return algebra.immediate('xor', first, earlier ^ bits);
};

const shift: Rule = (instruction, algebra) => {
  const { operands, type } = instruction;
  const op = instruction.op as 'shl' | 'shr' | 'sar';
  const [value, amount] = operands;
  const bits = bitsOf(type);
  if (constantOf(value) === 0n || (op === 'sar' && constantOf(value) === -1n)) return value;
  if (amount.op === 'sext' || amount.op === 'zext')
    return algebra.binary(op, value, amount.operands[0]);
  if (op === 'sar' && isNonNegative(value)) return algebra.binary('shr', value, amount);
  const count = shiftCount(instruction);
  if (count === undefined) return undefined;
  if (count === 0) return value;
  if (op === 'shr' && unsignedWidth(value) <= count) return algebra.constant(type, 0);
  const [inner, other] = value.operands;
  if (op === 'shr' && value.op === 'or') {
    const simpler = sameWithin(value, -1n << BigInt(count));
    if (simpler !== value) return algebra.binary(op, simpler, amount);
  }
  if (op === 'shl' && value.op === 'mul' && other.op === 'const' && algebra.hasOneUse(value)) {
    return algebra.immediate('mul', inner, other.value << BigInt(count));
  }
  const isShift = value.op === 'shl' || value.op === 'shr' || value.op === 'sar';
  const earlier = isShift ? shiftCount(value) : undefined;
  if (earlier === undefined) return undefined;
  if (value.op === op) {
    if (earlier + count < bits) return algebra.immediate(op, inner, earlier + count);
    return op === 'sar' ? algebra.immediate(op, inner, bits - 1) : algebra.constant(type, 0);
  }
  if (earlier !== count) return undefined;
  if (op === 'shl') return algebra.immediate('and', inner, -1n << BigInt(count));
  if (value.op !== 'shl') return undefined;
  const kept = bits - count;
  if (op === 'shr') return algebra.immediate('and', inner, (1n << BigInt(kept)) - 1n);
  return kept === 8 || kept === 16 ? algebra.unary(`sext${kept}`, inner) : undefined;
};

export const BITS: Rules = {
  and,
  or,
  xor,
  not: involution,
  bswap: involution,
  shl: shift,
  shr: shift,
  sar: shift,
};
