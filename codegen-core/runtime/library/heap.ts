import { pageSize, Protection, type Range, roundUp } from '../../simulator/linker/image.js';
import { Area } from '../../simulator/machine/address-space.js';
import type { Memory } from '../../simulator/machine/memory.js';
import { Fault, hexadecimal, LimitReached, Signal } from '../../simulator/stops.js';

/** Before each block lie its capacity, and a seal that tells a live block from anything else. */
const headerSize = 16;
const seal = 0x5afe_b10c_0000_0000n;
/** A larger block is a mapping of its own, and `free` gives its pages back. */
const largestPooled = 2 ** 20;
/** A larger request fails at once, as on a machine with this much memory. */
const largestBlock = 2 ** 34;
const growth = 2 ** 18;

/** There are four classes for each power of two, so at most a fifth of a block is waste. */
function sizeClass(size: number): number {
  return roundUp(Math.max(size, 1), Math.max(16, 2 ** (29 - Math.clz32(size))));
}

/** What `malloc` and its family stand on. An address of 0 means that there is no room. */
export abstract class Allocator {
  constructor(protected readonly memory: Memory) {}

  abstract allocate(size: number, alignment?: number): number;
  abstract allocateZeros(size: number): number;
  abstract reallocate(address: number, size: number): number;
  abstract capacity(address: number): number;
  abstract free(address: number): void;

  allocateString(text: string): number {
    const address = this.allocate(text.length + 1);
    this.memory.writeString(address, text);
    return address;
  }
}

export class Heap extends Allocator {
  private top: number;
  private mappedEnd: number;
  /** Freed blocks, by capacity. */
  private readonly pools = new Map<number, number[]>();

  /** Pooled blocks lie in `area`, of which `onGrowth` sees each part as it is mapped. */
  constructor(
    memory: Memory,
    private readonly area: Range,
    private readonly onGrowth?: (range: Range) => void,
  ) {
    super(memory);
    this.top = this.mappedEnd = area.start;
  }

  allocate(size: number, alignment = 16): number {
    if (size + alignment > largestBlock) return 0;
    if (size > largestPooled) return this.allocateMapping(size, alignment);
    const capacity = sizeClass(size);
    const reused = alignment <= 16 ? this.pools.get(capacity)?.pop() : undefined;
    return this.mark(reused ?? this.extend(capacity, alignment), capacity);
  }

  /** Only a pooled block can have been used before. */
  allocateZeros(size: number): number {
    const address = this.allocate(size);
    if (size <= largestPooled) this.memory.fill(address, size, 0);
    return address;
  }

  capacity(address: number): number {
    const capacity = this.memory.pointer(address - headerSize);
    if (this.memory.load(address - 8, 8) === (seal ^ BigInt(address + capacity))) return capacity;
    throw new Fault(
      Signal.abort,
      `heap block ${hexadecimal(address)} is freed, damaged or not a block`,
    );
  }

  free(address: number): void {
    if (address === 0) return;
    const capacity = this.capacity(address);
    this.memory.store(address - 8, 8, 0);
    if (address >= Area.mappings.start) {
      this.memory.space.unmap({
        start: roundUp(address, pageSize) - pageSize,
        end: address + capacity,
      });
    } else if (this.pools.get(capacity)?.push(address) === undefined) {
      this.pools.set(capacity, [address]);
    }
  }

  reallocate(address: number, size: number): number {
    if (address === 0) return this.allocate(size);
    const capacity = this.capacity(address);
    if (size <= capacity) return address;
    // Room to spare keeps a block that grows by small steps from being copied at each.
    const moved = this.allocate(size > largestPooled ? Math.ceil(size * 1.25) : size);
    if (moved === 0) return 0;
    this.memory.copy(moved, address, capacity);
    this.free(address);
    return moved;
  }

  private mark(address: number, capacity: number): number {
    this.memory.store(address - headerSize, 8, capacity);
    this.memory.store(address - 8, 8, seal ^ BigInt(address + capacity));
    return address;
  }

  private extend(capacity: number, alignment: number): number {
    const address = roundUp(this.top + headerSize, Math.max(alignment, 16));
    this.top = address + capacity;
    if (this.top > this.area.end) throw new LimitReached('memory');
    if (this.top > this.mappedEnd) {
      const range = {
        start: this.mappedEnd,
        end: this.mappedEnd + roundUp(this.top - this.mappedEnd, growth),
      };
      this.memory.space.map(range, Protection.read | Protection.write);
      this.mappedEnd = range.end;
      this.onGrowth?.(range);
    }
    return address;
  }

  private allocateMapping(size: number, alignment: number): number {
    const room = this.memory.space.findRoom(
      roundUp(size + Math.max(alignment, headerSize), pageSize),
    );
    if (room === undefined) return 0;
    const address = roundUp(room + headerSize, alignment);
    const range = {
      start: roundUp(address, pageSize) - pageSize,
      end: roundUp(address + size, pageSize),
    };
    this.memory.space.map(range, Protection.read | Protection.write);
    return this.mark(address, range.end - address);
  }
}
