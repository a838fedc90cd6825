import type { Slot } from '../../ir/instruction.js';
import { type Loop, LoopForest } from '../../ir/loops.js';
import {
  hasCall,
  type MachineBlock,
  type MachineFunction,
  MachineInstruction,
} from '../machine.js';

/** How far one stand-in for a spilled register reaches. One that gets no register goes a step down. */
export enum Reach {
  /** A whole loop without calls. */
  Loop,
  /** A path without calls or joins. */
  Path,
  Instruction,
}

/** Where a spilled value is always to be had: in the frame, or by repeating a constant. */
type Home = Slot | MachineInstruction;

/** Spilled registers and their current stand-ins. */
type StandIns = Map<number, number>;

/**
 * Splits live ranges that got no register. The value moves to a home, and short-lived stand-ins
 * cache it: reads come from a stand-in, and writes go through it to the home. So no edge ever
 * needs mending.
 */
export class Spiller {
  private readonly code: MachineFunction;
  private readonly homes = new Map<number, Home>();
  private readonly reaches = new Map<number, Reach>();
  /** The registers being replaced, and the reach of their stand-ins. */
  private spilled = new Map<number, Reach>();
  private quietLoops: readonly { loop: Loop<MachineBlock>; preheader: MachineBlock }[] | undefined;
  private order: readonly MachineBlock[] = [];
  private output: MachineInstruction[] = [];

  constructor(code: MachineFunction) {
    this.code = code;
    const writeCounts = new Int32Array(code.classes.length);
    for (const { instructions } of code.blocks) {
      for (const instruction of instructions) {
        for (const register of instruction.outputs) {
          const isOnlyWrite = ++writeCounts[register] === 1;
          if (!isOnlyWrite) this.homes.delete(register);
          else if (instruction.kind === 'constant')
            this.homes.set(register, repeat(instruction, 0));
        }
      }
    }
  }

  isConstant(register: number): boolean {
    return this.homes.get(register) instanceof MachineInstruction;
  }

  /** Nothing is gained by spilling it again. */
  isMinimal(register: number): boolean {
    return this.reaches.get(register) === Reach.Instruction;
  }

  spill(registers: readonly number[], widest: Reach): void {
    const nextReach = (register: number): Reach => (this.reaches.get(register) ?? -1) + 1;
    this.spilled = new Map(registers.map((r) => [r, Math.max(widest, nextReach(r))]));
    const inLoops = this.loopStandIns();
    const atEnd = new Map<MachineBlock, StandIns>();
    for (const block of this.order) {
      const inherited = block.predecessors.length === 1 && atEnd.get(block.predecessors[0]);
      const standIns: StandIns = new Map(inherited || []);
      this.rewriteBlock(block, inLoops.get(block), standIns);
      atEnd.set(block, standIns);
    }
  }

  /** Gives each outermost loop without calls a stand-in for each spilled register that it reads. */
  private loopStandIns(): Map<MachineBlock, StandIns> {
    const byBlock = new Map<MachineBlock, StandIns>();
    for (const { loop, preheader } of (this.quietLoops ??= this.findQuietLoops())) {
      const standIns: StandIns = new Map();
      const written = new Set<number>();
      for (const block of loop.blocks) {
        byBlock.set(block, standIns);
        for (const { inputs, outputs } of block.instructions) {
          const isCarried = (register: number): boolean =>
            this.spilled.get(register) === Reach.Loop &&
            !written.has(register) &&
            !standIns.has(register);
          for (const register of new Set(inputs.filter(isCarried))) {
            standIns.set(register, this.standIn(register, Reach.Loop));
          }
          for (const register of outputs) written.add(register);
        }
      }
      // The moves are rewritten in their turn, like any other read.
      const moves = [...standIns].map(([register, standIn]) => this.code.move(standIn, register));
      preheader.instructions.splice(-1, 0, ...moves);
    }
    return byBlock;
  }

  private findQuietLoops(): { loop: Loop<MachineBlock>; preheader: MachineBlock }[] {
    const forest = new LoopForest(this.code);
    this.order = forest.dominators.reversePostorder;
    const quiet = new Set(forest.loops.filter(({ blocks }) => !blocks.some(hasCall)));
    return [...quiet].flatMap((loop) => {
      const preheader = forest.preheaderOf(loop);
      return preheader && !(loop.parent && quiet.has(loop.parent)) ? [{ loop, preheader }] : [];
    });
  }

