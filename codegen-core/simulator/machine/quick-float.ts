/**
 * F and D on the host's doubles, for the usual case: rounding to nearest, and operands so far from
 * the ends of the range that only the inexact flag can rise. Each rounding error is then itself a
 * double, and computing it tells whether to raise that flag.
 */
import { double, Flag, Rounding } from '../float/format.js';
import type { FloatInstruction } from './float-instruction.js';
import type { Registers } from './registers.js';

function isModerate(value: number): boolean {
  const size = Math.abs(value);
  return (size > 2 ** -300 && size < 2 ** 300) || size === 0;
}

/** Knuth's: `left + right - sum`, exactly. */
function sumError(left: number, right: number, sum: number): number {
  const rightPart = sum - left;
  return left - (sum - rightPart) + (right - rightPart);
}

function upperHalf(value: number): number {
  const spread = value * (2 ** 27 + 1);
  return spread - (spread - value);
}

/** Dekker's: `left * right - product`, exactly. */
function productError(left: number, right: number, product: number): number {
  const [leftHigh, rightHigh] = [upperHalf(left), upperHalf(right)];
  const [leftLow, rightLow] = [left - leftHigh, right - rightHigh];
  return (
    leftHigh * rightHigh - product + leftHigh * rightLow + leftLow * rightHigh + leftLow * rightLow
  );
}

export class QuickFloat {
  private readonly scratch = new DataView(new ArrayBuffer(8));

  constructor(private readonly registers: Registers) {}

  /** Does the instruction and returns true, or changes nothing. */
  attempt(instruction: FloatInstruction, rounding: number): boolean {
    const { registers } = this;
    const { operation, sourceFormat } = instruction;
    if (operation === 'fromInteger')
      return rounding === Rounding.nearestEven && this.fromInteger(instruction);
    const left = registers.float(instruction.first, sourceFormat);
    if (operation === 'toInteger') return this.toInteger(instruction, left, rounding);
    if (rounding !== Rounding.nearestEven) return false;
    if (operation === 'convert') return isModerate(left) && this.finish(instruction, left, 0);
    if (operation === 'fsqrt') {
      const root = Math.sqrt(left);
      return isModerate(left) && left >= 0 && this.finishInverse(instruction, root, root, left);
    }
    const right = registers.float(instruction.second, sourceFormat);
    if (!isModerate(left) || !isModerate(right)) return this.order(instruction, left, right);
    switch (operation) {
      case 'fadd':
        return this.finish(instruction, left + right, sumError(left, right, left + right));
      case 'fsub':
        return this.finish(instruction, left - right, sumError(left, -right, left - right));
      case 'fmul':
        return this.finish(instruction, left * right, productError(left, right, left * right));
      case 'fdiv':
        return right !== 0 && this.finishInverse(instruction, left / right, right, left);
      case 'fmadd':
        return this.fuse(instruction, left, right, 1);
      case 'fmsub':
        return this.fuse(instruction, left, right, -1);
      case 'fnmsub':
        return this.fuse(instruction, -left, right, 1);
      case 'fnmadd':
        return this.fuse(instruction, -left, right, -1);
      default:
        return this.order(instruction, left, right);
    }
  }

  /** The instructions that never round. */
  private order(
    { operation, destination, format }: FloatInstruction,
    left: number,
    right: number,
  ): boolean {
    if (Number.isNaN(left) || Number.isNaN(right)) return false;
    if (operation === 'feq') this.registers.setInteger(destination, Number(left === right));
    else if (operation === 'flt') this.registers.setInteger(destination, Number(left < right));
    else if (operation === 'fle') this.registers.setInteger(destination, Number(left <= right));
    else if (operation === 'fmin')
      this.registers.setFloat(destination, format, Math.min(left, right));
    else if (operation === 'fmax')
      this.registers.setFloat(destination, format, Math.max(left, right));
    else return false;
    return true;
  }

  /** A double has over twice a single's bits, so rounding the basic operations twice does no harm. */
  private finish({ destination, format }: FloatInstruction, value: number, error: number): boolean {
    const result = format === double ? value : Math.fround(value);
    const size = Math.abs(result);
    if (format !== double && value !== 0 && !(size > 2 ** -126 && size < Infinity)) return false;
    if (error !== 0 || result !== value) this.registers.flags |= Flag.inexact;
    this.registers.setFloat(destination, format, result);
    return true;
  }

  /** A quotient or a root is exact if multiplying undoes it. */
  private finishInverse(
    instruction: FloatInstruction,
    value: number,
    factor: number,
    product: number,
  ): boolean {
    const error = value * factor - product || productError(value, factor, product);
    return this.finish(instruction, value, error);
  }

  /** Boldo and Melquiond's: rounding the small terms to odd keeps the last rounding the only one. */
  private fuse(instruction: FloatInstruction, left: number, right: number, sign: number): boolean {
    const addend = sign * this.registers.float(instruction.third, instruction.format);
    if (!isModerate(addend)) return false;
    const product = left * right;
    const sum = product + addend;
    const lost = sumError(product, addend, sum);
    if (instruction.format !== double) return this.finish(instruction, this.toOdd(sum, lost), lost);
    const cut = productError(left, right, product);
    if (cut === 0) return this.finish(instruction, sum, lost);
    const restError = sumError(lost, cut, lost + cut);
    const rest = this.toOdd(lost + cut, restError);
    return this.finish(instruction, sum + rest, restError || sumError(sum, rest, sum + rest));
  }

  /** Of the two doubles around `value + error`, the one whose last bit is set. */
  private toOdd(value: number, error: number): number {
    const { scratch } = this;
    scratch.setFloat64(0, value);
    const low = scratch.getUint32(4);
    if (error === 0 || low % 2 === 1) return value;
    const step = error > 0 === value > 0 ? 1 : -1;
    scratch.setUint32(4, low + step);
    if (low + step < 0) scratch.setUint32(0, scratch.getUint32(0) - 1);
    return scratch.getFloat64(0);
  }

  private toInteger(
    { destination, integer }: FloatInstruction,
    value: number,
    rounding: number,
  ): boolean {
    const bound = integer.width === 64 ? 2 ** 53 : (1 << (integer.width - 1)) >>> 0;
    const isInRange = value < bound && value > (integer.isSigned ? -bound : -1);
    if (rounding !== Rounding.towardZero || !isInRange) return false;
    if (Math.trunc(value) !== value) this.registers.flags |= Flag.inexact;
    this.registers.setInteger(destination, Math.trunc(value));
    return true;
  }

  private fromInteger(instruction: FloatInstruction): boolean {
    const { first, integer } = instruction;
    if (integer.width === 32) {
      const word = this.registers.word(first);
      return this.finish(instruction, integer.isSigned ? word : word >>> 0, 0);
    }
    const value = Number(this.registers.integer(first));
    return (
      Number.isSafeInteger(value) &&
      (integer.isSigned || value >= 0) &&
      this.finish(instruction, value, 0)
    );
  }
}
