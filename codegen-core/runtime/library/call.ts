/** The LP64D calling convention, from the side of the function that is called. */
import {
  double,
  type FloatFormat,
  quad,
  unpack,
  type Unpacked,
} from '../../simulator/float/format.js';
import { Register } from '../../simulator/isa/registers.js';
import type { Machine } from '../../simulator/machine/machine.js';
import type { Process } from './process.js';

const afterLastRegister = Register.a7 + 1;

/** Reads the arguments in order, and sets results that are not integers. */
export class Call {
  private readonly machine: Machine;
  private nextFloatRegister: number = Register.a0;

  constructor(
    private readonly process: Process,
    private nextRegister: number = Register.a0,
    private stack = process.machine.registers.address(Register.sp),
  ) {
    this.machine = process.machine;
  }

  long(): bigint {
    const { registers, memory } = this.machine;
    if (this.nextRegister < afterLastRegister) return registers.integer(this.nextRegister++);
    return BigInt.asIntN(64, memory.load((this.stack += 8) - 8, 8));
  }

  int(): number {
    if (this.nextRegister < afterLastRegister)
      return this.machine.registers.word(this.nextRegister++);
    return Number(BigInt.asIntN(32, this.long()));
  }

  pointer(): number {
    if (this.nextRegister < afterLastRegister)
      return this.machine.registers.address(this.nextRegister++);
    return Number(BigInt.asUintN(64, this.long()));
  }

  size(): number {
    return this.pointer();
  }

  string(): string {
    return this.process.memory.string(this.pointer());
  }

  /** 128 bits, unsigned. */
  pair(): bigint {
    return BigInt.asUintN(64, this.long()) | (BigInt.asUintN(64, this.long()) << 64n);
  }

  /** The same among variadic arguments, where it starts at an even register or slot. */
  alignedPair(): bigint {
    if (this.nextRegister < afterLastRegister) this.nextRegister += this.nextRegister % 2;
    else this.stack += this.stack % 16;
    return this.pair();
  }

  floatBits(format: FloatFormat): bigint {
    return format === quad
      ? this.pair()
      : this.machine.registers.floatBits(this.nextFloatRegister++, format);
  }

  float(format: FloatFormat): Unpacked {
    return unpack(format, this.floatBits(format));
  }

  /** What a `va_list` argument leads to. */
  list(): Call {
    return new Call(this.process, afterLastRegister, this.pointer());
  }

  returnPair(value: bigint): void {
    this.machine.registers.setInteger(Register.a0, value);
    this.machine.registers.setInteger(Register.a1, value >> 64n);
  }

  returnFloatBits(format: FloatFormat, bits: bigint): void {
    if (format === quad) this.returnPair(bits);
    else this.machine.registers.setFloatBits(Register.a0, format, bits);
  }

  returnNumber(value: number): void {
    this.machine.registers.setFloat(Register.a0, double, value);
  }
}
