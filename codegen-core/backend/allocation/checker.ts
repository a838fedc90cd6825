import { reversePostorder } from '../../ir/graph.js';
import type { MachineBlock, MachineFunction, MachineInstruction } from '../machine.js';

/** An instruction as it was before allocation. */
interface Original {
  readonly isMove: boolean;
  readonly constant: string | undefined;
  readonly inputs: readonly number[];
  readonly outputs: readonly number[];
}

/** A machine register, a spill slot, or a constant, which can be had anywhere. */
type Location = number | string;

/** For each location, the original registers whose current value it holds. */
type State = Map<Location, ReadonlySet<number>>;

const NOTHING: ReadonlySet<number> = new Set();

function slotOf({ frame }: MachineInstruction): Location {
  return `slot ${typeof frame?.slot === 'object' ? frame.slot.id : ''}`;
}

/** Keeps what both states agree on. Tells whether `state` lost anything. */
function meet(state: State, other: State): boolean {
  let changed = false;
  for (const [location, values] of state) {
    const others = other.get(location) ?? NOTHING;
    if (others === values) continue;
    const common = [...values].filter((value) => others.has(value));
    if (common.length === values.size) continue;
    changed = true;
    if (common.length > 0) state.set(location, new Set(common));
    else state.delete(location);
  }
  return changed;
}

/**
 * Proves that allocated code reads what the original read, by running both symbolically, after
 * the idea of regalloc2's checker. It shares nothing with the allocator, liveness included.
 */
export class AllocationChecker {
  private readonly code: MachineFunction;
  private readonly originals = new Map<MachineInstruction, Original>();
  private readonly calleeSaved: ReadonlySet<number>;
  /** Registers such as the stack pointer, which are not allocated and may always be read. */
  private readonly reserved: ReadonlySet<number>;
  /** Those that some other block reads. The rest are forgotten at a block's end. */
  private readonly crossing = new Set<number>();

  /** Takes note of the code before allocation. */
  constructor(code: MachineFunction) {
    this.code = code;
    const { classes, names, framePointer } = code.target.registers;
    const allocatable = classes.flatMap(({ allocationOrder }) => allocationOrder);
    const isReserved = (register: number): boolean =>
      !allocatable.includes(register) || (register === framePointer && code.usesFramePointer);
    this.calleeSaved = new Set(classes.flatMap(({ calleeSaved }) => calleeSaved));
    this.reserved = new Set([...names.keys()].filter(isReserved));
    for (const block of code.blocks) {
      const written = new Set<number>();
      for (const instruction of block.instructions) {
        const { kind, inputs, outputs } = instruction;
        const constant = kind === 'constant' ? instruction.meaning : undefined;
        const registers = { inputs: [...inputs], outputs: [...outputs] };
        this.originals.set(instruction, { isMove: kind === 'move', constant, ...registers });
        for (const input of inputs) if (!written.has(input)) this.crossing.add(input);
        for (const output of outputs) written.add(output);
      }
    }
  }

  /** Throws if the allocation is wrong. */
  check(): void {
    const order = reversePostorder(this.code);
    const atEntry: State = new Map();
    for (const register of this.code.target.registers.names.keys()) {
      atEntry.set(register, new Set([register]));
    }
    const states = new Map([[order[0], atEntry]]);
    const pending = new Set([order[0]]);
    while (pending.size > 0) {
      for (const block of order) {
        if (!pending.delete(block)) continue;
        const after = this.runBlock(block, new Map(states.get(block)));
        for (const successor of block.successors) {
          const known = states.get(successor);
          if (!known) states.set(successor, new Map(after));
          if (!known || meet(known, after)) pending.add(successor);
        }
      }
    }
  }

  /** States only shrink, so a read that fails on the way would fail at the fixed point too. */
  private runBlock(block: MachineBlock, state: State): State {
    for (const instruction of block.instructions) {
      const original = this.originals.get(instruction);
      if (original && !original.isMove) this.checkReads(instruction, original, state);
      this.runMachine(instruction, state);
      if (original) this.runOriginal(instruction, original, state);
    }
    for (const [location, values] of state) {
      const kept = [...values].filter((value) => this.crossing.has(value));
      if (kept.length === 0) state.delete(location);
      else if (kept.length < values.size) state.set(location, new Set(kept));
    }
    return state;
  }

  private checkReads(instruction: MachineInstruction, original: Original, state: State): void {
    const { inputs, outputs, writesEarly, clobbers = [] } = instruction;
    original.inputs.forEach((wanted, index) => {
      const register = inputs[index];
      const holds = this.reserved.has(wanted)
        ? register === wanted
        : state.get(register)?.has(wanted);
      const isFixed = wanted < this.code.firstVirtual;
      const tiedOutput = original.outputs.indexOf(wanted);
      const isOverwritten = writesEarly && tiedOutput < 0 && outputs.includes(register);
      if (
        !holds ||
        (isFixed ? register !== wanted : isOverwritten || clobbers.includes(register)) ||
        (tiedOutput >= 0 && outputs[tiedOutput] !== register)
      ) {
        throw new Error(`wrong allocation: '${instruction.template}' misses its input ${index}`);
      }
    });
  }

  private runMachine(instruction: MachineInstruction, state: State): void {
    const { kind, inputs, outputs, clobbers = [] } = instruction;
    const copy = (to: Location, from: Location): void => {
      const isReserved = typeof from === 'number' && this.reserved.has(from);
      state.set(to, isReserved ? new Set([from]) : (state.get(from) ?? NOTHING));
    };
    if (kind === 'move') return copy(outputs[0], inputs[0]);
    if (kind === 'spill') return copy(slotOf(instruction), inputs[0]);
    if (kind === 'reload') return copy(outputs[0], slotOf(instruction));
    if (kind === 'constant') return copy(outputs[0], instruction.meaning);
    for (const register of [...outputs, ...clobbers]) state.delete(register);
    for (let register = 0; kind === 'call' && register < this.code.firstVirtual; register++) {
      if (!this.calleeSaved.has(register)) state.delete(register);
    }
  }

  private runOriginal(instruction: MachineInstruction, original: Original, state: State): void {
    const add = (location: Location, value: number): void => {
      state.set(location, new Set(state.get(location)).add(value));
    };
    original.outputs.forEach((written, index) => {
      for (const [location, values] of state) {
        if (original.isMove && values.has(original.inputs[0])) add(location, written);
        else if (values.has(written)) {
          state.set(location, new Set([...values].filter((value) => value !== written)));
        }
      }
      if (original.constant) add(original.constant, written);
      if (!original.isMove && instruction.kind !== 'erased')
        add(instruction.outputs[index], written);
    });
  }
}
