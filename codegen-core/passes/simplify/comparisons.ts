import type { Value } from '../../ir/instruction.js';
import type { IntegerComparison } from '../../ir/opcodes.js';
import {
  COMPARISONS,
  isConstant,
  isFloatComparison,
  isIntegerComparison,
} from '../../ir/traits.js';
import { bitsOf, type IntegerType, isInteger } from '../../ir/types.js';
import { exactLog2, signedWidth, unsignedWidth } from '../../ir/widths.js';
import type { Comparison } from '../analysis/conditions.js';
import { holds } from '../analysis/evaluate.js';
import { splitOffset } from './arithmetic.js';
import { type Algebra, constantIn, constantOf, type Rule, type Rules } from './rule.js';

/** Zero is the cheapest thing to compare with. */
const AGAINST_ZERO: ReadonlyMap<string, IntegerComparison> = new Map([
  ['slt 1', 'sle'],
  ['sge 1', 'sgt'],
  ['sgt -1', 'sge'],
  ['sle -1', 'slt'],
  ['ult 1', 'eq'],
  ['uge 1', 'ne'],
  ['ule 0', 'eq'],
  ['ugt 0', 'ne'],
]);

function isEquality(op: IntegerComparison): boolean {
  return op === 'eq' || op === 'ne';
}

function asUnsigned(op: IntegerComparison): IntegerComparison {
  return op.replace(/^s/, 'u') as IntegerComparison;
}

/** The answer, if it is the same for all the values that the left side can have. */
function decideByWidth({ op, left, right }: Comparison): boolean | undefined {
  if (isEquality(op) && right.value === 0n) return undefined;
  const width = unsignedWidth(left);
  const isNatural = width < bitsOf(left.type);
  if (!isNatural && right.value === 0n && op[0] !== 'u') return undefined;
  let [low, high] = [0n, isNatural ? (1n << BigInt(width)) - 1n : -1n];
  if (!isNatural && op[0] !== 'u') {
    high = (1n << BigInt(signedWidth(left) - 1)) - 1n;
    low = ~high;
  }
  if (isEquality(op)) return right.value < low || right.value > high ? op === 'ne' : undefined;
  const answer = holds(op, low, right.value);
  return answer === holds(op, high, right.value) ? answer : undefined;
}

function decideByOffsets({ op, left, right }: Comparison, algebra: Algebra): boolean | undefined {
  if (left === right) return holds(op, 0n, 0n);
  if (isEquality(op) && isConstant(left) && constantOf(right) === 0n) {
    const { module } = algebra.context;
    const isNamed = left.op === 'address';
    const mayBeNull =
      isNamed && (module.linkageOf(left.symbol) === 'weak' || module.aliases.length > 0);
    return mayBeNull ? undefined : op === 'ne';
  }
  const [[leftBase, leftOffset], [rightBase, rightOffset]] = [
    splitOffset(left),
    splitOffset(right),
  ];
  if (leftBase !== rightBase) return undefined;
  const isExact = (value: Value): boolean => value === leftBase || value.noWrap;
  const isOrdered = op[0] === 's' && isExact(left) && isExact(right);
  return isEquality(op) || isOrdered ? holds(op, leftOffset, rightOffset) : undefined;
}

function simplifyEquality({ op, left, right }: Comparison, algebra: Algebra): Value | undefined {
  const [first, second] = left.operands;
  const constant = right.value;
  if (constant === 1n && unsignedWidth(left) === 1) {
    return algebra.compare(COMPARISONS[op].inverse, left, algebra.constant(left.type, 0));
  }
  if (constant === 0n && isIntegerComparison(left.op)) {
    return op === 'ne' ? left : algebra.compare(COMPARISONS[left.op].inverse, first, second);
  }
  if (constant === 0n && op === 'ne' && isFloatComparison(left.op)) return left;
  if (constant === 0n && op === 'eq' && (left.op === 'feq' || left.op === 'fne')) {
    return algebra.compare(left.op === 'feq' ? 'fne' : 'feq', first, second);
  }
  if (constant > 0n && constantIn(left, 'and') === constant && exactLog2(constant) !== undefined) {
    return algebra.compare(COMPARISONS[op].inverse, left, algebra.constant(left.type, 0));
  }
  if (!algebra.hasOneUse(left)) return undefined;
  const addend = constantIn(left, 'add');
  if (addend !== undefined)
    return algebra.compare(op, first, algebra.constant(left.type, constant - addend));
  if (constant !== 0n) return undefined;
  if (left.op === 'sub' || left.op === 'xor') return algebra.compare(op, first, second);
  const divisor = constantIn(left, 'srem');
  if (divisor === undefined || exactLog2(divisor) === undefined) return undefined;
  return algebra.compare(op, algebra.immediate('and', first, divisor - 1n), right);
}

