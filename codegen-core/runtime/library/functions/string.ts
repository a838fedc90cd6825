import type { Memory } from '../../../simulator/machine/memory.js';
import type { Call } from '../call.js';
import type { Functions } from '../definition.js';
import { describeError } from '../errors.js';

const foldCase = (byte: number): number => (byte >= 65 && byte <= 90 ? byte + 32 : byte);

function compareFolded(memory: Memory, left: number, right: number, most: number): number {
  for (let index = 0; index < most; index++) {
    const first = memory.byte(left + index);
    const difference = foldCase(first) - foldCase(memory.byte(right + index));
    if (difference !== 0 || first === 0) return difference;
  }
  return 0;
}

function findInString(memory: Memory, start: number, byte: number): number {
  return start + memory.find(start, byte, Infinity, 0);
}

/** The address of the first byte that is, or is not, in the set. The terminator stops it too. */
function skip(memory: Memory, start: number, set: string, whileInSet: boolean): number {
  for (let address = start; ; address++) {
    const byte = memory.byte(address);
    if (byte === 0 || set.includes(String.fromCharCode(byte)) !== whileInSet) return address;
  }
}

function span(call: Call, memory: Memory, whileInSet: boolean): number {
  const start = call.pointer();
  return skip(memory, start, call.string(), whileInSet) - start;
}

function search(call: Call, memory: Memory, ignoresCase: boolean): number {
  const [start, needle] = [call.pointer(), call.pointer()];
  const length = memory.find(needle, 0);
  for (let address = start; ; address++) {
    if (!ignoresCase && length > 0) address = findInString(memory, address, memory.byte(needle));
    const order = ignoresCase
      ? compareFolded(memory, address, needle, length)
      : memory.compare(address, needle, length, true);
    if (order === 0) return address;
    if (memory.byte(address) === 0) return 0;
  }
}

/** Each of these takes a target and a source, and returns where the copy ends. */
type Copy = (memory: Memory, target: number, source: number, call: Call) => number;

const copyBytes: Copy = (memory, target, source, call) => {
  const size = call.size();
  memory.copy(target, source, size);
  return target + size;
};

const copyString: Copy = (memory, target, source) => {
  const length = memory.find(source, 0);
  memory.copy(target, source, length + 1);
  return target + length;
};

const copyPadded: Copy = (memory, target, source, call) => {
  const size = call.size();
  const length = memory.find(source, 0, size);
  memory.copy(target, source, length);
  memory.fill(target + length, size - length, 0);
  return target + length;
};

const givingEnd =
  (copy: Copy): Functions[string] =>
  (call, { memory }) =>
    copy(memory, call.pointer(), call.pointer(), call);

const givingStart =
  (copy: Copy): Functions[string] =>
  (call, { memory }) => {
    const target = call.pointer();
    copy(memory, target, call.pointer(), call);
    return target;
  };

/** Ends the token that starts here, and stores where the rest starts, or `atEnd`. */
function cutToken(
  memory: Memory,
  start: number,
  delimiters: string,
  saved: number,
  atEnd?: number,
): number {
  const end = skip(memory, start, delimiters, false);
  const isLast = memory.byte(end) === 0;
  if (!isLast) memory.store(end, 1, 0);
  memory.store(saved, 8, isLast ? (atEnd ?? end) : end + 1);
  return start;
}

function nextToken(memory: Memory, text: number, delimiters: string, saved: number): number {
  const start = skip(memory, text || memory.pointer(saved), delimiters, true);
  cutToken(memory, start, delimiters, saved);
  return memory.byte(start) === 0 ? 0 : start;
}

const at = (start: number, index: number): number => (index < 0 ? 0 : start + index);

function wideLength(memory: Memory, start: number): number {
  let length = 0;
  while (memory.load(start + 4 * length, 4) !== 0n) length++;
  return length;
}

