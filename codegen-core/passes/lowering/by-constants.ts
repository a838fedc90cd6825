import type { Emitter } from '../../ir/emitter.js';
import type { IrFunction } from '../../ir/function.js';
import { someInstruction } from '../../ir/graph.js';
import type { Instruction, Value } from '../../ir/instruction.js';
import { rewrite } from '../../ir/rewrite.js';
import { isDivision } from '../../ir/traits.js';
import { bitsOf } from '../../ir/types.js';
import { bitLength, exactLog2, unsignedWidth } from '../../ir/widths.js';
import type { PassContext } from '../pass.js';
import { divideByConstant, reciprocal } from './division.js';

/** An `i32` has no high half of a product, but the whole product fits in a word. */
function divideInWord(emitter: Emitter, dividend: Value, divisor: bigint, signed: boolean): Value {
  const width = signed ? 31 : unsignedWidth(dividend);
  const { factor, shift } = reciprocal(divisor, width, signed ? 32 : width);
  const wide = emitter.resize(dividend, 'i64', signed);
  const scaled =
    signed || (bitLength(factor) + width <= 64 && shift < 64)
      ? emitter.immediate(signed ? 'sar' : 'shr', emitter.immediate('mul', wide, factor), shift)
      : emitter.immediate('umulh', wide, (1n << 64n) / divisor + 1n);
  const floor = emitter.convert('trunc', 'i32', scaled);
  return signed ? emitter.binary('sub', floor, emitter.immediate('sar', dividend, 31)) : floor;
}

function divide(emitter: Emitter, value: Value, divisor: bigint, signed: boolean): Value {
  if (value.type === 'i32' && exactLog2(divisor) === undefined)
    return divideInWord(emitter, value, divisor, signed);
  const dividend = { value, bits: bitsOf(value.type), signed, width: unsignedWidth(value) };
  return divideByConstant(emitter, dividend, divisor);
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
    const quotient = divide(emitter, left, value, isSigned);
    if (op === 'sdiv' || op === 'udiv') return quotient;
    const product =
      multiply(emitter, quotient, value, costs.multiplySteps) ??
      emitter.immediate('mul', quotient, value);
    return emitter.binary('sub', left, product);
  });
}