  private rewriteBlock(block: MachineBlock, inLoop: StandIns | undefined, onPath: StandIns): void {
    const isSpilled = (register: number): boolean => this.spilled.has(register);
    this.output = [];
    for (const instruction of block.instructions) {
      if (instruction.inputs.some(isSpilled) || instruction.outputs.some(isSpilled)) {
        this.rewrite(instruction, inLoop, onPath);
      } else this.output.push(instruction);
      if (instruction.kind === 'call') onPath.clear();
    }
    block.instructions = this.output;
  }

  private rewrite(user: MachineInstruction, inLoop: StandIns | undefined, onPath: StandIns): void {
    if (this.isRedundant(user)) {
      user.erase();
      this.output.push(user);
      return;
    }
    const here: StandIns = new Map();
    const create = (register: number): number => {
      const reach = Math.max(this.spilled.get(register)!, Reach.Path);
      const standIn = this.standIn(register, reach);
      (reach === (Reach.Path as number) ? onPath : here).set(register, standIn);
      return standIn;
    };
    const current = (register: number): number | undefined =>
      inLoop?.get(register) ?? onPath.get(register) ?? here.get(register);
    user.inputs = user.inputs.map((register) => {
      if (!this.spilled.has(register)) return register;
      if (current(register) === undefined) this.add(this.fetch(create(register)), user);
      return current(register)!;
    });
    this.output.push(user);
    user.outputs = user.outputs.map((register) => {
      if (!this.spilled.has(register)) return register;
      const isTied = user.isTied && user.inputs.includes(current(register)!);
      const standIn = (isTied ? current(register) : inLoop?.get(register)) ?? create(register);
      if (!this.isConstant(standIn)) this.add(this.save(standIn), user);
      return standIn;
    });
  }

  /** Whether it only carries a value between its home and a register that is itself spilled. */
  private isRedundant({ kind, inputs, outputs }: MachineInstruction): boolean {
    if (kind === 'spill' || kind === 'reload') return true;
    if (kind === 'constant') return this.isConstant(outputs[0]);
    if (kind !== 'move' || !this.spilled.has(outputs[0])) return false;
    return this.isConstant(outputs[0]) || this.homeOf(outputs[0]) === this.homes.get(inputs[0]);
  }

  private add(instruction: MachineInstruction, beside: MachineInstruction): void {
    instruction.location = beside.location;
    this.output.push(instruction);
  }

  private standIn(register: number, reach: Reach): number {
    const standIn = this.code.newRegister(this.code.classes[register]);
    this.homes.set(standIn, this.homeOf(register));
    this.reaches.set(standIn, reach);
    return standIn;
  }

  private homeOf(register: number): Home {
    if (!this.homes.has(register)) this.homes.set(register, this.newSlot(register));
    return this.homes.get(register)!;
  }

  private newSlot(register: number): Slot {
    const { code } = this;
    const { size, makeRoom } = code.classOf(register);
    const slot = code.source.newSlot(size, size);
    if (makeRoom) {
      code.indirectSlots.set(slot, makeRoom);
      code.usesFramePointer = true;
    }
    return slot;
  }

  private fetch(register: number): MachineInstruction {
    const home = this.homeOf(register);
    if (home instanceof MachineInstruction) return repeat(home, register);
    const { load } = this.code.classOf(register);
    const reload = new MachineInstruction('reload', load, [register], []);
    reload.frame = { slot: home, offset: 0 };
    return reload;
  }

  private save(register: number): MachineInstruction {
    const { store } = this.code.classOf(register);
    const spill = new MachineInstruction('spill', store, [], [register]);
    spill.frame = { slot: this.homeOf(register) as Slot, offset: 0 };
    return spill;
  }
}

function repeat({ template, frame }: MachineInstruction, register: number): MachineInstruction {
  const constant = new MachineInstruction('constant', template, [register], []);
  constant.frame = frame;
  return constant;
}
