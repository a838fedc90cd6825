import { contains, type Range, roundUp } from '../../simulator/linker/image.js';
import { Area } from '../../simulator/machine/address-space.js';
import { Allocator, Heap } from '../library/heap.js';
import type { Backtrace } from './backtraces.js';
import type { Sanitizer } from './sanitizer.js';
import { granule, Poison } from './shadow.js';

export interface Block extends Range {
  /** With its red zones. */
  readonly extent: Range;
  readonly allocation: Backtrace;
  /** Present once it is freed. */
  release?: Backtrace;
  /** The program has said that it is no leak. */
  isIgnored: boolean;
}

/** libasan's. A larger request is taken for an error in a computed size. */
export const largestRequest = 2 ** 40;
const widestRedZone = 2048;
/** What the host spends on a block, which counts against the memory limit and the quarantine. */
const recordSize = 192;
/** A block starts with junk, so that a missing initialization shows. */
const Junk = { byte: 0xbe, most: 4096 } as const;

const weightOf = ({ extent }: Block): number => extent.end - extent.start + recordSize;

/** Puts red zones around the blocks of a plain heap, and delays their reuse. */
export class GuardedHeap extends Allocator {
  /** By address: those in use, and those in quarantine. */
  readonly blocks = new Map<number, Block>();
  /** How deep the program is in `__lsan_disable`. */
  ignoring = 0;
  private readonly plain: Heap;
  /** A queue, from `oldest` on. */
  private quarantine: Block[] = [];
  private oldest = 0;
  private quarantineSize = 0;

  constructor(private readonly sanitizer: Sanitizer) {
    super(sanitizer.machine.memory);
    this.plain = new Heap(this.memory, Area.guardedHeap, ({ start, end }) =>
      sanitizer.shadow.fill(start, end, Poison.heap),
    );
  }

  allocate(size: number, alignment = 16): number {
    const start = this.place(size, alignment, (total) => this.plain.allocate(total, alignment));
    if (start !== 0) this.memory.fill(start, Math.min(size, Junk.most), Junk.byte);
    return start;
  }

  allocateZeros(size: number): number {
    return this.place(size, 16, (total) => this.plain.allocateZeros(total));
  }

  /** The block always moves, so that a stale pointer is always caught. */
  reallocate(address: number, size: number): number {
    if (address === 0) return this.allocate(size);
    const block = this.blockToFree(address);
    const moved = block ? this.allocate(size) : 0;
    if (!block || moved === 0) return 0;
    this.memory.copy(moved, address, Math.min(size, block.end - address));
    this.free(address);
    return moved;
  }

  capacity(address: number): number {
    const block = this.blocks.get(address);
    if (block && !block.release) return block.end - address;
    this.sanitizer.reporter.notOwned(address);
    return 0;
  }

  free(address: number): void {
    const block = address === 0 ? undefined : this.blockToFree(address);
    if (!block) return;
    const { options, shadow } = this.sanitizer;
    const room = options.quarantine_size_mb * 2 ** 20;
    block.release = this.backtrace();
    if (weightOf(block) > room) return this.recycle(block);
    shadow.fill(address, roundUp(block.end, granule), Poison.freed);
    this.quarantine.push(block);
    this.quarantineSize += weightOf(block);
    while (this.quarantineSize > room) this.recycle(this.leaveQuarantine());
  }

  /** The block in use that holds the address. */
  blockAround(address: number): Block | undefined {
    const exact = this.blocks.get(address);
    const block = exact ?? [...this.blocks.values()].find((block) => contains(block, address));
    return block?.release ? undefined : block;
  }

  private place(request: number, alignment: number, take: (total: number) => number): number {
    const { machine, options, reporter, shadow } = this.sanitizer;
    if (request > largestRequest && !options.allocator_may_return_null) reporter.tooBig(request);
    const size = Math.max(request, 1);
    const redZone = Math.min(Math.max(size / 8, options.redzone, 16), widestRedZone);
    const before = roundUp(redZone, Math.max(alignment, 16));
    const total = roundUp(before + size + redZone, 16);
    const base = take(total);
    if (base === 0) return 0;
    machine.budget.occupy(recordSize);
    const [start, end] = [base + before, base + before + size];
    shadow.fill(base, start, Poison.heap);
    shadow.fill(start, end, 0);
    shadow.guard(end, base + total, Poison.heap);
    const extent = { start: base, end: base + total };
    const isIgnored = this.ignoring > 0;
    this.blocks.set(start, { start, end, extent, allocation: this.backtrace(), isIgnored });
    return start;
  }

  private backtrace(): Backtrace {
    const { backtraces, options } = this.sanitizer;
    return backtraces.keep(backtraces.inLibrary(options.malloc_context_size));
  }

  private blockToFree(address: number): Block | undefined {
    const block = this.blocks.get(address);
    if (block && !block.release) return block;
    if (block) this.sanitizer.reporter.doubleFree(address);
    else this.sanitizer.reporter.badFree(address);
    return undefined;
  }

  private leaveQuarantine(): Block {
    const block = this.quarantine[this.oldest++];
    this.quarantineSize -= weightOf(block);
    if (2 * this.oldest > this.quarantine.length) {
      this.quarantine = this.quarantine.slice(this.oldest);
      this.oldest = 0;
    }
    return block;
  }

  /** A large block's pages may come back from `mmap`, so their shadow is left clean. */
  private recycle({ start, extent }: Block): void {
    const { machine, shadow } = this.sanitizer;
    shadow.fill(extent.start, extent.end, contains(Area.guardedHeap, start) ? Poison.heap : 0);
    this.blocks.delete(start);
    this.plain.free(extent.start);
    machine.budget.occupy(-recordSize);
  }
}
