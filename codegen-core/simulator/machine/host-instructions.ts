/** The instructions that translated code leaves to the host: floats, vectors, system ones, faults. */
import { Rounding } from '../float/format.js';
import { decode, type InstructionType, isVector } from '../isa/instructions.js';
import { extract } from '../isa/operands.js';
import { ControlRegister, dynamicRounding } from '../isa/registers.js';
import { Fault, hexadecimal, illegalInstruction, lack, Signal } from '../stops.js';
import type { VectorState } from '../vector/state.js';
import { vectorStep } from '../vector/step.js';
import type { Budget } from './budget.js';
import { parseFloatInstruction } from './float-instruction.js';
import { FloatUnit } from './float-unit.js';
import type { Memory } from './memory.js';
import type { Registers } from './registers.js';

export type Step = () => void;

/** What these instructions work on. */
export interface Hart {
  readonly registers: Registers;
  readonly vectors: VectorState;
  readonly memory: Memory;
  readonly budget: Budget;
  /** How many instructions have run before the one in hand. */
  executed(): number;
  systemCall(): void;
}

export class HostInstructions {
  private readonly floatUnit: FloatUnit;

  constructor(private readonly hart: Hart) {
    this.floatUnit = new FloatUnit(hart.registers, hart.budget);
  }

  /** Decodes the word once, for a step that can be taken many times. */
  prepare(word: number): Step {
    const type = decode(word);
    if (type?.extension === 'f' || type?.extension === 'd') return this.floatStep(type, word);
    if (type && isVector(type)) return vectorStep(this.hart, type, word);
    if (type?.extension === 'a') {
      const address = hexadecimal(this.hart.registers.address(extract('base', word)));
      throw new Fault(Signal.bus, `misaligned atomic access to ${address}`);
    }
    if (type?.extension === 'zicsr') return () => this.accessControlRegister(type, word);
    if (type?.name === 'ecall') return () => this.hart.systemCall();
    if (type?.name === 'ebreak') throw new Fault(Signal.trap, 'breakpoint trap');
    if ((word & 3) !== 3 && (word & 0xffff) !== 0) lack('compressed instructions given as numbers');
    throw illegalInstruction(word);
  }

  private floatStep(type: InstructionType, word: number): Step {
    const { registers } = this.hart;
    const instruction = parseFloatInstruction(type, word);
    return () => {
      const rounding =
        instruction.rounding === dynamicRounding ? registers.rounding : instruction.rounding;
      if (rounding > Rounding.nearestAway) throw illegalInstruction(word);
      this.floatUnit.execute(instruction, rounding);
    };
  }

  private accessControlRegister({ name }: InstructionType, word: number): void {
    const { registers } = this.hart;
    const [number, source] = [extract('csr', word), extract('rs1', word)];
    const operand = name.endsWith('i') ? source : registers.word(source);
    const writes = name.startsWith('csrrw') || source !== 0;
    const old = this.readControlRegister(number);
    if (old === undefined || (writes && number >= ControlRegister.cycle))
      throw illegalInstruction(word);
    const value = name.startsWith('csrrw')
      ? operand
      : name.startsWith('csrrs')
        ? old | operand
        : old & ~operand;
    if (number === ControlRegister.fflags) registers.flags = value & 31;
    if (number === ControlRegister.frm) registers.rounding = value & 7;
    if (number === ControlRegister.fcsr) registers.floatControl = value;
    this.hart.vectors.writeControl(number, value);
    registers.setInteger(extract('rd', word), old);
  }

  private readControlRegister(number: number): number | undefined {
    const { flags, rounding, floatControl } = this.hart.registers;
    if (number === ControlRegister.fflags) return flags;
    if (number === ControlRegister.frm) return rounding;
    if (number === ControlRegister.fcsr) return floatControl;
    const isCounter = number >= ControlRegister.cycle && number <= ControlRegister.instret;
    return isCounter ? this.hart.executed() : this.hart.vectors.readControl(number);
  }
}
