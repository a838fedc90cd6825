import type { IrFunction } from '../ir/function.js';
import { someInstruction } from '../ir/graph.js';
import type { Slot, Value } from '../ir/instruction.js';
import { sizeOf, type SourceLocation } from '../ir/types.js';
import { classOfRegister, type RegisterClass, type Target } from '../targets/target.js';
import type { VectorGenerator } from '../targets/vector-unit.js';
import type { Frame } from './frame.js';
import type { FrameState } from './unwind.js';

/** What the shared code has to know of an instruction. All else about it is text. */
export type MachineKind =
  | 'plain'
  | 'move'
  | 'constant' // Has no inputs, and gives the same value wherever it stands.
  | 'spill'
  | 'reload'
  | 'call'
  | 'asm'
  | 'erased' // Stays until allocation has been checked.
  | 'jump'
  | 'branch' // To the first successor; `inverse` goes there on the opposite condition.
  | 'return'
  | 'tailCall'
  | 'exit'; // Any other end of a block: it never falls through.

export interface FrameReference {
  /** `dynamic` is the lowest address of what `alloca` has taken. */
  readonly slot: Slot | 'dynamic';
  readonly offset: number;
  /** Of the access, unless that is to the whole slot. */
  readonly size?: number;
}

/** The template of an instruction that computes the address of its frame reference. */
export const FRAME_ADDRESS = '&%f';

export class MachineInstruction {
  kind: MachineKind;
  /**
   * Lines of assembly. `%0` to `%9`, then `%A` on, are the outputs and then the inputs; `%f` is
   * the frame reference, `%l` a branch's label, and `%%` a percent sign. Another lower-case
   * letter before an operand's number is one of the target's operand codes.
   */
  template: string;
  outputs: number[];
  inputs: number[];
  inverse: string = '';
  frame: FrameReference | undefined = undefined;
  /** Registers that it destroys, besides its outputs and those that any call destroys. */
  clobbers: readonly number[] | undefined = undefined;
  /** It writes its outputs before it is done with its inputs. */
  writesEarly: boolean = false;
  /** A register that it both reads and writes must stay one register. */
  isTied: boolean = false;
  location: SourceLocation | undefined = undefined;
  /** How the caller is found after it, if it changes that. */
  frameState: FrameState | undefined = undefined;

  constructor(kind: MachineKind, template: string, outputs: number[], inputs: number[]) {
    this.kind = kind;
    this.template = template;
    this.outputs = outputs;
    this.inputs = inputs;
  }

  clone(): MachineInstruction {
    const copy = new MachineInstruction(this.kind, this.template, [], []);
    return Object.assign(copy, this, { outputs: [...this.outputs], inputs: [...this.inputs] });
  }

  erase(): void {
    this.kind = 'erased';
    this.outputs = [];
    this.inputs = [];
    this.frame = undefined;
  }

  /** `special` is what `%f`, `%l` or `%=` stands for: no template has two of them. */
  fill(
    template: string,
    nameOf: (register: number, code?: string) => string,
    special: string,
  ): string {
    const { outputs, inputs } = this;
    let text = '';
    let start = 0;
    for (let at = template.indexOf('%'); at >= 0; at = template.indexOf('%', start)) {
      const code = template[at + 1];
      text += template.slice(start, at);
      start = at + 2;
      if (code === '%') text += code;
      else if (code === 'f' || code === 'l' || code === '=') text += special;
      else {
        const hasCode = code >= 'a';
        const index = parseInt(hasCode ? template[start++] : code, 36);
        const register = index < outputs.length ? outputs[index] : inputs[index - outputs.length];
        text += nameOf(register, hasCode ? code : undefined);
      }
    }
    return text + template.slice(start);
  }

  /** Equal for two instructions that do the same to the same registers, and for no others. */
  get identity(): string {
    return `${this.meaning} ${this.outputs.join()} ${this.inputs.join()}`;
  }

