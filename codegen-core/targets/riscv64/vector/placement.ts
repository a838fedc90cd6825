/** Places `vsetvli`: only where the state falls short, and then for as much code as it can serve. */
import {
  type MachineBlock,
  type MachineFunction,
  MachineInstruction,
} from '../../../backend/machine.js';
import { reversePostorder } from '../../../ir/graph.js';
import { type Loop, LoopForest } from '../../../ir/loops.js';
import { INTEGER_CLASS } from '../registers.js';
import {
  combine,
  complete,
  type Configuration,
  isConfiguring,
  meet,
  satisfies,
  spellType,
  transition,
  UNKNOWN,
} from './configuration.js';

/** Through how many blocks a `vsetvli` looks for the demands that follow it. */
const LOOKAHEAD = 6;

export interface Usage {
  readonly demand: Configuration;
  /**
   * `sets`: it is itself a `vsetvli` with the demand's length, and lacks only the type.
   * `shortens`: it may leave a lower `vl`. `reads`: it gives `vl`.
   */
  readonly effect?: 'sets' | 'shortens' | 'reads';
}

export type Usages = Map<MachineInstruction, Usage>;

/** The psABI keeps neither `vl` nor `vtype` across a call. */
function losesState({ kind }: MachineInstruction): boolean {
  return kind === 'call' || kind === 'asm';
}

function likeliestSuccessor({ successors, chances }: MachineBlock): MachineBlock | undefined {
  return successors.at(successors.length === 2 && chances[1] > chances[0] ? 1 : 0);
}

function* likelyPath(block: MachineBlock | undefined, start: number): Iterable<MachineInstruction> {
  for (let steps = 0; block && steps < LOOKAHEAD; steps++) {
    const { instructions } = block;
    for (let index = steps === 0 ? start : 0; index < instructions.length; index++)
      yield instructions[index];
    block = likeliestSuccessor(block);
  }
}

/** A demand that stands before a loop, for the loop's first instruction that has one. */
interface Forerunner {
  readonly instruction: MachineInstruction;
  readonly serves: MachineInstruction;
}

class Placement {
  private readonly code: MachineFunction;
  private readonly usages: Usages;
  private readonly forest: LoopForest<MachineBlock>;
  /** The instructions that get a `vsetvli`, and what it sets. */
  private readonly settings = new Map<MachineInstruction, Configuration>();
  private readonly entries = new Map<MachineBlock, Configuration>();

  constructor(code: MachineFunction, usages: Usages) {
    this.code = code;
    this.usages = usages;
    this.forest = new LoopForest(code);
  }

  run(): void {
    const forerunners = this.forest.loops.flatMap((loop) => this.addForerunner(loop) ?? []);
    this.solve();
    const vain = new Set<MachineInstruction>();
    for (const { instruction, serves } of forerunners) {
      if (this.settings.has(serves) || vain.has(serves)) vain.add(instruction);
    }
    for (const instruction of vain) this.usages.delete(instruction);
    if (vain.size > 0) this.solve();
    for (const block of this.code.blocks) this.rewrite(block);
  }

  /** A loop that ends in the state that it begins with then needs no `vsetvli` at its top. */
  private addForerunner(loop: Loop<MachineBlock>): Forerunner | undefined {
    const preheader = this.forest.preheaderOf(loop);
    const body = loop.blocks.flatMap(({ instructions }) => instructions);
    const serves = body.find((instruction) => this.usages.has(instruction));
    if (!preheader || !serves) return undefined;
    const { demand, effect } = this.usages.get(serves)!;
    const varies = body.some(({ outputs }) => outputs.includes(demand.length as number));
    if (varies || effect === 'sets') return undefined;
    const instruction = new MachineInstruction('erased', '', [], []);
    instruction.location = serves.location;
    preheader.instructions.splice(-1, 0, instruction);
    this.usages.set(instruction, { demand });
    return { instruction, serves };
  }

  /**
   * For given settings, states only lose knowledge, and so settle. A new setting may add some, so
   * the states start anew until a round adds none.
   */
  private solve(): void {
    const order = this.forest.dominators.reversePostorder;
    this.settings.clear();
    for (let count = -1; count < this.settings.size;) {
      count = this.settings.size;
      this.entries.clear();
      this.entries.set(order[0], UNKNOWN);
      const pending = new Set([order[0]]);
      do {
        for (const block of order) if (pending.delete(block)) this.flowThrough(block, pending);
      } while (pending.size > 0 && count === this.settings.size);
    }
  }

