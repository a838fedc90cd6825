import { BackendError } from '../../ir/errors.js';
import type { MachineFunction, MachineInstruction } from '../machine.js';
import { Assignment } from './assign.js';
import { coalesce, movesByFrequency, renameRegisters } from './coalesce.js';
import { analyzeLiveness, lengthOf, type Liveness } from './ranges.js';
import { Reach, Spiller } from './spill.js';

/** From this round on, what gets no register is spilled for good, so that allocation ends soon. */
const LAST_SPLITTING_ROUND = 4;
/** A constant read less often is cheaper to repeat than a register is to save and restore. */
const SAVE_COST = 5;

interface Attempt {
  readonly chosen: Int32Array;
  readonly failed: readonly number[];
}

function attempt(
  code: MachineFunction,
  liveness: Liveness,
  spiller: Spiller,
  moves: readonly MachineInstruction[],
  order: readonly number[],
): Attempt {
  const assignment = new Assignment(code, liveness, moves);
  const failed = order.filter((register) => {
    const isCheap = spiller.isConstant(register) && liveness.weights[register] < SAVE_COST;
    return !assignment.assign(register, !isCheap || spiller.isMinimal(register));
  });
  return { chosen: assignment.chosen, failed };
}

/** Those that would cost most to spill for the room that they take come first. */
function byPriority(
  registers: number[],
  { ranges, weights }: Liveness,
  spiller: Spiller,
): number[] {
  const priorities = new Float64Array(ranges.length);
  for (const register of registers) {
    const cost = weights[register] * (spiller.isConstant(register) ? 0.5 : 1);
    priorities[register] = spiller.isMinimal(register)
      ? Number.MAX_VALUE
      : cost / Math.sqrt(lengthOf(ranges[register]));
  }
  return registers.toSorted((left, right) => priorities[right] - priorities[left]);
}

/** What was fetched for a stand-in that has since been spilled itself. */
function eraseUnreadFetches(code: MachineFunction, { ranges }: Liveness): void {
  for (const { instructions } of code.blocks) {
    for (const instruction of instructions) {
      const { kind, outputs } = instruction;
      const isFetch = (kind === 'constant' || kind === 'reload') && outputs[0] >= code.firstVirtual;
      if (isFetch && lengthOf(ranges[outputs[0]]) === 1) instruction.erase();
    }
  }
}

/** A spill of a size that is unknown when compiling takes the frame pointer, however late. */
function refuseTakenFramePointer(code: MachineFunction): void {
  const { framePointer, names } = code.target.registers;
  for (const { instructions } of code.blocks) {
    for (const { outputs, clobbers = [], location } of instructions) {
      if (!outputs.includes(framePointer) && !clobbers.includes(framePointer)) continue;
      const message = `an 'asm' that changes '${names[framePointer]}' where vectors are spilled`;
      throw new BackendError('sorry', message, location);
    }
  }
}

/**
 * Replaces virtual registers by the machine's. Ranges choose in the order of the code wherever
 * that succeeds, since an edit then leaves the choices before it alone. Otherwise they choose by
 * priority, those left over are split, and it all starts again.
 */
export function allocateRegisters(code: MachineFunction): void {
  let liveness = analyzeLiveness(code);
  coalesce(code, liveness);
  const spiller = new Spiller(code);
  for (let round = 0; ; round++) {
    const { ranges } = liveness;
    const live: number[] = [];
    for (let register = code.firstVirtual; register < ranges.length; register++) {
      if (ranges[register].length > 0) live.push(register);
    }
    live.sort((left, right) => ranges[left][0] - ranges[right][0]);
    const moves = movesByFrequency(code);
    let result = round === 0 ? attempt(code, liveness, spiller, moves, live) : undefined;
    if (!result?.failed.every((register) => spiller.isConstant(register))) {
      result = attempt(code, liveness, spiller, moves, byPriority(live, liveness, spiller));
    }
    const { chosen, failed } = result;
    if (failed.length === 0) {
      if (round > 0) eraseUnreadFetches(code, liveness);
      if (code.indirectSlots.size > 0) refuseTakenFramePointer(code);
      return renameRegisters(code, (register) => chosen[register]);
    }
    if (failed.some((register) => spiller.isMinimal(register))) {
      const { location } = code.source.attributes;
      throw new BackendError(
        'error',
        "'asm' operands need more registers than there are",
        location,
      );
    }
    spiller.spill(failed, round < LAST_SPLITTING_ROUND ? Reach.Loop : Reach.Instruction);
    liveness = analyzeLiveness(code);
  }
}
