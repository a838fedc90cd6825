import { double, Flag, type FloatFormat, Rounding, single } from '../float/format.js';
import type { FloatInstruction } from '../machine/float-instruction.js';
import { FloatUnit } from '../machine/float-unit.js';
import type { Hart } from '../machine/host-instructions.js';
import { Registers } from '../machine/registers.js';
import { State } from '../machine/storage.js';
import type { Elements } from './elements.js';

/** Its operands are the registers 1 to 3, and its result replaces the first. */
export function laneInstruction(
  operation: string,
  format: FloatFormat,
  sourceFormat = format,
  integer = { width: 64, isSigned: true },
): FloatInstruction {
  const places = { destination: 1, first: 1, second: 2, third: 3 };
  return { operation, format, sourceFormat, integer, rounding: 0, ...places };
}

const widenings: readonly FloatInstruction[] = [0, 1, 2, 3].map((number) => ({
  ...laneInstruction('convert', double, single),
  destination: number,
  first: number,
}));

/** A scalar floating-point unit with registers of its own, through which elements pass in turn. */
export class Lane {
  private readonly view = new DataView(new ArrayBuffer(State.floats + 32));
  private readonly registers = new Registers({ view: this.view });
  private readonly unit: FloatUnit;

  constructor(private readonly hart: Hart) {
    this.unit = new FloatUnit(this.registers, hart.budget);
  }

  /** Widens a single for an instruction on doubles. */
  putFloat(number: number, source: Elements, index: number, format: FloatFormat): void {
    const high = source.width === 64 ? source.high(index) : -1;
    this.put(State.floats + 8 * number, source.get(index), high);
    if (source.width < format.width) this.execute(widenings[number], Rounding.nearestEven);
  }

  putInteger(source: Elements, index: number): void {
    this.put(State.integers + 8, source.get(index), source.high(index));
  }

  /** Returns whether the result is inexact. */
  execute(instruction: FloatInstruction, rounding = this.hart.registers.rounding): boolean {
    const { registers } = this;
    registers.flags = 0;
    this.unit.execute(instruction, rounding);
    this.hart.registers.flags |= registers.flags;
    return (registers.flags & Flag.inexact) !== 0;
  }

  take(target: Elements, index: number, isFloat: boolean): void {
    const offset = (isFloat ? State.floats : State.integers) + 8;
    target.set(index, this.view.getInt32(offset, true), this.view.getInt32(offset + 4, true));
  }

  private put(offset: number, low: number, high: number): void {
    this.view.setInt32(offset, low, true);
    this.view.setInt32(offset + 4, high, true);
  }
}
