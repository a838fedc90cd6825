/** The one WebAssembly memory of a run: the registers, the page cache, then the pages in use. */
import { pageSize } from '../linker/image.js';
import { LimitReached } from '../stops.js';

/** Offsets in bytes. */
export const State = {
  integers: 0,
  floats: 256,
  /** Takes what is written to `zero`. */
  discarded: 512,
  /** The address of the last `lr`, or 0. */
  reservation: 520,
  fuel: 528,
  /** The index of the instruction at which traced code left its region. */
  departure: 532,
} as const;

/**
 * A direct-mapped cache of the page table. A tag is the address of the page's last byte, or 0 if
 * the access is not allowed. `shift` is the page's offset here less its address, modulo 2 ** 32.
 */
export const PageCache = {
  start: pageSize,
  entryCount: 16384,
  entrySize: 32,
  readTag: 0,
  writeTag: 8,
  shift: 16,
} as const;

const firstFrame = PageCache.start + PageCache.entryCount * PageCache.entrySize;
const growthUnit = 65536;
const mostBytes = 2 ** 31;

/** Growing replaces the views, so none may be kept across anything that can touch a new page. */
export class Storage {
  readonly memory = new WebAssembly.Memory({ initial: Math.ceil(firstFrame / growthUnit) + 4 });
  bytes = Buffer.from(this.memory.buffer);
  view = new DataView(this.memory.buffer);
  private top = firstFrame;
  private readonly released: number[] = [];

  /** The offset of a page of zeros. */
  takeFrame(): number {
    const reused = this.released.pop();
    if (reused !== undefined) {
      this.bytes.fill(0, reused, reused + pageSize);
      return reused;
    }
    if (this.top === this.bytes.length) this.grow();
    return (this.top += pageSize) - pageSize;
  }

  releaseFrame(frame: number): void {
    this.released.push(frame);
  }

  private grow(): void {
    if (this.top === mostBytes) throw new LimitReached('memory');
    this.memory.grow(Math.min(this.top, mostBytes - this.top) / growthUnit);
    this.bytes = Buffer.from(this.memory.buffer);
    this.view = new DataView(this.memory.buffer);
  }
}
