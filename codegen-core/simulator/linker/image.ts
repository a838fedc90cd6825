import type { LineMark } from '../assembler/object.js';

export const pageSize = 4096;

export const Protection = { read: 1, write: 2, execute: 4 } as const;

export interface Range {
  readonly start: number;
  readonly end: number;
}

/** Whole pages. */
export interface Segment extends Range {
  readonly protection: number;
}

export interface FunctionRange extends Range {
  readonly name: string;
}

/** Each symbol that comes from the C library has a cell here: to hold its value, or to be called. */
export const importArea = { start: 0x10000, end: 0x20000, cellSize: 16 } as const;

export function isImported(address: number): boolean {
  return address >= importArea.start && address < importArea.end;
}

/** A linked program. */
export interface Image {
  readonly segments: readonly Segment[];
  /** What is not listed here is zero. */
  readonly contents: readonly { readonly address: number; readonly bytes: Uint8Array }[];
  /** In order of address. Together they cover all code. */
  readonly functions: readonly FunctionRange[];
  /** In order of address. */
  readonly lines: readonly LineMark[];
  readonly imports: ReadonlyMap<string, number>;
  readonly entry: { readonly name: 'main' | '_start'; readonly address: number };
  /** Arrays of function pointers, in the order of their priorities. */
  readonly constructors: readonly Range[];
  readonly destructors: readonly Range[];
  readonly threadPointer: number;
  /** Trampolines of nested functions run on the stack. */
  readonly hasExecutableStack: boolean;
}

export function contains({ start, end }: Range, address: number): boolean {
  return start <= address && address < end;
}

export function roundDown(value: number, boundary: number): number {
  return value - (value % boundary);
}

export function roundUp(value: number, boundary: number): number {
  return Math.ceil(value / boundary) * boundary;
}
