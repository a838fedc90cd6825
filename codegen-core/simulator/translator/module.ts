/** The WebAssembly module around translated code, and its way back to the host. */
import { type Code, control, i32, unsigned, ValueType } from './wasm.js';

/** What translated code calls. Each `index` is that of the calling instruction. */
export interface Host {
  /** For an access that misses the page cache or crosses a page. */
  readonly load: (index: number, address: bigint, size: number) => bigint;
  readonly store: (index: number, address: bigint, size: number, value: bigint) => void;
  /** For an instruction that has no translation. */
  readonly execute: (index: number) => void;
}

export const HostSlot = { load: 0, store: 1, execute: 2 } as const;

/** Takes the index of the instruction to start at, and returns the address to go on from. */
export type Translation = (index: number) => number;

const SectionId = { type: 1, import: 2, function: 3, table: 4, export: 7, element: 9, code: 10 };
const Kind = { function: 0, table: 1, memory: 2 } as const;

function measure(code: readonly Code[]): number {
  let size = 0;
  for (let index = 0; index < code.length; index++) {
    const part = code[index];
    size += typeof part === 'number' ? 1 : measure(part);
  }
  return size;
}

/** Returns the offset after the code. */
function copy(code: readonly Code[], bytes: Uint8Array, offset: number): number {
  for (let index = 0; index < code.length; index++) {
    const part = code[index];
    if (typeof part === 'number') bytes[offset++] = part;
    else offset = copy(part, bytes, offset);
  }
  return offset;
}

function flatten(...code: Code[]): Uint8Array {
  const bytes = new Uint8Array(measure(code));
  copy(code, bytes, 0);
  return bytes;
}

const vector = (...items: Code[]): Code => [unsigned(items.length), items];
const name = (text: string): Code => vector(...Buffer.from(text));
const signature = (parameters: number[], results: number[]): Code => [
  0x60,
  vector(...parameters),
  vector(...results),
];

const preamble = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];

function section(id: number, ...items: Code[]): Code {
  const content = [vector(...items)];
  return [id, unsigned(measure(content)), content];
}

const slots = Object.values(HostSlot);
/** The host's functions by slot, then a translation. */
const types = section(
  SectionId.type,
  signature([ValueType.i32, ValueType.i64, ValueType.i32], [ValueType.i64]),
  signature([ValueType.i32, ValueType.i64, ValueType.i32, ValueType.i64], []),
  signature([ValueType.i32], []),
  signature([ValueType.i32], [ValueType.f64]),
);
/** With a least size, V8 knows that the registers are in bounds and compiles no checks for them. */
const memoryType = [0, 1];
const tableType = [0x70, 0, slots.length];

/**
 * Puts the host's functions into a table. V8 compiles an adapter for each function that a module
 * imports, which takes longer than a small translation; a table needs none.
 */
const bridge = new WebAssembly.Module(
  flatten(
    preamble,
    types,
    section(
      SectionId.import,
      ...Object.entries(HostSlot).map(([key, slot]) => [
        name('host'),
        name(key),
        Kind.function,
        slot,
      ]),
    ),
    section(SectionId.table, tableType),
    section(SectionId.export, [name('table'), Kind.table, 0]),
    section(SectionId.element, [0, i32.constant(0), control.end, vector(...slots)]),
  ),
);

const heading = flatten(
  preamble,
  types,
  section(
    SectionId.import,
    [name('machine'), name('memory'), Kind.memory, memoryType],
    [name('machine'), name('table'), Kind.table, tableType],
  ),
  section(SectionId.function, slots.length),
  section(SectionId.export, [name('run'), Kind.function, 0]),
);

/** Makes functions that run on one machine. */
export class Loader {
  private readonly machine: object;

  constructor(memory: WebAssembly.Memory, host: Host) {
    this.machine = { memory, table: new WebAssembly.Instance(bridge, { host }).exports.table };
  }

  load(locals: readonly number[], body: Code): Translation {
    const declarations = vector(...locals.map((type) => [1, type]));
    const code = flatten(declarations, body, control.end);
    const start = [1, unsigned(code.length)];
    const sectionHead = flatten(SectionId.code, unsigned(measure(start) + code.length), start);
    const module = new WebAssembly.Module(Buffer.concat([heading, sectionHead, code]));
    return new WebAssembly.Instance(module, { machine: this.machine }).exports.run as Translation;
  }
}
