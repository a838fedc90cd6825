import type { Block } from './function.js';
import type { Opcode } from './opcodes.js';
import type { MemoryType, PassedType, Signature, SourceLocation, Type } from './types.js';
import type { VectorDetail } from './vector-operations.js';

/** A piece of the frame. One that is only loaded and stored becomes SSA values. */
export interface Slot {
  readonly id: number;
  readonly size: number;
  /** A pass may raise it, to use wider accesses. */
  alignment: number;
  /** Empty for a temporary. */
  readonly name: string;
  /** Where its variable is declared. Set only for a sanitizer. */
  line?: number;
  /** The stack arguments of this function, or of those that it calls. These have no size. */
  readonly area?: 'incoming' | 'outgoing';
}

export interface MemoryAccess {
  readonly type: MemoryType;
  /** How a load extends an `i8` or `i16`. */
  readonly signed: boolean;
  readonly volatile: boolean;
  /** Below the type's size, the access is misaligned: a member of a packed structure. */
  readonly alignment: number;
  /** Accesses of different sets never overlap (C17 6.5p7). Set 0 overlaps every other. */
  readonly aliasSet: number;
}

export interface MemoryBlock {
  readonly size: number;
  readonly alignment: number;
  readonly volatile: boolean;
}

export type MemoryOrder = 'relaxed' | 'acquire' | 'release' | 'acq_rel' | 'seq_cst';
export type AtomicOperation = 'exchange' | 'add' | 'sub' | 'and' | 'or' | 'xor' | 'nand';

/** Atomics work on integers up to the size of an address. Narrow results are zero-extended. */
export interface AtomicAccess {
  readonly type: MemoryType;
  readonly order: MemoryOrder;
  readonly operation?: AtomicOperation;
}

export interface CallSite {
  readonly signature: Signature;
  /** `setjmp`, `vfork` and their like. */
  readonly returnsTwice?: boolean;
  /** `none`: the `const` attribute. `reads`: the `pure` attribute. */
  readonly effects?: 'none' | 'reads';
  /** After `lower-calls`, the register of each argument. */
  readonly registers?: readonly number[];
}

/** The values `low` to `high`, in the signed form that constants have. */
export interface SwitchCase {
  readonly low: bigint;
  readonly high: bigint;
  /** An index into the block's successors. */
  readonly successor: number;
}

export interface AsmOperand {
  /** As the source wrote it, with any `=`, `+` and `&`. */
  readonly constraint: string;
  /** For `%[name]`. */
  readonly name?: string;
  /** The register that `register int x asm ("a0")` names. */
  readonly register?: string;
  /** The operand is in memory, and its argument is its address. */
  readonly inMemory: boolean;
  /** An index into the arguments. Absent for a register that is only written. */
  readonly argument?: number;
}

export interface InlineAsm {
  readonly template: string;
  /** Without a colon, `%` means nothing. */
  readonly isBasic: boolean;
  readonly outputs: readonly AsmOperand[];
  readonly inputs: readonly AsmOperand[];
  readonly clobbers: readonly string[];
}

export type Detail =
  | string
  | number
  | boolean
  | Slot
  | MemoryAccess
  | MemoryBlock
  | AtomicAccess
  | CallSite
  | PassedType
  | InlineAsm
  | VectorDetail
  | readonly SwitchCase[]
  | readonly number[]
  | undefined;

/** An instruction is also the value that it computes. All share one shape, which keeps V8 fast. */
export class Instruction {
  /** Dense within the function, so that a pass keeps its facts in arrays. */
  readonly id: number;
  op: Opcode;
  type: Type;
  operands: Instruction[];
  /** Absent for a constant. */
  block: Block | undefined = undefined;
  value: bigint = 0n;
  /** Signed overflow of this `add`, `sub`, `mul`, `shl` or `neg` is undefined. */
  noWrap: boolean = false;
  location: SourceLocation | undefined = undefined;
  /** Read it through the accessor that fits the opcode. */
  detail: Detail;

  constructor(id: number, op: Opcode, type: Type, operands: Instruction[], detail: Detail) {
    this.id = id;
    this.op = op;
    this.type = type;
    this.operands = operands;
    this.detail = detail;
  }

  get symbol(): string {
    return this.detail as string;
  }
  get slot(): Slot {
    return this.detail as Slot;
  }
  get index(): number {
    return this.detail as number;
  }
  /** Whether a `branch` is expected to go to its first successor, if the source says. */
  get likely(): boolean | undefined {
    return this.detail as boolean | undefined;
  }
  get access(): MemoryAccess {
    return this.detail as MemoryAccess;
  }
  get memoryBlock(): MemoryBlock {
    return this.detail as MemoryBlock;
  }
  get atomic(): AtomicAccess {
    return this.detail as AtomicAccess;
  }
  get site(): CallSite {
    return this.detail as CallSite;
  }
  get passedType(): PassedType {
    return this.detail as PassedType;
  }
  get asm(): InlineAsm {
    return this.detail as InlineAsm;
  }
  get vector(): VectorDetail {
    return this.detail as VectorDetail;
  }
  get cases(): readonly SwitchCase[] {
    return this.detail as readonly SwitchCase[];
  }

  /** For each index of a `jumpTable`, an index into the block's successors. */
  get table(): readonly number[] {
    return this.detail as readonly number[];
  }
  /** After `lower-calls`, the register of each operand of a `return`. */
  get registers(): readonly number[] {
    return this.detail as readonly number[];
  }

  /** There are no use lists: users reach `other` through a copy until `resolveCopies` runs. */
  replaceWith(other: Instruction): void {
    this.become('copy', [other]);
  }

  become(op: Opcode, operands: Instruction[], detail?: Detail): void {
    this.op = op;
    this.operands = operands;
    this.detail = detail;
    this.noWrap = false;
  }
}

export type Value = Instruction;
