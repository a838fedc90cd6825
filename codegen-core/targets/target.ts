import type { Emitter } from '../ir/emitter.js';
import type { Slot, Value } from '../ir/instruction.js';
import type { MemoryType, PassedType, Signature, Type } from '../ir/types.js';
import type { TypeLayout } from './layout.js';
import type { MemoryTagHooks } from './memory-tags.js';
import type { Patterns } from './patterns.js';
import type { VectorUnit } from './vector-unit.js';

/** What the command line says about the machine. */
export interface TargetOptions {
  /** `--target=`: an architecture or a triple. */
  readonly triple?: string;
  /** Every flag that starts with `-m`, in order and as written. */
  readonly machineFlags: readonly string[];
  /** `executable` is `-fPIE`, the default, and `library` is `-fPIC`. */
  readonly positionIndependence?: 'none' | 'executable' | 'library';
  /** What follows `-O`. For `s`, a target gives its costs in size. */
  readonly optimization?: string;
}

/** All that the shared code knows of a machine. */
export interface Target {
  /** As in `/usr/<triple>/include`. */
  readonly triple: string;
  readonly layout: TypeLayout;
  /** The machine's own macros. Those that follow from `layout` are the front end's to derive. */
  readonly macros: Readonly<Record<string, string>>;
  /** In a library, another module may override any symbol that is visible outside. */
  readonly positionIndependence: NonNullable<TargetOptions['positionIndependence']>;
  readonly registers: RegisterFile;
  readonly frame: FrameLayout;
  readonly convention: CallingConvention;
  readonly patterns: Patterns;
  readonly costs: Costs;
  /** Absent if the flags give the machine no vectors. */
  readonly vectors?: VectorUnit;
  readonly syntax: AssemblySyntax;
  readonly inlineAsm: InlineAsmRules;
  /** The machine's libasan keeps the state of address `a` at `a / 8 + shadowOffset`. */
  readonly shadowOffset: bigint;
  /** Those that differ from the defaults. */
  readonly memoryTags?: Partial<MemoryTagHooks>;
}

/**
 * Class `c` holds the registers numbered from `c * CLASS_SIZE`, so a set of them is one mask. Further
 * classes may draw on the same registers: one with an `allocationOrder` among them does.
 */
export const CLASS_SIZE = 32;

export function classOfRegister(register: number): number {
  return Math.floor(register / CLASS_SIZE);
}

export interface RegisterClass {
  /** The registers that hold values, best first. Those left out are reserved. */
  readonly allocationOrder: readonly number[];
  /** Those that a call leaves as they were. */
  readonly calleeSaved: readonly number[];
  /** How many registers one value takes, from the one that names it on. One, if absent. */
  readonly span?: number;
  /** The bytes that saving one takes in the frame. */
  readonly size: number;
  /** Templates: `%0` is the first register, `%1` the second, `%f` a place in the frame. */
  readonly move: string;
  readonly load: string;
  readonly store: string;
  /**
   * For registers whose size is known only when the program runs: lines that lower the stack
   * pointer by the size of a value. The place in the frame then holds the address of that room.
   */
  readonly makeRoom?: readonly string[];
  /** Takes the place of this class in a function that puts more than `size` bytes in a register. */
  readonly wide?: RegisterClass;
}

export interface RegisterFile {
  /** By number. */
  readonly names: readonly string[];
  readonly classes: readonly RegisterClass[];
  /** Whether one register holds values of a type. If not, they are split into two words. */
  holds(type: Type): boolean;
  /** The index of the class that holds values of a type. */
  classOf(type: Type): number;
  readonly stackPointer: number;
  /** Reserved only in functions that move the stack pointer or ask for their frame's address. */
  readonly framePointer: number;
  /** Where a call leaves the address to return to. */
  readonly returnAddress: number;
  /** Always reads as integer zero, if the machine has such a register. */
  readonly zero?: number;
}

/** The stack grows down. A frame's record is its caller's frame pointer, then the return address. */
export interface FrameLayout {
  /** How many bytes above the start of the record the frame pointer points. */
  readonly pointerOffset: number;
  /** Whether call-frame information is written even where no flag asks for it. */
  readonly unwindTables: boolean;
  /** A register's number in call-frame information. */
  dwarfNumber(register: number): number;
}

export type Place = { readonly register: number } | { readonly stackOffset: number };

/** The part of a value at `offset`, of a type that fits a register. */
export interface Piece {
  readonly offset: number;
  readonly type: MemoryType;
  readonly place: Place;
}

export interface Passing {
  /** The value stays in memory that the caller provides, and its one piece is the address. */
  readonly byReference: boolean;
  readonly pieces: readonly Piece[];
}

export interface CallLayout {
  readonly parameters: readonly Passing[];
  readonly result: Passing;
  /** The bytes of arguments on the stack. */
  readonly stackSize: number;
  /** The argument registers that remain, in the order in which more arguments would take them. */
  readonly unusedRegisters: readonly number[];
}

