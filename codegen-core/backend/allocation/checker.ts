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

function slotOf({ frame }: MachineInstruction, part: number): Location {
  return `slot ${typeof frame?.slot === 'object' ? frame.slot.id : ''} ${part}`;
}

function groupFrom(first: number, span = 1): number[] {
  return Array.from({ length: span }, (_, part) => first + part);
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

  /** By template, how many registers a move, a spill or a reload carries. */
  private readonly carried = new Map<string, number>();

  /** Takes note of the code before allocation. */
  constructor(code: MachineFunction) {
    this.code = code;
    const { classes, names, framePointer } = code.target.registers;
    const allocatable = classes.flatMap(({ allocationOrder }) => allocationOrder);
    const isReserved = (register: number): boolean =>
      !allocatable.includes(register) || (register === framePointer && code.usesFramePointer);
    this.calleeSaved = new Set(classes.flatMap(({ calleeSaved }) => calleeSaved));
    this.reserved = new Set([...names.keys()].filter(isReserved));
    for (const { move, load, store, span = 1 } of classes) {
      for (const template of [move, load, store]) this.carried.set(template, span);
    }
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
      this.runMachine(instruction, original, state);
      if (original) this.runOriginal(instruction, original, state);
    }
    for (const [location, values] of state) {
      const kept = [...values].filter((value) => this.crossing.has(value));
      if (kept.length === 0) state.delete(location);
      else if (kept.length < values.size) state.set(location, new Set(kept));
    }
    return state;
  }

  /** The machine registers of an operand, which was `virtual` before allocation. */
  private groupOf(register: number, virtual: number): number[] {
    const { span = 1 } = this.code.classOf(virtual);
    if (register % span !== 0) throw new Error('wrong allocation: a group is not aligned');
    return groupFrom(register, span);
  }

  private writtenBy({ outputs }: MachineInstruction, original: Original | undefined): number[] {
    if (!original) return outputs;
    return outputs.flatMap((output, index) => this.groupOf(output, original.outputs[index]));
  }

  private checkReads(instruction: MachineInstruction, original: Original, state: State): void {
    const { inputs, outputs, writesEarly, clobbers = [] } = instruction;
    const early = writesEarly ? this.writtenBy(instruction, original) : [];
    original.inputs.forEach((wanted, index) => {
      const register = inputs[index];
      const group = this.groupOf(register, wanted);
      const holds = this.reserved.has(wanted)
        ? register === wanted
        : group.every((part) => state.get(part)?.has(wanted));
      const isFixed = wanted < this.code.firstVirtual;
      const tiedOutput = original.outputs.indexOf(wanted);
      const isOverwritten = group.some(
        (part) => (tiedOutput < 0 && early.includes(part)) || clobbers.includes(part),
      );
      if (
        !holds ||
        (isFixed ? register !== wanted : isOverwritten) ||
        (tiedOutput >= 0 && outputs[tiedOutput] !== register)
      ) {
        throw new Error(`wrong allocation: '${instruction.template}' misses its input ${index}`);
      }
    });
  }

  private runMachine(
    instruction: MachineInstruction,
    original: Original | undefined,
    state: State,
  ): void {
    const { kind, template, inputs, outputs, clobbers = [] } = instruction;
    const copy = (to: Location, from: Location): void => {
      const isReserved = typeof from === 'number' && this.reserved.has(from);
      state.set(to, isReserved ? new Set([from]) : (state.get(from) ?? NOTHING));
    };
    if (kind === 'move' || kind === 'spill' || kind === 'reload') {
      for (const part of groupFrom(0, this.carried.get(template))) {
        const to = kind === 'spill' ? slotOf(instruction, part) : outputs[0] + part;
        copy(to, kind === 'reload' ? slotOf(instruction, part) : inputs[0] + part);
      }
      return;
    }
    if (kind === 'constant' && template === '') {
      // Any bits are as good as an undefined value, in as many registers as it has.
      const values = state.get('') ?? NOTHING;
      for (const register of this.code.target.registers.names.keys())
        state.set(register, new Set([...(state.get(register) ?? NOTHING), ...values]));
      return;
    }
    if (kind === 'constant') return copy(outputs[0], instruction.meaning);
    for (const register of [...this.writtenBy(instruction, original), ...clobbers])
      state.delete(register);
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
      if (original.constant !== undefined) add(original.constant, written);
      if (original.isMove || instruction.kind === 'erased') return;
      for (const part of this.groupOf(instruction.outputs[index], written)) add(part, written);
    });
  }
}
