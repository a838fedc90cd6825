/** What the assembler hands to the linker. Expressions stay whole until addresses are known. */
import type { Operand } from '../isa/operands.js';
import type { Section } from './section.js';

export type Expression =
  | bigint
  | { readonly kind: 'symbol'; readonly symbol: AssemblySymbol }
  | Location
  | {
      readonly kind: 'operation';
      readonly apply: (left: bigint, right: bigint) => bigint;
      readonly left: Expression;
      readonly right: Expression;
    };

export interface AssemblySymbol {
  readonly name: string;
  binding: 'local' | 'global' | 'weak';
  value?: Expression;
  /** Set by `.comm`, for a symbol that the linker gives room unless a unit defines it. */
  common?: { readonly size: number; readonly alignment: number };
  /** As `.type` gave it, such as `function`. */
  type?: string;
}

/** Bytes whose distances from each other are fixed. Only the padding before them can vary. */
export interface Fragment {
  /** Its first byte's offset among the section's bytes, which hold no padding. */
  readonly start: number;
  readonly padding?: Padding;
  /** Set by the linker. */
  address: number;
}

export type Padding =
  | { readonly kind: 'zeros'; readonly size: number }
  | Alignment
  /** Room for a jump, if the branch that ends the fragment before cannot reach its target. */
  | { readonly kind: 'branch'; readonly fixup: Fixup; isLong: boolean };

export interface Alignment {
  readonly kind: 'alignment';
  readonly boundary: number;
  /** Absent for no-ops in code and zeros in data. */
  readonly fill?: number;
  /** If more bytes than this would be needed, there are none. */
  readonly most: number;
}

export interface Location {
  readonly kind: 'location';
  readonly section: Section;
  readonly fragment: Fragment;
  /** From the start of the fragment. */
  readonly offset: number;
}

export const relocationNames = [
  ...['hi', 'lo', 'pcrel_hi', 'pcrel_lo', 'got_pcrel_hi'],
  ...['tprel_hi', 'tprel_lo', 'tls_ie_pcrel_hi', 'tls_gd_pcrel_hi'],
] as const;

/** An operator such as `%hi`. */
export type Relocation = (typeof relocationNames)[number];

/** A value that goes into an instruction's operand, or into so many bytes of data. */
export interface Fixup {
  readonly location: Location;
  readonly destination: Operand | number;
  readonly relocation?: Relocation;
  readonly value: Expression;
  readonly line: number;
}

export interface SourceLine {
  readonly file: string;
  readonly line: number;
}

/** The code from here to the next mark comes from this line of source. */
export interface LineMark extends SourceLine {
  readonly location: Location;
  /** The innermost first. */
  readonly inlinedCalls: (SourceLine & { readonly callee: string })[];
}

export interface ObjectFile {
  readonly name: string;
  readonly sections: readonly Section[];
  readonly symbols: readonly AssemblySymbol[];
  readonly fixups: readonly Fixup[];
  readonly lines: readonly LineMark[];
  /** The VLEN that its architecture promises, or 0. */
  readonly vectorLength: number;
}

export function addressOf({ fragment, offset }: Location): number {
  return fragment.address + offset;
}
