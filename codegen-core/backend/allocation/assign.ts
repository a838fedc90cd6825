import { CLASS_SIZE } from '../../targets/target.js';
import type { MachineFunction, MachineInstruction } from '../machine.js';
import { Occupancy } from './occupancy.js';
import type { Liveness } from './ranges.js';

const UNASSIGNED = -1;

/** A register's bit in the mask of its class. */
export function bitOf(register: number): number {
  return 1 << (register % CLASS_SIZE);
}

function maskOf(registers: readonly number[]): number {
  return registers.reduce((mask, register) => mask | bitOf(register), 0);
}

interface ClassState {
  readonly order: readonly number[];
  readonly allocatable: number;
  readonly calleeSaved: number;
  readonly taken: Occupancy;
  /** Where a range would save a move by getting a register. Others leave it if they can. */
  readonly wished: Occupancy;
  /** The registers given out so far. */
  used: number;
}

/** Gives machine registers to live ranges, one by one, and never takes one back. */
export class Assignment {
  /** By register. A machine register has itself. */
  readonly chosen: Int32Array;
  private readonly code: MachineFunction;
  private readonly liveness: Liveness;
  /** By class. Nothing for one without virtual registers. */
  private readonly states: readonly (ClassState | undefined)[];
  /** By register, the others that it is moved to or from, busiest move first. */
  private readonly partners = new Map<number, number[]>();

  constructor(code: MachineFunction, liveness: Liveness, moves: readonly MachineInstruction[]) {
    this.code = code;
    this.liveness = liveness;
    this.chosen = new Int32Array(code.classes.length).fill(UNASSIGNED);
    const { classes, framePointer } = code.target.registers;
    this.states = classes.map(({ allocationOrder, calleeSaved }, index) => {
      if (!code.classes.includes(index, code.firstVirtual)) return undefined;
      const order = allocationOrder.filter((r) => r !== framePointer || !code.usesFramePointer);
      return {
        order,
        allocatable: maskOf(order),
        calleeSaved: maskOf(calleeSaved),
        taken: new Occupancy(liveness.positionCount),
        wished: new Occupancy(liveness.positionCount),
        used: 0,
      };
    });
    this.reserveFixedRegisters();
    this.collectPartners(moves);
  }

  /** `mayCostSave`: whether the range is worth a callee-saved register that nothing else uses. */
  assign(register: number, mayCostSave: boolean): boolean {
    const state = this.states[this.code.classes[register]]!;
    const range = this.liveness.ranges[register];
    let free = state.allocatable & ~state.taken.takenIn(range);
    if (!mayCostSave) free &= ~state.calleeSaved | state.used;
    if (free === 0) return false;
    const choice = this.partnerChoice(register, free) ?? this.firstChoice(register, state, free);
    this.chosen[register] = choice;
    state.taken.take(range, bitOf(choice));
    state.used |= bitOf(choice);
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
    const cheap = free & ~state.calleeSaved;
    const unwished = cheap && cheap & ~state.wished.takenIn(this.liveness.ranges[register]);
    const best = unwished || cheap || free & state.used || free;
    return state.order.find((candidate) => best & bitOf(candidate))!;
  }

  private reserveFixedRegisters(): void {
    const { code, states } = this;
    for (let register = 0; register < code.firstVirtual; register++) {
      this.chosen[register] = register;
      states[code.classes[register]]?.taken.take(this.liveness.ranges[register], bitOf(register));
    }
    const calls: number[] = [];
    let position = 0;
    for (const block of code.blocks) {
      for (const { kind, clobbers } of block.instructions) {
        if (kind === 'call') calls.push(position + 1, position + 2);
        for (const register of clobbers ?? []) {
          states[code.classes[register]]?.taken.take([position, position + 2], bitOf(register));
        }
        position += 2;
      }
    }
    for (const state of states) state?.taken.take(calls, ~state.calleeSaved);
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
      const { allocatable, taken, wished } = this.states[this.code.classes[register]]!;
      const range = this.liveness.ranges[register];
      const wish = this.partnerChoice(register, allocatable & ~taken.takenIn(range));
      if (wish !== undefined) wished.take(range, bitOf(wish));
    }
  }
}
