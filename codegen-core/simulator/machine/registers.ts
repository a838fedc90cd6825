import { double, type FloatFormat, single } from '../float/format.js';
import { State, type Storage } from './storage.js';

const wordSpan = 2 ** 32;

/** The registers as the host reaches them. */
export class Registers {
  /** `fflags`. */
  flags = 0;
  /** `frm`. */
  rounding = 0;

  constructor(private readonly storage: Pick<Storage, 'view'>) {}

  /** `fcsr`. */
  get floatControl(): number {
    return (this.rounding << 5) | this.flags;
  }

  set floatControl(value: number) {
    this.flags = value & 31;
    this.rounding = (value >> 5) & 7;
  }

  get fuel(): number {
    return this.storage.view.getInt32(State.fuel, true);
  }

  set fuel(amount: number) {
    this.storage.view.setInt32(State.fuel, amount, true);
  }

  /** Signed. */
  integer(number: number): bigint {
    return this.storage.view.getBigInt64(State.integers + 8 * number, true);
  }

  /** The low half, signed. */
  word(number: number): number {
    return this.storage.view.getInt32(State.integers + 8 * number, true);
  }

  /** The high half, signed. */
  highWord(number: number): number {
    return this.storage.view.getInt32(State.integers + 8 * number + 4, true);
  }

  /** Unsigned. Past 2 ** 53 it is rounded, but no address or size is that large. */
  address(number: number): number {
    return (this.highWord(number) >>> 0) * wordSpan + (this.word(number) >>> 0);
  }

  setInteger(number: number, value: number | bigint): void {
    if (number === 0) return;
    const { view } = this.storage;
    const offset = State.integers + 8 * number;
    if (typeof value === 'bigint') return view.setBigInt64(offset, value, true);
    view.setInt32(offset, value, true);
    view.setInt32(offset + 4, Math.floor(value / wordSpan), true);
  }

  floatBits(number: number, format: FloatFormat): bigint {
    const bits = this.storage.view.getBigUint64(State.floats + 8 * number, true);
    if (format === double) return bits;
    return bits >> 32n === 0xffffffffn ? bits & 0xffffffffn : single.notANumber;
  }

  setFloatBits(number: number, format: FloatFormat, bits: bigint): void {
    const boxed = format === double ? bits : bits | 0xffffffff00000000n;
    this.storage.view.setBigUint64(State.floats + 8 * number, boxed, true);
  }

  float(number: number, format: FloatFormat): number {
    const { view } = this.storage;
    const offset = State.floats + 8 * number;
    if (format === double) return view.getFloat64(offset, true);
    return view.getInt32(offset + 4, true) === -1 ? view.getFloat32(offset, true) : NaN;
  }

  /** Not for a NaN, whose bits JavaScript leaves open. */
  setFloat(number: number, format: FloatFormat, value: number): void {
    const { view } = this.storage;
    const offset = State.floats + 8 * number;
    if (format === double) return view.setFloat64(offset, value, true);
    view.setFloat32(offset, value, true);
    view.setInt32(offset + 4, -1, true);
  }
}
