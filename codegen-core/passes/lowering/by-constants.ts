/** Multiplication and division by constants, after Granlund and Montgomery (1994). */
import type { Emitter } from '../../ir/emitter.js';
import type { IrFunction } from '../../ir/function.js';
import { someInstruction } from '../../ir/graph.js';
import type { Instruction, Value } from '../../ir/instruction.js';
import { rewrite } from '../../ir/rewrite.js';
import { isDivision } from '../../ir/traits.js';
import { bitsOf } from '../../ir/types.js';
import { bitLength, exactLog2, unsignedWidth } from '../../ir/widths.js';
import type { PassContext } from '../pass.js';

/** For all `n` below `2 ** width`, `n / divisor` is `n * factor >> shift`, rounded down. */
function reciprocal(
  divisor: bigint,
  width: number,
  leastShift: number,
): { factor: bigint; shift: number } {
  for (let shift = leastShift; ; shift++) {
    const power = 1n << BigInt(shift);
    const factor = power / divisor + 1n;
    if ((factor * divisor - power) << BigInt(width) <= power) return { factor, shift };
  }
}

function divideUnsigned(emitter: Emitter, dividend: Value, divisor: bigint): Value {
  const width = unsignedWidth(dividend);
  if (dividend.type === 'i32') {
    const { factor, shift } = reciprocal(divisor, width, width);
    const wide = emitter.convert('zext', 'i64', dividend);
    const quotient =
      bitLength(factor) + width <= 64 && shift < 64
        ? emitter.immediate('shr', emitter.immediate('mul', wide, factor), shift)
        : emitter.immediate('umulh', wide, (1n << 64n) / divisor + 1n);
    return emitter.convert('trunc', 'i32', quotient);
  }
  const { factor, shift } = reciprocal(divisor, width, 64);
  const high = emitter.immediate('umulh', dividend, factor);
  if (bitLength(factor) <= 64) return emitter.immediate('shr', high, shift - 64);
  // The factor's 65th bit adds the dividend, and halving first keeps the sum in a word.
  const half = emitter.immediate('shr', emitter.binary('sub', dividend, high), 1);
  return emitter.immediate('shr', emitter.binary('add', half, high), shift - 65);
}

function divideSigned(emitter: Emitter, dividend: Value, divisor: bigint): Value {
  const bits = bitsOf(dividend.type);
  const { factor, shift } = reciprocal(divisor, bits - 1, bits);
  let floor: Value;
  if (dividend.type === 'i32') {
    const product = emitter.immediate('mul', emitter.convert('sext', 'i64', dividend), factor);
    floor = emitter.convert('trunc', 'i32', emitter.immediate('sar', product, shift));
  } else {
    const high = emitter.immediate('smulh', dividend, factor);
    // A factor with its top bit set was taken as negative.
    const corrected = bitLength(factor) === 64 ? emitter.binary('add', high, dividend) : high;
    floor = emitter.immediate('sar', corrected, shift - 64);
  }
  return emitter.binary('sub', floor, emitter.immediate('sar', dividend, bits - 1));
}

/** Rounds towards zero, by first adding `2 ** exponent - 1` to a negative dividend. */
function divideByPower(emitter: Emitter, dividend: Value, exponent: number): Value {
  const bits = bitsOf(dividend.type);
  const sign = exponent === 1 ? dividend : emitter.immediate('sar', dividend, bits - 1);
  const bias = emitter.immediate('shr', sign, bits - exponent);
  return emitter.immediate('sar', emitter.binary('add', dividend, bias), exponent);
}

function multiply(
  emitter: Emitter,
  value: Value,
  factor: bigint,
  steps: number,
): Value | undefined {
  const zeros = factor > 0n ? exactLog2(factor & -factor)! : 0;
  const odd = factor >> BigInt(zeros);
  const [below, above] = [exactLog2(odd - 1n), exactLog2(odd + 1n)];
  const exponent = below ?? above;
  if (odd === 1n) return emitter.immediate('shl', value, zeros);
  if (odd <= 0n || exponent === undefined || (zeros > 0 ? 3 : 2) > steps) return undefined;
  const sum = emitter.binary(
    below === undefined ? 'sub' : 'add',
    emitter.immediate('shl', value, exponent),
    value,
  );
  return zeros > 0 ? emitter.immediate('shl', sum, zeros) : sum;
}

function isByConstant({ op, operands, type }: Instruction): boolean {
  return (op === 'mul' || isDivision(op)) && operands[1].op === 'const' && type !== 'i128';
}

/** Uses shifts and multiplications in place of slower instructions. */
export function reduceByConstants(owner: IrFunction, { target: { costs } }: PassContext): boolean {
  if (!someInstruction(owner, isByConstant)) return false;
  return rewrite(owner, (instruction, emitter) => {
    if (!isByConstant(instruction)) return undefined;
    const { op, operands } = instruction;
    const [left, { value }] = operands;
    if (op === 'mul') return multiply(emitter, left, value, costs.multiplySteps);
    const exponent = exactLog2(value);
    const isSigned = op === 'sdiv' || op === 'srem';
    if (value <= 1n || (exponent === undefined ? !costs.slowDivision : !isSigned)) return undefined;
    const quotient =
      exponent === undefined
        ? (isSigned ? divideSigned : divideUnsigned)(emitter, left, value)
        : divideByPower(emitter, left, exponent);
    if (op === 'sdiv' || op === 'udiv') return quotient;
    const product =
      multiply(emitter, quotient, value, costs.multiplySteps) ??
      emitter.immediate('mul', quotient, value);
    return emitter.binary('sub', left, product);
  });
}