export interface CallingConvention {
  /** Of the stack pointer, at every instruction. */
  readonly stackAlignment: number;
  /** Whether whoever passes or returns an `i8` or `i16` extends it. If not, the receiver does. */
  readonly extendsNarrowIntegers: boolean;
  /** Where arguments and the result go, for calls and for library calls alike. */
  layOut(signature: Signature): CallLayout;
  /**
   * These emit code before the first argument takes its place, and once the result has left its
   * own. No other call comes between them. With `endCall`, there are no tail calls.
   */
  readonly startCall?: (emitter: Emitter, layout: CallLayout) => void;
  readonly endCall?: (emitter: Emitter, layout: CallLayout) => void;
  /**
   * Emits a variadic function's entry code, which stores `layout.unusedRegisters`, given as
   * `values`, below the `incoming` arguments. Returns the bytes that it takes there.
   */
  saveVariadicRegisters(emitter: Emitter, values: readonly Value[], incoming: Slot): number;
  /** Emits `va_start` for a function whose named parameters have this layout. */
  vaStart(emitter: Emitter, list: Value, layout: CallLayout, incoming: Slot): void;
  /** Emits the step past the next argument of a list, and returns the argument's address. */
  vaArgAddress(emitter: Emitter, list: Value, type: PassedType): Value;
}

/** For one processor, in time or else in size. */
export interface Costs {
  /** Whether an access below its natural alignment is as good as any. If not, it is split. */
  readonly fastMisalignedAccess: boolean;
  /** The most stores that copy a block in line; past that the library does. */
  readonly piecesPerCopy: number;
  /** The same for clearing one. */
  readonly piecesPerClear: number;
  /** The most shifts and additions that are still better than a multiplication. */
  readonly multiplySteps: number;
  /** The fewest cases that are worth a jump table. */
  readonly jumpTableCases: number;
  /** Whether an addition or a memory access takes this constant at no cost. */
  isFreeOffset(offset: bigint): boolean;
  /** A round number from which `offset` is free, so that neighboring accesses share an addition. */
  anchorFor(offset: bigint): bigint;
  /** The extension of an `i32` to a word that takes no instruction. */
  readonly freeExtension: 'sext' | 'zext';
  /** Whether a multiplication and a few shifts beat a division by a constant. */
  readonly slowDivision: boolean;
  /** The most instructions, selects included, that are worth running to avoid one branch. */
  readonly branchCost: number;
}

/** Lines of assembly have no indentation here, and a tab after the mnemonic. */
export interface AssemblySyntax {
  /** Directives at the top of the file. */
  readonly preamble: readonly string[];
  /** What goes before a register's name, a constant operand and the name of a block's label. */
  readonly prefixes: Readonly<Record<'register' | 'immediate' | 'localLabel', string>>;
  /** Which part of `{a|b}` counts, in rules and in `asm`. Without it, an `asm` keeps its braces. */
  readonly dialect?: number;
  /** For registers with several names. */
  readonly operandCodes?: OperandCodes;
  /** The lines to write before an instruction, given the one that the function had last. */
  readonly preScan?: (line: string, previous: string) => readonly string[];
  /** The lines to write after an instruction. */
  readonly postScan?: (line: string) => readonly string[];
  /** The least alignment of a function, in bytes. */
  readonly functionAlignment: number;
  /** The directive for an integer of each size in bytes. */
  readonly dataDirectives: Readonly<Record<number, string>>;
  /** A function of up to this many instructions is within the reach of a near jump. */
  readonly nearJumpReach: number;
  jump(label: string, isFar: boolean): string;
  readonly return: string;
  /** A call by name, or with `isTail` a jump there. `isLocal`: no other module can provide it. */
  call(symbol: string, isLocal: boolean, isTail: boolean): string;
  /** The same through the register `%0`. */
  indirectCall(isTail: boolean): string;
  /** Holds the address for an indirect tail call: no epilogue or argument touches it. */
  readonly tailCallRegister: number;
  /** Sets `to` to `from + amount`, for any amount, touching no register that holds a value. */
  addOffset(to: string, from: string, amount: number): string[];
  /** The operand for `size` bytes at `base + offset`, and what must come first if that is far. */
  memoryOperand(base: string, offset: number, size: number): { setup: string[]; operand: string };
}

/** An operand code is a lower-case letter other than `f` and `l`, as in `%w0`. */
export interface OperandCodes {
  /** The code with which a rule prints a register that holds this type. */
  forType(type: Type): string;
  print(code: string, register: number): string;
}

export interface InlineAsmRules {
  /** The register class that a constraint letter stands for. */
  readonly registerConstraints: Readonly<Record<string, number>>;
  /** The machine's own letters for constants, and which values each admits. */
  readonly constantConstraints: Readonly<Record<string, (value: bigint) => boolean>>;
  /** Other names of registers, for clobber lists and register variables. */
  readonly registerAliases: ReadonlyMap<string, number>;
  /** An operand in memory at the address that a register holds. */
  memoryAt(register: string): string;
  /** What `%<letter>0` prints, given what `%0` would. Nothing for an unknown letter. */
  modify(letter: string, operand: string, isConstant: boolean): string | undefined;
}
