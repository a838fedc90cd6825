import { double, type FloatFormat, quad, single } from '../../../simulator/float/format.js';
import type { Call } from '../call.js';
import type { Activity, Functions, PlainFunction } from '../definition.js';
import { Errno } from '../errors.js';
import type { Process } from '../process.js';
import { AdditiveGenerator, CongruentialGenerator } from '../random.js';
import { Scanner, StringSource } from '../scan.js';

function allocator(allocate: (call: Call, process: Process) => number): PlainFunction {
  return (call, process) => {
    const address = allocate(call, process);
    if (address === 0) process.errno = Errno.noMemory;
    return address;
  };
}

function resize({ heap }: Process, address: number, size: number): number {
  if (size > 0 || address === 0) return heap.reallocate(address, size);
  heap.free(address);
  return 0;
}

const isPowerOfTwo = (value: number): boolean => Number.isInteger(Math.log2(value));

/** Reads a number after any blanks, and stores where it ends unless `end` is null. */
function parse(
  process: Process,
  start: number,
  end: number,
  read: (scanner: Scanner) => bigint | undefined,
): bigint {
  // The scanner looks ahead, but the program has to own only the number and the byte that ends it.
  const scanner = new Scanner(new StringSource(process.machine.memory, start), process);
  scanner.skipBlanks();
  const value = read(scanner);
  process.sanitizer?.memory.check(start, scanner.count + 1, 'READ');
  if (end !== 0) process.memory.store(end, 8, value === undefined ? start : start + scanner.count);
  return value ?? 0n;
}

function integerParser(isSigned: boolean): PlainFunction {
  return (call, process) => {
    const [start, end, radix] = [call.pointer(), call.pointer(), call.int()];
    const isValid = radix === 0 || (radix >= 2 && radix <= 36);
    if (!isValid) process.errno = Errno.invalid;
    return isValid ? parse(process, start, end, (scanner) => scanner.integer(radix, isSigned)) : 0;
  };
}

function floatParser(format: FloatFormat, takesEnd = true): PlainFunction {
  return (call, process) => {
    const [start, end] = [call.pointer(), takesEnd ? call.pointer() : 0];
    call.returnFloatBits(
      format,
      parse(process, start, end, (scanner) => scanner.float(format)),
    );
  };
}

const parseDecimal = (call: Call, process: Process): bigint =>
  parse(process, call.pointer(), 0, (scanner) => scanner.integer(10, true));

/** The quotient and the remainder, packed as a structure is returned. By zero, as `div` does. */
function divide(width: number, dividend: bigint, divisor: bigint): bigint {
  const quotient = divisor === 0n ? -1n : dividend / divisor;
  return BigInt.asUintN(width, quotient) | ((dividend - quotient * divisor) << BigInt(width));
}

/** A stable sort of addresses. */
function* mergeSort(items: readonly number[], comparison: number): Activity<readonly number[]> {
  if (items.length < 2) return items;
  const left = yield* mergeSort(items.slice(0, items.length >> 1), comparison);
  const right = yield* mergeSort(items.slice(items.length >> 1), comparison);
  const merged: number[] = [];
  let [first, second] = [0, 0];
  while (first < left.length && second < right.length) {
    const order = yield { target: comparison, values: [left[first], right[second]] };
    merged.push(order <= 0 ? left[first++] : right[second++]);
  }
  return merged.concat(left.slice(first), right.slice(second));
}

function* sort(call: Call, { memory }: Process): Activity {
  const [base, count, size, comparison] = [
    call.pointer(),
    call.size(),
    call.size(),
    call.pointer(),
  ];
  if (size === 0) return;
  const before = memory.read(base, count * size);
  const order = yield* mergeSort(
    Array.from({ length: count }, (_, index) => base + index * size),
    comparison,
  );
  order.forEach((address, index) =>
    memory.write(base + index * size, before.subarray(address - base, address - base + size)),
  );
}

function* search(call: Call): Activity {
  const [key, base, count, size, comparison] = [
    call.pointer(),
    call.pointer(),
    call.size(),
    call.size(),
    call.pointer(),
  ];
  for (let [low, high] = [0, count]; low < high;) {
    const middle = Math.floor((low + high) / 2);
    const order = yield { target: comparison, values: [key, base + middle * size] };
    if (order === 0) return base + middle * size;
    if (order < 0) high = middle;
    else low = middle + 1;
  }
  return 0;
}

export const stdlibFunctions: Functions = {
  malloc: allocator((call, { heap }) => heap.allocate(call.size())),
  calloc: allocator((call, { heap }) => heap.allocateZeros(call.size() * call.size())),
  realloc: allocator((call, process) => resize(process, call.pointer(), call.size())),
  reallocarray: allocator((call, process) =>
    resize(process, call.pointer(), call.size() * call.size()),
  ),
  'aligned_alloc memalign': allocator((call, { heap }) => {
    const alignment = 2 ** Math.ceil(Math.log2(call.size() || 1));
    return heap.allocate(call.size(), alignment);
  }),
  posix_memalign: (call, { heap, memory }) => {
    const [result, alignment, size] = [call.pointer(), call.size(), call.size()];
    if (alignment < 8 || !isPowerOfTwo(alignment)) return Errno.invalid;
    const address = heap.allocate(size, alignment);
    if (address !== 0) memory.store(result, 8, address);
    return address === 0 ? Errno.noMemory : 0;
  },
  malloc_usable_size: (call, { heap }) => {
    const address = call.pointer();
    return address && heap.capacity(address);
  },
  free: (call, { heap }) => heap.free(call.pointer()),

  'strtol strtoll strtoimax __isoc23_strtol __isoc23_strtoll': integerParser(true),
  'strtoul strtoull strtoumax __isoc23_strtoul __isoc23_strtoull': integerParser(false),
  atoi: (call, process) => BigInt.asIntN(32, parseDecimal(call, process)),
  'atol atoll': parseDecimal,
  strtof: floatParser(single),
  strtod: floatParser(double),
  strtold: floatParser(quad),
  atof: floatParser(double, false),

  abs: (call) => Math.abs(call.int()) | 0,
  'labs llabs imaxabs': (call) => {
    const value = call.long();
    return value < 0n ? -value : value;
  },
  div: (call) => divide(32, BigInt(call.int()), BigInt(call.int())),
  'ldiv lldiv imaxdiv': (call) => call.returnPair(divide(64, call.long(), call.long())),
  qsort: sort,
  bsearch: search,

  'rand random': (_, { additiveGenerator }) => additiveGenerator.next(),
  'srand srandom': (call, process) => {
    process.additiveGenerator = new AdditiveGenerator(call.int());
  },
  drand48: (call, { congruentialGenerator }) =>
    call.returnNumber(congruentialGenerator.next() / 2 ** 48),
  lrand48: (_, { congruentialGenerator }) => Math.floor(congruentialGenerator.next() / 2 ** 17),
  srand48: (call, process) => {
    process.congruentialGenerator = new CongruentialGenerator(call.int());
  },
  __errno_location: (_, process) => process.errnoAddress,
};
