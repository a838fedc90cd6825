/** A block has leaked if no chain of pointers leads to it, or into it, from outside the heap. */
import { Register, savedRegisters } from '../../simulator/isa/registers.js';
import {
  contains,
  pageSize,
  type Range,
  roundDown,
  roundUp,
} from '../../simulator/linker/image.js';
import { Area } from '../../simulator/machine/address-space.js';
import { type Backtrace, indexBefore } from './backtraces.js';
import type { Block } from './guarded-heap.js';
import type { Sanitizer } from './sanitizer.js';
import { programArea } from './shadow.js';

/** The lost blocks that one backtrace allocated. */
export interface Leak {
  /** No other lost block points to them. */
  readonly isDirect: boolean;
  readonly allocation: Backtrace;
  size: number;
  count: number;
}

const wordSize = 8;

class Scanner {
  /** In order of address. */
  readonly blocks: readonly Block[];

  constructor(private readonly sanitizer: Sanitizer) {
    this.blocks = [...sanitizer.heap.blocks.values()]
      .filter(({ release }) => !release)
      .sort((left, right) => left.start - right.start);
  }

  blockAt(address: number): Block | undefined {
    const block = this.blocks[indexBefore(this.blocks, address, ({ start }) => start)];
    return block && contains(block, address) ? block : undefined;
  }

  /** The blocks that the range's words point into. A poisoned word is dead. */
  *targets(range: Range): Generator<Block> {
    const { machine, shadow } = this.sanitizer;
    for (const { start, end } of this.touchedParts(range)) {
      for (let word = roundUp(start, wordSize); word + wordSize <= end; word += wordSize) {
        const value = machine.memory.pointer(word);
        const block = value < Area.guardedHeap.start ? undefined : this.blockAt(value);
        if (block && shadow.at(word) === 0) yield block;
      }
    }
  }

  /** From registers, variables of all kinds, the C library's own blocks, and what `mmap` gave. */
  *roots(): Generator<Block> {
    const { registers } = this.sanitizer.machine;
    const stack = { start: registers.address(Register.sp), end: Area.stack.end };
    const mapped = this.touchedParts(Area.mappings).filter((page) => !this.isInBlock(page));
    for (const range of [programArea, stack, Area.fakeStack, Area.heap, ...mapped])
      yield* this.targets(range);
    yield* savedRegisters.flatMap((number) => this.blockAt(registers.address(number)) ?? []);
    yield* this.blocks.filter(({ isIgnored }) => isIgnored);
  }

  private isInBlock({ start, end }: Range): boolean {
    return this.blocks[indexBefore(this.blocks, end - 1, (block) => block.start)]?.end > start;
  }

  private touchedParts({ start, end }: Range): Range[] {
    const { space } = this.sanitizer.machine.memory;
    return space
      .touchedPages({ start: roundDown(start, pageSize), end: roundUp(end, pageSize) })
      .filter((page) => space.mappingAt(page)?.protection)
      .map((page) => ({ start: Math.max(page, start), end: Math.min(page + pageSize, end) }));
  }
}

function group(blocks: readonly Block[], isDirect: boolean): Leak[] {
  const leaks = new Map<Backtrace, Leak>();
  for (const { start, end, allocation } of blocks) {
    const leak = leaks.get(allocation) ?? { isDirect, allocation, size: 0, count: 0 };
    leak.size += end - start;
    leak.count++;
    leaks.set(allocation, leak);
  }
  return [...leaks.values()].sort((left, right) => right.size - left.size);
}

/** The direct ones first, and among them the largest. */
export function findLeaks(sanitizer: Sanitizer): Leak[] {
  const scanner = new Scanner(sanitizer);
  if (scanner.blocks.length === 0) return [];
  const reached = new Set(scanner.roots());
  for (const block of reached) for (const target of scanner.targets(block)) reached.add(target);
  const lost = scanner.blocks.filter((block) => !reached.has(block));
  const indirect = new Set(
    lost.flatMap((block) => [...scanner.targets(block)].filter((target) => target !== block)),
  );
  return [true, false].flatMap((isDirect) =>
    group(
      lost.filter((block) => indirect.has(block) !== isDirect),
      isDirect,
    ),
  );
}