  /** The same without the registers. */
  get meaning(): string {
    if (!this.frame) return this.template;
    const { slot, offset } = this.frame;
    return `${this.template} ${slot === 'dynamic' ? slot : slot.id}+${offset}`;
  }
}

export function placeholder(index: number, code = ''): string {
  return `%${code}${index < 10 ? index : index.toString(36).toUpperCase()}`;
}

/** One of the machine's own registers, as the assembler wants it. */
export function registerText(
  { registers, syntax }: Target,
  register: number,
  code?: string,
): string {
  const name = code ? syntax.operandCodes!.print(code, register) : registers.names[register];
  return syntax.prefixes.register + name;
}

export interface JumpTable {
  readonly label: string;
  /** Indices into the block's successors. */
  readonly entries: readonly number[];
}

export class MachineBlock {
  readonly id: number;
  instructions: MachineInstruction[] = [];
  predecessors: MachineBlock[] = [];
  successors: MachineBlock[] = [];
  /** Estimated runs for one call. */
  frequency: number = 1;
  /** For each successor, the chance of going there. */
  chances: readonly number[] = [1];
  addressLabel: string | undefined = undefined;
  table: JumpTable | undefined = undefined;
  /** Not so for a block that runs before the prologue. */
  hasFrame: boolean = true;

  constructor(id: number) {
    this.id = id;
  }

  get terminator(): MachineInstruction {
    return this.instructions[this.instructions.length - 1];
  }
}

export function hasCall({ instructions }: MachineBlock): boolean {
  return instructions.some(({ kind }) => kind === 'call');
}

function withClassesFor(source: IrFunction, target: Target): Target {
  const { registers } = target;
  const classes = registers.classes.map((narrow, index) => {
    const isWider = ({ type }: Value): boolean =>
      sizeOf(type) > narrow.size && registers.classOf(type) === index;
    const involvesWider = (user: Value): boolean => isWider(user) || user.operands.some(isWider);
    return narrow.wide && someInstruction(source, involvesWider) ? narrow.wide : narrow;
  });
  return { ...target, registers: { ...registers, classes } };
}

/** Registers are numbers: the machine's own first, then virtual ones until allocation. */
export class MachineFunction {
  readonly source: IrFunction;
  readonly target: Target;
  readonly firstVirtual: number;
  blocks: MachineBlock[] = [];
  blockCount: number = 0;
  usesFramePointer: boolean = false;
  /** Set by `prologue`. */
  frame: Frame | undefined = undefined;
  /** The class of each register. */
  readonly classes: number[];
  /** Absent unless the function has vector instructions. */
  vectors: VectorGenerator | undefined = undefined;
  /** The spill slots that hold only an address, with their class's `makeRoom`. */
  readonly indirectSlots = new Map<Slot, readonly string[]>();

  constructor(source: IrFunction, target: Target) {
    this.source = source;
    this.target = withClassesFor(source, target);
    this.classes = target.registers.names.map((_, register) => classOfRegister(register));
    this.firstVirtual = this.classes.length;
  }

  newBlock(): MachineBlock {
    return new MachineBlock(this.blockCount++);
  }

  newRegister(registerClass: number): number {
    return this.classes.push(registerClass) - 1;
  }

  classOf(register: number): RegisterClass {
    return this.target.registers.classes[this.classes[register]];
  }

  move(to: number, from: number): MachineInstruction {
    return new MachineInstruction('move', this.classOf(to).move, [to], [from]);
  }

  /** Recomputes them from the successors. */
  linkPredecessors(): void {
    for (const block of this.blocks) block.predecessors = [];
    for (const block of this.blocks) {
      for (const { predecessors } of block.successors) {
        if (predecessors.at(-1) !== block) predecessors.push(block);
      }
    }
  }
}

export function newJump(): MachineInstruction {
  return new MachineInstruction('jump', '', [], []);
}
