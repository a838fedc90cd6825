/** What operations give for constant operands. Integers are signed, and floats are their bits. */
import type { IrFunction } from '../../ir/function.js';
import type { Instruction, Value } from '../../ir/instruction.js';
import type { IntegerComparison, Opcode } from '../../ir/opcodes.js';
import { isIntegerComparison } from '../../ir/traits.js';
import { bitsOf, isFloat, type Type } from '../../ir/types.js';
import { bitLength } from '../../ir/widths.js';

export function holds(op: IntegerComparison, left: bigint, right: bigint): boolean {
  // Of two sign-extended values with different signs, the negative is the larger as unsigned.
  const isFlipped = op[0] === 'u' && left < 0n !== right < 0n;
  if (left === right) return op === 'eq' || (op !== 'ne' && op.endsWith('e'));
  if (op === 'eq' || op === 'ne') return op === 'ne';
  return (left < right !== isFlipped) === (op[1] === 'l');
}

function integerBinary(op: Opcode, bits: number, left: bigint, right: bigint): bigint | undefined {
  const unsigned = (value: bigint): bigint => BigInt.asUintN(bits, value);
  const isCount = right >= 0n && right < bits;
  // prettier-ignore
  switch (op) {
    case 'add': return left + right;
    case 'sub': return left - right;
    case 'mul': return left * right;
    case 'and': return left & right;
    case 'or': return left | right;
    case 'xor': return left ^ right;
    case 'shl': return isCount ? left << right : undefined;
    case 'sar': return isCount ? left >> right : undefined;
    case 'shr': return isCount ? unsigned(left) >> right : undefined;
    case 'smulh': return (left * right) >> BigInt(bits);
    case 'umulh': return (unsigned(left) * unsigned(right)) >> BigInt(bits);
    case 'sdiv': return right === 0n ? undefined : left / right;
    case 'srem': return right === 0n ? undefined : left % right;
    case 'udiv': return right === 0n ? undefined : unsigned(left) / unsigned(right);
    case 'urem': return right === 0n ? undefined : unsigned(left) % unsigned(right);
    default: return undefined;
  }
}

function integerUnary(op: Opcode, bits: number, value: bigint): bigint | undefined {
  const unsigned = BigInt.asUintN(bits, value);
  // prettier-ignore
  switch (op) {
    case 'sext': case 'trunc': return value;
    case 'zext': return unsigned;
    case 'neg': return -value;
    case 'not': return ~value;
    case 'sext8': return BigInt.asIntN(8, value);
    case 'sext16': return BigInt.asIntN(16, value);
    case 'zext8': return value & 0xffn;
    case 'zext16': return value & 0xffffn;
    case 'clz': return BigInt(bits - bitLength(unsigned));
    case 'ctz': return BigInt(value === 0n ? bits : bitLength(unsigned & -unsigned) - 1);
    case 'popcount': return BigInt(unsigned.toString(2).replaceAll('0', '').length);
    case 'bswap': {
      const bytes = unsigned.toString(16).padStart(bits / 4, '0').match(/../g)!;
      return BigInt(`0x${bytes.reverse().join('')}`);
    }
    default: return undefined;
  }
}

export function numberOf({ type, value }: Value): number {
  if (type === 'f32') return new Float32Array(Int32Array.of(Number(value)).buffer)[0];
  return new Float64Array(BigInt64Array.of(value).buffer)[0];
}

/** Nothing for a NaN, whose bits the machine chooses. */
export function bitsOfNumber(type: Type, value: number): bigint | undefined {
  if (Number.isNaN(value)) return undefined;
  if (type === 'f32') return BigInt(new Int32Array(Float32Array.of(value).buffer)[0]);
  return new BigInt64Array(Float64Array.of(value).buffer)[0];
}

/** A double has the digits to round these operations on floats correctly in a second step. */
function floating(op: Opcode, type: Type, left: number, right: number): bigint | undefined {
  const result = (value: number): bigint | undefined => bitsOfNumber(type, value);
  // prettier-ignore
  switch (op) {
    case 'fadd': return result(left + right);
    case 'fsub': return result(left - right);
    case 'fmul': return result(left * right);
    case 'fdiv': return right === 0 ? undefined : result(left / right);
    case 'fsqrt': return result(Math.sqrt(left));
    case 'fconvert': return result(left);
    case 'feq': return BigInt(left === right);
    case 'fne': return BigInt(left !== right);
    case 'flt': return BigInt(left < right);
    case 'fle': return BigInt(left <= right);
    case 'fgt': return BigInt(left > right);
    case 'fge': return BigInt(left >= right);
    case 'funordered': return BigInt(Number.isNaN(left) || Number.isNaN(right));
    default: {
      if (!Number.isFinite(left)) return undefined;
      const whole = BigInt(Math.trunc(left));
      const fitted = op === 'ftosi' ? BigInt.asIntN(bitsOf(type), whole) : BigInt.asUintN(bitsOf(type), whole);
      return fitted === whole ? whole : undefined;
    }
  }
}

function compute(
  op: Opcode,
  type: Type,
  left: Value,
  right: Value | undefined,
): bigint | undefined {
  const bits = bitsOf(left.type);
  if (op === 'bitcast') return left.value;
  if (isIntegerComparison(op)) return BigInt(holds(op, left.value, right!.value));
  if (!isFloat(left.type) && !isFloat(type)) {
    return right
      ? integerBinary(op, bits, left.value, right.value)
      : integerUnary(op, bits, left.value);
  }
  const sign = -1n << BigInt(bits - 1);
  if (op === 'fneg') return left.value ^ sign;
  if (op === 'fabs') return left.value & ~sign;
  if (op === 'fcopysign') return (left.value & ~sign) | (right!.value & sign);
  if (type === 'f128' || left.type === 'f128') return undefined;
  if (isFloat(left.type)) return floating(op, type, numberOf(left), right ? numberOf(right) : 0);
  const whole = op === 'uitof' ? BigInt.asUintN(bits, left.value) : left.value;
  const roundsOnce = type === 'f64' || Number.isSafeInteger(Number(whole));
  return roundsOnce ? bitsOfNumber(type, Number(whole)) : undefined;
}

/** The result of a pure instruction for these operands, if they are constants that define it. */
export function evaluate(
  owner: IrFunction,
  { op, type }: Instruction,
  operands: readonly Value[],
): Value | undefined {
  if (op === 'vector' || operands[0].op !== 'const') return undefined;
  if (op === 'isConstant') return owner.constant(type, 1n);
  if (op === 'select') return operands[operands[0].value === 0n ? 2 : 1];
  const right = operands.at(1);
  if (op === 'pair' || (right && right.op !== 'const')) return undefined;
  const result = compute(op, type, operands[0], right);
  return result === undefined ? undefined : owner.constant(type, result);
}

/** The index of the successor that a terminator takes for a constant operand. */
export function takenSuccessor(terminator: Instruction, { op, value }: Value): number | undefined {
  if (op !== 'const') return undefined;
  switch (terminator.op) {
    case 'branch':
      return value === 0n ? 1 : 0;
    case 'switch':
      return (
        terminator.cases.find(({ low, high }) => low <= value && value <= high)?.successor ?? 0
      );
    case 'jumpTable':
      return terminator.table[Number(value)];
    default:
      return undefined;
  }
}
