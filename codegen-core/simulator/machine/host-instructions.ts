/** The instructions that translated code leaves to the host: floats, system ones, and faults. */
import { Rounding } from '../float/format.js';
import { decode, type InstructionType } from '../isa/instructions.js';
import { extract } from '../isa/operands.js';
import { ControlRegister, dynamicRounding } from '../isa/registers.js';
import { Fault, hexadecimal, lack, Signal } from '../stops.js';
import { type Budget, Cost } from './budget.js';
import { executeExactly } from './exact-float.js';
import { parseFloatInstruction } from './float-instruction.js';
import { QuickFloat } from './quick-float.js';
import type { Registers } from './registers.js';

export type Step = () => void;

/** What these instructions work on. */
export interface Hart {
  readonly registers: Registers;
  readonly budget: Budget;
  /** How many instructions have run before the one in hand. */
  executed(): number;
  systemCall(): void;
}

function illegal(word: number): Fault {
  return new Fault(Signal.illegal, `illegal instruction ${hexadecimal(word >>> 0)}`);
}

export class HostInstructions {
  private readonly quickFloat: QuickFloat;

  constructor(private readonly hart: Hart) {
    this.quickFloat = new QuickFloat(hart.registers);
  }

  /** Decodes the word once, for a step that can be taken many times. */
  prepare(word: number): Step {
    const type = decode(word);
    if (type?.extension === 'f' || type?.extension === 'd') return this.floatStep(type, word);
    if (type?.extension === 'a') {
      const address = hexadecimal(this.hart.registers.address(extract('base', word)));
      throw new Fault(Signal.bus, `misaligned atomic access to ${address}`);
    }
    if (type?.extension === 'zicsr') return () => this.accessControlRegister(type, word);
    if (type?.name === 'ecall') return () => this.hart.systemCall();
    if (type?.name === 'ebreak') throw new Fault(Signal.trap, 'breakpoint trap');
    if ((word & 3) !== 3 && (word & 0xffff) !== 0) lack('compressed instructions given as numbers');
    throw illegal(word);
  }

  private floatStep(type: InstructionType, word: number): Step {
    const { registers, budget } = this.hart;
    const instruction = parseFloatInstruction(type, word);
    return () => {
      const rounding =
        instruction.rounding === dynamicRounding ? registers.rounding : instruction.rounding;
      if (rounding > Rounding.nearestAway) throw illegal(word);
      if (this.quickFloat.attempt(instruction, rounding)) return;
      budget.spend(Cost.softFloat);
      executeExactly(instruction, registers, rounding);
    };
  }

  private accessControlRegister({ name }: InstructionType, word: number): void {
    const { registers } = this.hart;
    const [number, source] = [extract('csr', word), extract('rs1', word)];
    const operand = name.endsWith('i') ? source : registers.word(source);
    const writes = name.startsWith('csrrw') || source !== 0;
    const old = this.readControlRegister(number);
    if (old === undefined || (writes && number >= ControlRegister.cycle)) throw illegal(word);
    const value = name.startsWith('csrrw')
      ? operand
      : name.startsWith('csrrs')
        ? old | operand
        : old & ~operand;
    if (number === ControlRegister.fflags) registers.flags = value & 31;
    if (number === ControlRegister.frm) registers.rounding = value & 7;
    if (number === ControlRegister.fcsr) registers.floatControl = value;
    registers.setInteger(extract('rd', word), old);
  }

  private readControlRegister(number: number): number | undefined {
    const { flags, rounding, floatControl } = this.hart.registers;
    if (number === ControlRegister.fflags) return flags;
    if (number === ControlRegister.frm) return rounding;
    if (number === ControlRegister.fcsr) return floatControl;
    const isCounter = number >= ControlRegister.cycle && number <= ControlRegister.instret;
    return isCounter ? this.hart.executed() : undefined;
  }
}
