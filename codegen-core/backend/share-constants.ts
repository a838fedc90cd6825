import { type Loop, LoopForest } from '../ir/loops.js';
import {
  hasCall,
  type MachineBlock,
  type MachineFunction,
  type MachineInstruction,
} from './machine.js';

/** In a loop with calls, a constant needs a saved register: worth it only on a busy path. */
const BUSY_SHARE = 0.4;
/** How many constants stay on offer along a path. Older ones would tie up registers. */
const WINDOW = 24;

class ConstantSharing {
  private readonly code: MachineFunction;
  private readonly forest: LoopForest<MachineBlock>;
  private readonly loopsWithCalls: ReadonlySet<Loop<MachineBlock>>;
  private readonly writeCounts: Int32Array;
  private readonly replacements: Int32Array;
  private readonly hoisted = new Map<MachineBlock, Map<string, MachineInstruction>>();

  constructor(code: MachineFunction) {
    this.code = code;
    this.forest = new LoopForest(code);
    this.loopsWithCalls = new Set(this.forest.loops.filter(({ blocks }) => blocks.some(hasCall)));
    this.writeCounts = new Int32Array(code.classes.length);
    this.replacements = new Int32Array(code.classes.length);
    for (const { instructions } of code.blocks) {
      for (const { outputs } of instructions)
        for (const output of outputs) this.writeCounts[output]++;
    }
  }

  run(): void {
    const offered = new Map<MachineBlock, MachineInstruction[]>();
    for (const block of this.forest.dominators.reversePostorder) {
      const inherited = block.predecessors.length === 1 && offered.get(block.predecessors[0]);
      const available = inherited ? inherited.slice(-WINDOW) : [];
      this.visit(block, available);
      offered.set(block, available);
    }
    for (const [preheader, constants] of this.hoisted) {
      preheader.instructions.splice(-1, 0, ...constants.values());
    }
  }

  private visit(block: MachineBlock, available: MachineInstruction[]): void {
    const preheader = this.hoistingPlace(block);
    block.instructions = block.instructions.filter((instruction) => {
      const { inputs, outputs, kind } = instruction;
      for (let index = 0; index < inputs.length; index++) {
        inputs[index] = this.replacements[inputs[index]] || inputs[index];
      }
      if (kind === 'call') available.length = 0;
      const isVirtual = kind === 'constant' && outputs[0] >= this.code.firstVirtual;
      // An undefined value costs nothing, and has the same meaning in every class.
      const isUndefined = instruction.template === '';
      if (!isVirtual || isUndefined || this.writeCounts[outputs[0]] > 1) return true;
      const shared = preheader
        ? this.hoist(instruction, preheader)
        : this.offer(instruction, available);
      this.replacements[outputs[0]] = shared.outputs[0];
      return shared === instruction && !preheader;
    });
  }

  private offer(constant: MachineInstruction, available: MachineInstruction[]): MachineInstruction {
    const { meaning } = constant;
    const earlier = available.find((other) => other.meaning === meaning);
    if (!earlier && available.push(constant) > WINDOW) available.shift();
    return earlier ?? constant;
  }

  private hoist(constant: MachineInstruction, preheader: MachineBlock): MachineInstruction {
    const constants = this.hoisted.get(preheader) ?? new Map<string, MachineInstruction>();
    this.hoisted.set(preheader, constants);
    if (!constants.has(constant.meaning)) constants.set(constant.meaning, constant);
    return constants.get(constant.meaning)!;
  }

  private hoistingPlace(block: MachineBlock): MachineBlock | undefined {
    let best: MachineBlock | undefined;
    for (let loop = this.forest.loopOf(block); loop; loop = loop.parent) {
      const isBusy = block.frequency >= loop.header.frequency * BUSY_SHARE;
      if (this.loopsWithCalls.has(loop) && (best || !isBusy)) break;
      const preheader = this.forest.preheaderOf(loop);
      if (preheader && preheader.frequency < (best ?? block).frequency) best = preheader;
    }
    return best;
  }
}

/**
 * Selection loads a constant anew for each use. This loads it once before a loop, or once along
 * a path without calls. Where registers run short, the allocator undoes it.
 */
export function shareConstants(code: MachineFunction): void {
  new ConstantSharing(code).run();
}
