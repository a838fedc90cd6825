import { absorbs } from '../../ir/emitter.js';
import type { Instruction, Value } from '../../ir/instruction.js';
import { bitsOf } from '../../ir/types.js';
import { exactLog2, isNonNegative, unsignedWidth } from '../../ir/widths.js';
import { bitsOfNumber, numberOf } from '../analysis/evaluate.js';
import { type Algebra, constantIn, constantOf, type Rule, type Rules } from './rule.js';

function addConstant({ operands, type, noWrap }: Instruction, algebra: Algebra): Value | undefined {
  const [left, { value: amount }] = operands;
  if (amount === 0n || absorbs(left, amount)) return algebra.offset(left, amount);
  const [inner, other] = left.operands;
  if (left.op === 'sub' && inner.op === 'const') {
    return algebra.binary('sub', algebra.constant(type, inner.value + amount), other);
  }
  const earlier = constantIn(left, 'add');
  if (earlier === undefined) return undefined;
  const sum = algebra.constant(type, earlier + amount);
  return algebra.binary('add', inner, sum, noWrap && left.noWrap && sum.value === earlier + amount);
}

const add: Rule = (instruction, algebra) => {
  const [left, right] = instruction.operands;
  if (right.op === 'const') return addConstant(instruction, algebra);
  for (const [one, other] of [instruction.operands, [right, left]]) {
    if (other.op === 'neg') return algebra.binary('sub', one, other.operands[0]);
    if (other.op === 'sub' && other.operands[1] === one) return other.operands[0];
  }
  return undefined;
};

/** A value as something plus a constant. */
export function splitOffset(value: Value): readonly [base: unknown, offset: bigint] {
  if (value.op === 'slot' || value.op === 'address') return [value.detail, value.value];
  const offset = constantIn(value, 'add');
  return offset === undefined ? [value, 0n] : [value.operands[0], offset];
}

const sub: Rule = ({ operands: [left, right], type, noWrap }, algebra) => {
  if (right.op === 'const') {
    const negated = algebra.constant(type, -right.value);
    return algebra.binary('add', left, negated, noWrap && negated.value === -right.value);
  }
  if (constantOf(left) === 0n) return algebra.unary('neg', right);
  if (right.op === 'neg') return algebra.binary('add', left, right.operands[0]);
  const [[leftBase, leftOffset], [rightBase, rightOffset]] = [
    splitOffset(left),
    splitOffset(right),
  ];
  if (leftBase === rightBase) return algebra.constant(type, leftOffset - rightOffset);
  if (left.op === 'add' && left.operands.includes(right)) {
    return left.operands[left.operands[0] === right ? 1 : 0];
  }
  if (right.op === 'sub' && right.operands[0] === left) return right.operands[1];
  if (left.op === 'const' && rightOffset !== 0n && right.op === 'add') {
    return algebra.binary(
      'sub',
      algebra.constant(type, left.value - rightOffset),
      right.operands[0],
    );
  }
  return undefined;
};

const mul: Rule = ({ operands: [left, right], noWrap }, algebra) => {
  const factor = constantOf(right);
  if (factor === undefined) return undefined;
  if (factor === 0n) return right;
  if (factor === -1n) return algebra.unary('neg', left);
  const earlier = constantIn(left, 'mul');
  if (earlier !== undefined) return algebra.immediate('mul', left.operands[0], earlier * factor);
  const exponent = exactLog2(factor);
  if (exponent === undefined) return undefined;
  return algebra.binary('shl', left, algebra.constant(left.type, exponent), noWrap);
};

const signedDivision: Rule = ({ op, operands: [left, right], type }, algebra) => {
  const divisor = constantOf(right);
  if (divisor === 1n || divisor === -1n) {
    return op === 'srem' ? algebra.constant(type, 0) : algebra.binary('mul', left, right);
  }
  if (divisor === undefined || divisor <= 0n) return undefined;
  const zero = algebra.constant(type, 0);
  if (!isNonNegative(left) && !algebra.decide({ op: 'sge', left, right: zero })) return undefined;
  return algebra.binary(op === 'sdiv' ? 'udiv' : 'urem', left, right);
};

const unsignedDivision: Rule = ({ op, operands: [left, right], type }, algebra) => {
  if (right.op !== 'const') return undefined;
  const divisor = BigInt.asUintN(bitsOf(type), right.value);
  if (divisor >> BigInt(unsignedWidth(left)) > 0n)
    return op === 'urem' ? left : algebra.constant(type, 0);
  const exponent = exactLog2(divisor);
  if (exponent === undefined) return undefined;
  if (op === 'udiv') return algebra.immediate('shr', left, exponent);
  return algebra.immediate('and', left, divisor - 1n);
};

/** Dividing by a power of two is multiplying by its exact inverse. */
const fdiv: Rule = ({ operands: [left, right], type }, algebra) => {
  if (right.op !== 'const' || type === 'f128') return undefined;
  const divisor = numberOf(right);
  const exponent = Math.round(Math.log2(Math.abs(divisor)));
  if (Math.abs(exponent) > 100 || 2 ** exponent !== Math.abs(divisor)) return undefined;
  return algebra.binary('fmul', left, algebra.constant(type, bitsOfNumber(type, 1 / divisor)!));
};

const fmul: Rule = ({ operands, type }) => {
  const isOne = (value: Value): boolean => value.op === 'const' && numberOf(value) === 1;
  const index = type === 'f128' ? -1 : operands.findIndex(isOne);
  return index < 0 ? undefined : operands[1 - index];
};

/** An operation that undoes itself. */
export const involution: Rule = ({ op, operands: [operand] }) =>
  operand.op === op ? operand.operands[0] : undefined;

export const ARITHMETIC: Rules = {
  add,
  sub,
  mul,
  sdiv: signedDivision,
  srem: signedDivision,
  udiv: unsignedDivision,
  urem: unsignedDivision,
  neg: (instruction, algebra) => {
    const [{ op, operands }] = instruction.operands;
    if (op === 'sub') return algebra.binary('sub', operands[1], operands[0]);
    return involution(instruction, algebra);
  },
  fneg: involution,
  fdiv,
  fmul,
};
