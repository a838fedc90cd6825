import { pageSize, Protection, type Range, type Segment } from '../linker/image.js';
import { Fault, hexadecimal, LimitReached, Signal } from '../stops.js';
import { type Budget, Cost } from './budget.js';
import { PageCache, type Storage } from './storage.js';

/**
 * All lie above 4 GiB, so that a truncated pointer faults, and within Sv39, as on Linux. They start
 * at different entries of the page cache.
 */
export const Area = {
  /** These two are AddressSanitizer's. */
  fakeStack: { start: 0x17_0280_0000, end: 0x17_0400_0000 },
  guardedHeap: { start: 0x18_0180_0000, end: 0x20_0000_0000 },
  heap: { start: 0x20_0100_0000, end: 0x28_0000_0000 },
  mappings: { start: 0x28_0200_0000, end: 0x3f_0000_0000 },
  stack: { start: 0x3f_ff80_0000, end: 0x40_0000_0000 },
} as const;

export type Access = typeof Protection.read | typeof Protection.write;

const mostMappings = 65530;
const wordSpan = 2 ** 32;

function cacheEntryOf(address: number): number {
  return PageCache.start + ((address >>> 12) % PageCache.entryCount) * PageCache.entrySize;
}

/** Maps the program's addresses to storage. A page takes none until it is touched. */
export class AddressSpace {
  /** In order, and apart. */
  private readonly mappings: Segment[] = [];
  /** By the page's address. */
  private readonly frames = new Map<number, number>();
  private readonly mirrors: (Range & { readonly original: number })[] = [];

  constructor(
    private readonly storage: Storage,
    private readonly budget: Budget,
  ) {}

  /** Maps whole pages, or changes their protection. What they hold stays. */
  map(range: Range, protection: number): void {
    if (this.mappings.length >= mostMappings) throw new LimitReached('memory');
    this.mappings.splice(this.carve(range), 0, { start: range.start, end: range.end, protection });
    this.evict(range);
  }

  /** Maps a range to the same storage as the pages from `original` on, which must stay mapped. */
  mirror(range: Range, original: number): void {
    this.map(range, this.mappingAt(original)!.protection);
    this.mirrors.push({ ...range, original });
  }

  unmap(range: Range): void {
    this.carve(range);
    for (const page of this.evict(range)) {
      this.storage.releaseFrame(this.frames.get(page)!);
      this.frames.delete(page);
      this.budget.occupy(-pageSize);
    }
  }

  /** The lowest place for a new mapping, with an unmapped page on either side. */
  findRoom(size: number): number | undefined {
    let start: number = Area.mappings.start;
    for (let index = this.indexAfter(start); index < this.mappings.length; index++) {
      if (this.mappings[index].start > start + size) break;
      start = this.mappings[index].end + pageSize;
      this.budget.spend(Cost.byteAccess);
    }
    return start + size <= Area.mappings.end ? start : undefined;
  }

  mappingAt(address: number): Segment | undefined {
    const mapping = this.mappings.at(this.indexAfter(address));
    return mapping && mapping.start <= address ? mapping : undefined;
  }

  /** Of a range of whole pages. The others hold zeros. */
  touchedPages({ start, end }: Range): number[] {
    const count = (end - start) / pageSize;
    const candidates =
      count < this.frames.size
        ? Array.from({ length: count }, (_, index) => start + index * pageSize)
        : [...this.frames.keys()];
    this.budget.spend(candidates.length * Cost.pageMiss);
    return candidates.filter((page) => page >= start && page < end && this.frames.has(page));
  }

  /** The address's offset in storage, which holds to the end of its page. */
  locate(address: number, access: Access): number {
    const { view } = this.storage;
    const entry = cacheEntryOf(address);
    const tag = entry + (access === Protection.read ? PageCache.readTag : PageCache.writeTag);
    const isCached =
      view.getInt32(tag, true) === (address | (pageSize - 1)) &&
      view.getInt32(tag + 4, true) === Math.floor(address / wordSpan);
    if (!isCached) return this.cache(address, access);
    return ((address | 0) + view.getInt32(entry + PageCache.shift, true)) | 0;
  }

  private cache(address: number, access: Access): number {
    const protection = this.mappingAt(address)?.protection;
    if (!protection || !(protection & access)) throw this.fault(address, access);
    this.budget.spend(Cost.pageMiss);
    const page = address - (address % pageSize);
    const frame = this.frameOf(page);
    const entry = cacheEntryOf(page);
    this.setTag(entry + PageCache.readTag, protection & Protection.read ? page + pageSize - 1 : 0);
    this.setTag(
      entry + PageCache.writeTag,
      protection & Protection.write ? page + pageSize - 1 : 0,
    );
    this.storage.view.setInt32(entry + PageCache.shift, frame - page, true);
    return frame + address - page;
  }

  private frameOf(page: number): number {
    let frame = this.frames.get(page);
    if (frame !== undefined) return frame;
    const mirror = this.mirrors.find(({ start, end }) => start <= page && page < end);
    if (mirror) return this.frameOf(page - mirror.start + mirror.original);
    this.budget.occupy(pageSize);
    this.frames.set(page, (frame = this.storage.takeFrame()));
    return frame;
  }

  private setTag(offset: number, tag: number): void {
    this.storage.view.setUint32(offset, tag, true);
    this.storage.view.setUint32(offset + 4, tag / wordSpan, true);
  }

  /** The fault of an access that is not allowed. */
  fault(address: number | bigint, access: Access): Fault {
    const belowStack = Area.stack.start - Number(address);
    if (belowStack > 0 && belowStack <= 2 ** 30)
      return new Fault(Signal.segment, 'stack overflow', { kind: 'stack overflow', address });
    const kind = access === Protection.read ? 'read' : 'write';
    const verb = kind === 'read' ? 'read from' : 'write to';
    const state = this.mappingAt(Number(address)) ? 'protected' : 'unmapped';
    return new Fault(Signal.segment, `${verb} ${state} address ${hexadecimal(address)}`, {
      kind,
      address,
    });
  }

  /** The index of the first mapping that ends after the address. */
  private indexAfter(address: number): number {
    let [low, high] = [0, this.mappings.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.mappings[middle].end > address) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  /** Removes the range from the mappings, and returns the index of the gap. */
  private carve({ start, end }: Range): number {
    const first = this.indexAfter(start);
    let last = first;
    while (last < this.mappings.length && this.mappings[last].start < end) last++;
    if (last === first) return first;
    const [low, high] = [this.mappings[first], this.mappings[last - 1]];
    const before = low.start < start ? [{ ...low, end: start }] : [];
    const after = high.end > end ? [{ ...high, start: end }] : [];
    this.mappings.splice(first, last - first, ...before, ...after);
    return first + before.length;
  }

  /** Drops the range's touched pages from the cache, and returns them. */
  private evict(range: Range): number[] {
    const pages = this.touchedPages(range);
    for (const entry of pages.map(cacheEntryOf)) {
      this.storage.bytes.fill(0, entry, entry + PageCache.entrySize);
    }
    return pages;
  }
}
