/** What checked memory cannot see: a copy whose source and target overlap. */
import type { Memory } from '../../simulator/machine/memory.js';
import { Call } from '../library/call.js';
import { family, type Functions } from '../library/definition.js';
import { stringFunctions } from '../library/functions/string.js';

/** How many bytes of the target and of the source a function touches. */
type Sizes = (memory: Memory, target: number, source: number, most: number) => [number, number];

function stringSize(memory: Memory, address: number, most = Infinity): number {
  return Math.min(memory.find(address, 0, most) + 1, most);
}

function appended(memory: Memory, target: number, source: number, most: number): [number, number] {
  const length = memory.find(source, 0, most);
  return length === 0 ? [0, 0] : [stringSize(memory, target) + length, Math.min(length + 1, most)];
}

const sizes: Readonly<Record<string, Sizes>> = {
  // Compilers copy a structure onto itself with `memcpy`. A negative size has a report of its own.
  memcpy: (_, target, source, size) =>
    target === source || size >= 2 ** 63 ? [0, 0] : [size, size],
  strcpy: (memory, _, source) => [stringSize(memory, source), stringSize(memory, source)],
  strncpy: (memory, _, source, most) => [
    stringSize(memory, source, most),
    stringSize(memory, source, most),
  ],
  strcat: (memory, target, source) => appended(memory, target, source, Infinity),
  strncat: appended,
};

export const interceptors: Functions = family(sizes, (name, sizesOf) => ({
  [name]: (call, process) => {
    const { machine, reporter, shadow } = process.sanitizer!;
    const [to, from] = [call.pointer(), call.pointer()];
    const [written, read] = sizesOf(machine.memory, to, from, call.size());
    const overlaps = to < from + read && from < to + written;
    // A copy that reaches its source across a red zone is an overflow first of all.
    if (overlaps && shadow.firstPoisoned(Math.min(to, from), Math.abs(to - from)) === undefined)
      reporter.overlap(name, { start: to, end: to + written }, { start: from, end: from + read });
    return stringFunctions[name](new Call(process), process);
  },
}));
