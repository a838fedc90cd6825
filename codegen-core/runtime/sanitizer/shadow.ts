/** A shadow byte tells of eight bytes: 0 if all may be used, 1 to 7 how many, or else why none. */
import {
  contains,
  pageSize,
  Protection,
  type Range,
  roundDown,
  roundUp,
} from '../../simulator/linker/image.js';
import { Area } from '../../simulator/machine/address-space.js';
import type { Machine } from '../../simulator/machine/machine.js';
import { lack } from '../../simulator/stops.js';

export const granule = 8;
/** libasan's for RV64, and the embedded compiler's. */
export const shadowOffset = 0xd_5555_0000;
/** gcc 12 compiles for another, where the same shadow appears again. */
const gccShadowOffset = 2 ** 29;

export const Poison = {
  allocaLeft: 0xca,
  allocaRight: 0xcb,
  stackLeft: 0xf1,
  stackMiddle: 0xf2,
  stackRight: 0xf3,
  afterReturn: 0xf5,
  user: 0xf7,
  afterScope: 0xf8,
  global: 0xf9,
  heap: 0xfa,
  freed: 0xfd,
} as const;

function shadowAddress(address: number): number {
  return Math.floor(address / granule) + shadowOffset;
}

/** Where a program may lie, what `mmap` can give it below the heap, and all from the heap up. */
export const programArea: Range = { start: 0, end: gccShadowOffset };
const lowArea: Range = { start: 2 ** 30, end: 2 ** 33 };
const highArea: Range = { start: Area.fakeStack.start, end: Area.stack.end };
/** Nothing else has a shadow, so the check of a wild pointer into the shadow itself faults. */
const coveredAreas = [highArea, programArea, lowArea];

function shadowOf({ start, end }: Range, offset: number): Range {
  return { start: start / granule + offset, end: end / granule + offset };
}

/** The end of the covered memory around an address, or the address if it is not covered. */
export function coveredEnd(address: number): number {
  for (const area of coveredAreas) if (contains(area, address)) return area.end;
  return address;
}

/** How many of its granule's bytes a shadow byte allows. */
function allowedBy(value: number): number {
  return value === 0 ? granule : value < granule ? value : 0;
}

export class Shadow {
  constructor(private readonly machine: Machine) {
    const { image, memory } = machine;
    if (image.segments.some(({ end }) => end > programArea.end))
      lack('room for a sanitized program of 512 MiB or more');
    for (const area of coveredAreas)
      memory.space.map(shadowOf(area, shadowOffset), Protection.read | Protection.write);
    for (const area of [programArea, highArea])
      memory.space.mirror(shadowOf(area, gccShadowOffset), shadowAddress(area.start));
  }

  at(address: number): number {
    const offset = this.machine.memory.space.locate(shadowAddress(address), Protection.read);
    return this.machine.storage.bytes[offset];
  }

  /** Why a byte may not be used. The tail of a granule belongs to the red zone after it. */
  poisonAt(address: number): number {
    const value = this.at(address);
    return value > 0 && value < granule ? this.at(address + granule) : value;
  }

  /** The first byte of the range that may not be used. The search ends with the mapped memory. */
  firstPoisoned(start: number, size: number): number | undefined {
    const end = Math.min(start + size, coveredEnd(start));
    const { memory, storage } = this.machine;
    for (let address = roundDown(start, granule); start < end && address < end;) {
      let offset = memory.space.locate(shadowAddress(address), Protection.read);
      const stop = Math.min(end, roundDown(address, pageSize * granule) + pageSize * granule);
      for (const { bytes } = storage; address < stop; address += granule, offset++) {
        if (bytes[offset] === 0) continue;
        const first = Math.max(start, address + allowedBy(bytes[offset]));
        if (first < end) return first;
      }
      if (address < end && !memory.space.mappingAt(address)) break;
    }
    return undefined;
  }

  /** Sets the shadow of whole granules. */
  fill(start: number, end: number, value: number): void {
    const { memory } = this.machine;
    const [first, last] = [shadowAddress(start), shadowAddress(end)];
    if (value !== 0 || last - first <= pageSize) return memory.fill(first, last - first, value);
    // A huge block that is never used must not cost an eighth of its size.
    const pages = { start: roundDown(first, pageSize), end: roundUp(last, pageSize) };
    for (const page of memory.space.touchedPages(pages)) {
      const from = Math.max(page, first);
      memory.fill(from, Math.min(page + pageSize, last) - from, 0);
    }
  }

  /** Poisons from the end of an object, which may lie within a granule, to `end`. */
  guard(objectEnd: number, end: number, poison: number): void {
    this.fill(roundUp(objectEnd, granule), end, poison);
    if (objectEnd % granule !== 0) this.set(objectEnd, objectEnd % granule);
  }

  /** Only a granule's tail can be poisoned, so the range's last bytes may stay usable. */
  poison(start: number, size: number, poison: number): void {
    const end = start + size;
    const [first, last] = [roundDown(start, granule), roundDown(end, granule)];
    const cut = (base: number): void => {
      const allowed = allowedBy(this.at(base));
      if (base + allowed > end || base + allowed <= Math.max(start, base)) return;
      this.set(base, start > base ? start - base : poison);
    };
    if (size === 0) return;
    if (first < start) cut(first);
    this.fill(roundUp(start, granule), last, poison);
    if (last < end) cut(last);
  }

  /** Likewise, the bytes before the range in its first granule become usable too. */
  unpoison(start: number, size: number): void {
    const end = start + size;
    if (size === 0) return;
    this.fill(start, end, 0);
    if (end % granule !== 0 && allowedBy(this.at(end)) < end % granule)
      this.set(end, end % granule);
  }

  private set(address: number, value: number): void {
    const offset = this.machine.memory.space.locate(shadowAddress(address), Protection.write);
    this.machine.storage.bytes[offset] = value;
  }
}