export const stringFunctions: Functions = {
  memcpy: givingStart(copyBytes),
  memmove: givingStart(copyBytes),
  mempcpy: givingEnd(copyBytes),
  strcpy: givingStart(copyString),
  stpcpy: givingEnd(copyString),
  strncpy: givingStart(copyPadded),
  stpncpy: givingEnd(copyPadded),
  strcat: givingStart((memory, target, source, call) =>
    copyString(memory, target + memory.find(target, 0), source, call),
  ),
  strncat: givingStart((memory, target, source, call) => {
    memory.writeString(target + memory.find(target, 0), memory.string(source, call.size()));
    return target;
  }),
  bcopy: (call, { memory }) => {
    const source = call.pointer();
    memory.copy(call.pointer(), source, call.size());
  },
  memccpy: (call, { memory }) => {
    const [target, source, byte, size] = [
      call.pointer(),
      call.pointer(),
      call.int() & 255,
      call.size(),
    ];
    const index = memory.find(source, byte, size);
    memory.copy(target, source, Math.min(index + 1, size));
    return index < size ? target + index + 1 : 0;
  },
  memset: (call, { memory }) => {
    const [target, byte] = [call.pointer(), call.int()];
    memory.fill(target, call.size(), byte);
    return target;
  },
  'bzero explicit_bzero': (call, { memory }) => memory.fill(call.pointer(), call.size(), 0),
  'strdup __strdup': (call, { heap }) => heap.allocateString(call.string()),
  strndup: (call, { heap, memory }) =>
    heap.allocateString(memory.string(call.pointer(), call.size())),
  strxfrm: (call, { memory }) => {
    const [target, text] = [call.pointer(), call.string()];
    if (text.length < call.size()) memory.writeString(target, text);
    return text.length;
  },

  strlen: (call, { memory }) => memory.find(call.pointer(), 0),
  strnlen: (call, { memory }) => memory.find(call.pointer(), 0, call.size()),
  wcslen: (call, { memory }) => wideLength(memory, call.pointer()),
  'memcmp bcmp': (call, { memory }) =>
    memory.compare(call.pointer(), call.pointer(), call.size(), false),
  'strcmp strcoll': (call, { memory }) =>
    memory.compare(call.pointer(), call.pointer(), Infinity, true),
  strncmp: (call, { memory }) => memory.compare(call.pointer(), call.pointer(), call.size(), true),
  strcasecmp: (call, { memory }) => compareFolded(memory, call.pointer(), call.pointer(), Infinity),
  strncasecmp: (call, { memory }) =>
    compareFolded(memory, call.pointer(), call.pointer(), call.size()),

  memchr: (call, { memory }) => {
    const [start, byte, size] = [call.pointer(), call.int() & 255, call.size()];
    const index = memory.find(start, byte, size);
    return index < size ? start + index : 0;
  },
  memrchr: (call, { memory }) => {
    const [start, byte] = [call.pointer(), call.int() & 255];
    return at(start, memory.read(start, call.size()).lastIndexOf(byte));
  },
  memmem: (call, { memory }) => {
    const start = call.pointer();
    return at(
      start,
      memory.read(start, call.size()).indexOf(memory.read(call.pointer(), call.size())),
    );
  },
  'strchr index': (call, { memory }) => {
    const [start, byte] = [call.pointer(), call.int() & 255];
    const address = findInString(memory, start, byte);
    return memory.byte(address) === byte ? address : 0;
  },
  strchrnul: (call, { memory }) => findInString(memory, call.pointer(), call.int() & 255),
  'strrchr rindex': (call, { memory }) => {
    const start = call.pointer();
    return at(start, memory.read(start, memory.find(start, 0) + 1).lastIndexOf(call.int() & 255));
  },
  strpbrk: (call, { memory }) => {
    const address = skip(memory, call.pointer(), call.string(), false);
    return memory.byte(address) === 0 ? 0 : address;
  },
  strspn: (call, { memory }) => span(call, memory, true),
  strcspn: (call, { memory }) => span(call, memory, false),
  strstr: (call, { memory }) => search(call, memory, false),
  strcasestr: (call, { memory }) => search(call, memory, true),
  strtok: (call, process) =>
    nextToken(process.memory, call.pointer(), call.string(), process.static('strtok', 8)),
  strtok_r: (call, { memory }) => nextToken(memory, call.pointer(), call.string(), call.pointer()),
  strsep: (call, { memory }) => {
    const saved = call.pointer();
    return (
      memory.pointer(saved) && cutToken(memory, memory.pointer(saved), call.string(), saved, 0)
    );
  },
  strerror: (call, process) => process.constantString(describeError(call.int())),
};
