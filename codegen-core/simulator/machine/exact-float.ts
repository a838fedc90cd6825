/** F and D in software: right for every operand and rounding mode, and slow. */
import {
  add,
  compare,
  divide,
  extreme,
  fromInteger,
  multiply,
  propagated,
  root,
  subtract,
  toInteger,
} from '../float/arithmetic.js';
import {
  Flag,
  type FloatFormat,
  FloatStatus,
  isZero,
  magnitudeOf,
  negate,
  pack,
  unpack,
  type Unpacked,
} from '../float/format.js';
import type { FloatInstruction } from './float-instruction.js';
import type { Registers } from './registers.js';

/** The bit that `fclass` sets. */
function classify(value: Unpacked, format: FloatFormat): number {
  if (value.kind === 'signaling') return 8;
  if (value.kind === 'quiet') return 9;
  const isSubnormal = magnitudeOf(value) < format.lowestExponent;
  const rank = value.kind === 'infinite' ? 3 : isZero(value) ? 0 : isSubnormal ? 1 : 2;
  return value.isNegative ? 3 - rank : 4 + rank;
}

/** A float before rounding, or an integer. */
function compute(
  instruction: FloatInstruction,
  registers: Registers,
  status: FloatStatus,
): Unpacked | bigint {
  const { operation, sourceFormat, integer } = instruction;
  const [left, right, addend] = [instruction.first, instruction.second, instruction.third].map(
    (number) => unpack(sourceFormat, registers.floatBits(number, sourceFormat)),
  );
  switch (operation) {
    case 'fadd':
      return add(left, right, status);
    case 'fsub':
      return subtract(left, right, status);
    case 'fmul':
      return multiply(left, right);
    case 'fdiv':
      return divide(left, right, status);
    case 'fsqrt':
      return root(left, 2);
    case 'fmadd':
      return add(multiply(left, right), addend, status);
    case 'fmsub':
      return subtract(multiply(left, right), addend, status);
    case 'fnmsub':
      return add(multiply(negate(left), right), addend, status);
    case 'fnmadd':
      return subtract(multiply(negate(left), right), addend, status);
    case 'fmin':
    case 'fmax':
      return extreme(left, right, operation === 'fmin' ? -1 : 1, status);
    case 'feq':
      if (propagated(left, right)?.kind === 'signaling') status.flags |= Flag.invalid;
      return BigInt(compare(left, right) === 0);
    case 'flt':
    case 'fle':
      if (propagated(left, right)) status.flags |= Flag.invalid;
      return BigInt(compare(left, right) <= (operation === 'flt' ? -1 : 0));
    case 'fclass':
      return 1n << BigInt(classify(left, sourceFormat));
    case 'toInteger':
      return BigInt.asIntN(integer.width, toInteger(left, integer, status));
    case 'fromInteger': {
      const bits = registers.integer(instruction.first);
      return fromInteger(
        integer.isSigned ? BigInt.asIntN(integer.width, bits) : BigInt.asUintN(integer.width, bits),
      );
    }
    default:
      return left;
  }
}

export function executeExactly(
  instruction: FloatInstruction,
  registers: Registers,
  rounding: number,
): void {
  const { destination, format } = instruction;
  const status = new FloatStatus(rounding);
  const result = compute(instruction, registers, status);
  if (typeof result === 'bigint') registers.setInteger(destination, result);
  else registers.setFloatBits(destination, format, pack(format, result, status));
  registers.flags |= status.flags;
}