  private flowThrough(block: MachineBlock, pending: Set<MachineBlock>): void {
    let state = this.entries.get(block)!;
    block.instructions.forEach((instruction, index) => {
      const usage = this.usages.get(instruction);
      const needsOne = usage && (usage.effect === 'sets' || !satisfies(state, usage.demand));
      if (needsOne && !this.settings.has(instruction))
        this.settings.set(instruction, this.lookAhead(block, index));
      state = this.after(instruction, state);
    });
    for (const successor of block.successors) {
      const known = this.entries.get(successor);
      const met = known ? meet(known, state) : state;
      if (met !== known) pending.add(successor);
      this.entries.set(successor, met);
    }
  }

  private after(instruction: MachineInstruction, before: Configuration): Configuration {
    if (losesState(instruction)) return UNKNOWN;
    const { outputs } = instruction;
    const effect = this.usages.get(instruction)?.effect;
    const state = this.settings.get(instruction) ?? before;
    if (effect === 'shortens') return { ...state, length: undefined };
    if (effect === 'reads') return { ...state, length: outputs[0] };
    const isStale = effect !== 'sets' && outputs.includes(state.length as number);
    return isStale ? { ...state, length: undefined } : state;
  }

  /** A configuration for this instruction, and for as many of those after it as agree. */
  private lookAhead(block: MachineBlock, index: number): Configuration {
    const first = block.instructions[index];
    const own = this.usages.get(first)!;
    const written = new Set(own.effect === 'sets' ? [] : first.outputs);
    let { demand } = own;
    let isShortened = own.effect === 'shortens';
    for (const instruction of likelyPath(block, index + 1)) {
      const usage = this.usages.get(instruction);
      const effect = usage?.effect;
      if (losesState(instruction) || effect === 'sets') break;
      if (usage) {
        const wanted = isShortened ? { ...usage.demand, length: undefined } : usage.demand;
        const both = !written.has(wanted.length as number) && combine(demand, wanted);
        if (!both) break;
        demand = both;
      }
      isShortened ||= effect === 'shortens';
      for (const output of instruction.outputs) written.add(output);
    }
    return complete(demand);
  }

  private rewrite(block: MachineBlock): void {
    let state = this.entries.get(block)!;
    block.instructions = block.instructions.flatMap((instruction) => {
      const setting = this.settings.get(instruction);
      const added = setting ? this.realize(instruction, state, setting) : [];
      state = this.after(instruction, state);
      for (const other of added) other.location = instruction.location;
      return instruction.kind === 'erased' ? added : [...added, instruction];
    });
  }

  private realize(
    user: MachineInstruction,
    state: Configuration,
    setting: Configuration,
  ): MachineInstruction[] {
    if (this.usages.get(user)!.effect !== 'sets')
      return transition(state, setting, () => this.code.newRegister(INTEGER_CLASS));
    user.template += `,${spellType(setting)}`;
    return [];
  }
}

export function placeConfigurations(code: MachineFunction, usages: Usages): void {
  new Placement(code, usages).run();
}

/**
 * A move of whole registers works with any `vtype`, but may trap while there is none. Where some path
 * brings none, nothing relies on the state, so any setting will do.
 */
export function configureWholeMoves(code: MachineFunction): void {
  const order = reversePostorder(code);
  const unset = new Set([order[0]]);
  const sweep = (block: MachineBlock, onMove?: (index: number) => void): boolean => {
    let isSet = !unset.has(block);
    block.instructions.forEach((instruction, index) => {
      const isWholeMove = /^vmv\dr/.test(instruction.template);
      if (isWholeMove && !isSet) onMove?.(index);
      isSet = !losesState(instruction) && (isSet || isWholeMove || isConfiguring(instruction));
    });
    return isSet;
  };
  for (let count = 0; count < unset.size;) {
    count = unset.size;
    for (const block of order) {
      if (!sweep(block)) for (const successor of block.successors) unset.add(successor);
    }
  }
  for (const block of order) {
    const moves: number[] = [];
    sweep(block, (index) => moves.unshift(index));
    for (const index of moves) {
      const [setting] = transition(UNKNOWN, complete({}), () => 0);
      setting.location = block.instructions[index].location;
      block.instructions.splice(index, 0, setting);
    }
  }
}
