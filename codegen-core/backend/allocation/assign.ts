import { CLASS_SIZE, classOfRegister } from '../../targets/target.js';
import type { MachineFunction, MachineInstruction } from '../machine.js';
import { Occupancy } from './occupancy.js';
import type { Liveness } from './ranges.js';

const UNASSIGNED = -1;

/** A register's bit in the mask of its class. */
function bitOf(register: number): number {
  return 1 << (register % CLASS_SIZE);
}

function maskOf(registers: readonly number[]): number {
  return registers.reduce((mask, register) => mask | bitOf(register), 0);
}

/** The registers of one mask, on which several classes may draw. */
interface Bank {
  readonly calleeSaved: number;
  readonly taken: Occupancy;
  /** Where a range would save a move by getting a register. Others leave it if they can. */
  readonly wished: Occupancy;
  /** The registers given out so far. */
  used: number;
}

interface ClassState {
  readonly order: readonly number[];
  readonly allocatable: number;
  readonly span: number;
  readonly bank: Bank;
}

/** The registers that a value takes if it is given `first`. */
function groupOf(first: number, { span }: ClassState): number {
  return ((1 << span) - 1) << (first % CLASS_SIZE);
}

/** The registers that a value can be given, if it must keep clear of those that are `taken`. */
function clearOf(taken: number, { allocatable, span }: ClassState): number {
  for (let step = 1; step < span; step *= 2) taken |= taken >>> step;
  return allocatable & ~taken;
}

/** Gives machine registers to live ranges, one by one, and never takes one back. */
export class Assignment {
  /** By register. A machine register has itself. */
  readonly chosen: Int32Array;
  private readonly code: MachineFunction;
  private readonly liveness: Liveness;
  /** By class. Nothing for one without virtual registers. */
  private readonly states: readonly (ClassState | undefined)[];
  /** By `classOfRegister`. */
  private readonly banks: (Bank | undefined)[] = [];
  /** By register, the others that it is moved to or from, busiest move first. */
  private readonly partners = new Map<number, number[]>();

  constructor(code: MachineFunction, liveness: Liveness, moves: readonly MachineInstruction[]) {
    this.code = code;
    this.liveness = liveness;
    this.chosen = new Int32Array(code.classes.length).fill(UNASSIGNED);
    const { classes, framePointer } = code.target.registers;
    this.states = classes.map(({ allocationOrder, calleeSaved, span = 1 }, index) => {
      if (!code.classes.includes(index, code.firstVirtual)) return undefined;
      const order = allocationOrder.filter((r) => r !== framePointer || !code.usesFramePointer);
      const bank = (this.banks[classOfRegister(order[0])] ??= {
        calleeSaved: maskOf(calleeSaved),
        taken: new Occupancy(liveness.positionCount),
        wished: new Occupancy(liveness.positionCount),
        used: 0,
      });
      return { order, allocatable: maskOf(order), span, bank };
    });
    this.reserveFixedRegisters();
    this.collectPartners(moves);
  }

  /** `mayCostSave`: whether the range is worth a callee-saved register that nothing else uses. */
  assign(register: number, mayCostSave: boolean): boolean {
    const state = this.states[this.code.classes[register]]!;
    const range = this.liveness.ranges[register];
    const { bank } = state;
    let free = clearOf(bank.taken.takenIn(range), state);
    if (!mayCostSave) free &= ~bank.calleeSaved | bank.used;
    if (free === 0) return false;
    const choice = this.partnerChoice(register, free) ?? this.firstChoice(register, state, free);
    this.chosen[register] = choice;
    bank.taken.take(range, groupOf(choice, state));
    bank.used |= groupOf(choice, state);
    return true;
  }

  private partnerChoice(register: number, free: number): number | undefined {
    for (const partner of this.partners.get(register) ?? []) {
      const choice = this.chosen[partner];
      if (choice !== UNASSIGNED && free & bitOf(choice)) return choice;
    }
    return undefined;
  }

  private firstChoice(register: number, state: ClassState, free: number): number {
    const { calleeSaved, wished, used } = state.bank;
    const cheap = free & ~calleeSaved;
    const unwished =
      cheap && cheap & clearOf(wished.takenIn(this.liveness.ranges[register]), state);
    const best = unwished || cheap || free & used || free;
    return state.order.find((candidate) => best & bitOf(candidate))!;
  }

  private reserveFixedRegisters(): void {
    const { code, banks } = this;
    for (let register = 0; register < code.firstVirtual; register++) {
      this.chosen[register] = register;
      banks[classOfRegister(register)]?.taken.take(this.liveness.ranges[register], bitOf(register));
    }
    const calls: number[] = [];
    let position = 0;
    for (const block of code.blocks) {
      for (const { kind, clobbers } of block.instructions) {
        if (kind === 'call') calls.push(position + 1, position + 2);
        for (const register of clobbers ?? []) {
          banks[classOfRegister(register)]?.taken.take([position, position + 2], bitOf(register));
        }
        position += 2;
      }
    }
    for (const bank of banks) bank?.taken.take(calls, ~bank.calleeSaved);
  }

  private collectPartners(moves: readonly MachineInstruction[]): void {
    const link = (register: number, partner: number): void => {
      if (register < this.code.firstVirtual) return;
      if (!this.partners.get(register)?.push(partner)) this.partners.set(register, [partner]);
    };
    for (const { inputs, outputs } of moves) {
      link(inputs[0], outputs[0]);
      link(outputs[0], inputs[0]);
    }
    for (const register of this.partners.keys()) {
      const state = this.states[this.code.classes[register]]!;
      const { taken, wished } = state.bank;
      const range = this.liveness.ranges[register];
      const wish = this.partnerChoice(register, clearOf(taken.takenIn(range), state));
      if (wish !== undefined) wished.take(range, groupOf(wish, state));
    }
  }
}
