import { failingWith, type Functions } from '../definition.js';
import { Errno, fail } from '../errors.js';
import type { Process } from '../process.js';

/** A null-terminated array on the heap. */
export function allocateVector({ ownHeap, memory }: Process, pointers: readonly number[]): number {
  const vector = ownHeap.allocateZeros(8 * pointers.length + 8);
  pointers.forEach((pointer, index) => memory.store(vector + 8 * index, 8, pointer));
  return vector;
}

/** The address of `environ`, which exists also where the program never names it. */
function environCell(process: Process): number {
  return process.machine.image.imports.get('environ') ?? process.static('environ', 8);
}

export function setEnvironment(process: Process, entries: readonly number[]): number {
  const vector = allocateVector(process, entries);
  process.memory.store(environCell(process), 8, vector);
  return vector;
}

function entriesOf(process: Process): number[] {
  const { memory } = process;
  const entries: number[] = [];
  for (let cell = memory.pointer(environCell(process)); cell && memory.pointer(cell); cell += 8) {
    entries.push(memory.pointer(cell));
  }
  return entries;
}

function findEntry(process: Process, name: string): number | undefined {
  return entriesOf(process).find((entry) => process.memory.string(entry).startsWith(`${name}=`));
}

/** Without an entry, it removes the name. */
function replaceEntry(process: Process, name: string, entry?: number): void {
  if (!/^[^=]+$/.test(name)) fail(Errno.invalid);
  const old = findEntry(process, name);
  const others = entriesOf(process).filter((other) => other !== old);
  setEnvironment(process, entry === undefined ? others : [...others, entry]);
}

export const environmentFunctions: Functions = {
  'getenv secure_getenv': (call, process) => {
    const name = call.string();
    const entry = findEntry(process, name);
    return entry === undefined ? 0 : entry + name.length + 1;
  },
  setenv: failingWith(-1, (call, process) => {
    const [name, value, overwrites] = [call.string(), call.string(), call.int()];
    if (!overwrites && findEntry(process, name) !== undefined) return;
    replaceEntry(process, name, process.ownHeap.allocateString(`${name}=${value}`));
  }),
  unsetenv: failingWith(-1, (call, process) => replaceEntry(process, call.string())),
  putenv: failingWith(-1, (call, process) => {
    const entry = call.pointer();
    const [name, ...value] = process.memory.string(entry).split('=');
    replaceEntry(process, name, value.length > 0 ? entry : undefined);
  }),
};