/** Compares before an extension what was compared after it. */
function narrow({ op, left, right }: Comparison, algebra: Algebra): Value | undefined {
  if (left.op !== 'sext' && left.op !== 'zext') return undefined;
  const [source] = left.operands;
  const bits = bitsOf(source.type);
  const fitted =
    left.op === 'sext' ? BigInt.asIntN(bits, right.value) : BigInt.asUintN(bits, right.value);
  let other: Value | undefined;
  if (right.op === left.op && right.operands[0].type === source.type) other = right.operands[0];
  else if (constantOf(right) === fitted) other = algebra.constant(source.type, fitted);
  return other && algebra.compare(left.op === 'zext' ? asUnsigned(op) : op, source, other);
}

const comparison: Rule = (instruction, algebra) => {
  const op = instruction.op as IntegerComparison;
  const [left, right] = instruction.operands;
  if (left.op === 'const') return algebra.compare(COMPARISONS[op].mirror, right, left);
  const question = { op, left, right };
  const answer =
    decideByOffsets(question, algebra) ??
    (right.op === 'const' ? decideByWidth(question) : undefined) ??
    algebra.decide(question);
  if (answer !== undefined) return algebra.constant('i32', Number(answer));
  if (right.op !== 'const') return narrow(question, algebra);
  if (isEquality(op)) return simplifyEquality(question, algebra) ?? narrow(question, algebra);
  const isSmall = right.value >= -1n && right.value <= 1n;
  const withZero = isSmall && AGAINST_ZERO.get(`${op} ${right.value}`);
  if (right.value === -1n && (op === 'ult' || op === 'uge')) {
    return algebra.compare(op === 'ult' ? 'ne' : 'eq', left, right);
  }
  if (withZero) return algebra.compare(withZero, left, algebra.constant(left.type, 0));
  return narrow(question, algebra);
};

/** What is added to `base` to give `value`, if that is plain to see. */
function distance(value: Value, base: Value): bigint | undefined {
  if (value.op === 'const' && base.op === 'const') return value.value - base.value;
  return value.operands[0] === base ? constantIn(value, 'add') : undefined;
}

/** Whether a choice between two integers is one of them plus the truth of a comparison. */
export function isArithmeticChoice(first: Value, second: Value): boolean {
  return (
    isInteger(first.type) && (distance(first, second) === 1n || distance(second, first) === 1n)
  );
}

const select: Rule = ({ operands: [condition, ifTrue, ifFalse], type }, algebra) => {
  if (ifTrue === ifFalse) return ifTrue;
  if (!isArithmeticChoice(ifTrue, ifFalse)) return undefined;
  const addsIfTrue = distance(ifTrue, ifFalse) === 1n;
  const truth = algebra.compare(
    addsIfTrue ? 'ne' : 'eq',
    condition,
    algebra.constant(condition.type, 0),
  );
  return algebra.binary(
    'add',
    algebra.resize(truth, type as IntegerType, true),
    addsIfTrue ? ifFalse : ifTrue,
  );
};

export const COMPARISON_RULES: Rules = {
  ...Object.fromEntries(Object.keys(COMPARISONS).map((op) => [op, comparison])),
  select,
  flt: ({ operands: [left, right] }, algebra) =>
    left.op === 'fabs' && constantOf(right) === 0n ? algebra.constant('i32', 0) : undefined,
};
