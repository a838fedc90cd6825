import { lack } from '../stops.js';
import type { Alignment, Fragment, Location, Padding } from './object.js';

export type SectionKind = 'code' | 'constant' | 'thread' | 'data' | 'unloaded';

const mostBytes = 2 ** 28;
/** A longer run of zeros is not stored, so that a huge array costs nothing until it is touched. */
const mostStoredZeros = 4096;

function kindOf(name: string, flags = ''): SectionKind {
  if (/^\.(?:data\.rel\.ro|(?:preinit|init|fini)_array)\b/.test(name)) return 'constant';
  if (name.startsWith('.note') || name.startsWith('.debug')) return 'unloaded';
  if (flags.includes('x') || /^\.text\b/.test(name)) return 'code';
  if (flags.includes('T') || /^\.t(?:data|bss)\b/.test(name)) return 'thread';
  if (flags.includes('w') || /^\.s?(?:data|bss)\b/.test(name)) return 'data';
  return flags.includes('a') || /^\.s?rodata\b/.test(name) ? 'constant' : 'unloaded';
}

export function paddingSize({ boundary, most }: Alignment, address: number): number {
  const size = (boundary - (address % boundary)) % boundary;
  return size <= most ? size : 0;
}

export class Section {
  readonly kind: SectionKind;
  readonly fragments: Fragment[] = [{ start: 0, address: 0 }];
  alignment: number;
  size = 0;
  private buffer = new Uint8Array(64);

  constructor(
    readonly name: string,
    readonly flags?: string,
  ) {
    this.kind = kindOf(name, flags);
    this.alignment = this.kind === 'code' ? 4 : 1;
  }

  get bytes(): Uint8Array {
    return this.buffer.subarray(0, this.size);
  }

  here(): Location {
    const fragment = this.fragments[this.fragments.length - 1];
    return { kind: 'location', section: this, fragment, offset: this.size - fragment.start };
  }

  append(bytes: ArrayLike<number>): void {
    const offset = this.extend(bytes.length);
    this.buffer.set(bytes, offset);
  }

  appendWord(word: number): void {
    const offset = this.extend(4);
    for (let index = 0; index < 4; index++) this.buffer[offset + index] = word >> (8 * index);
  }

  appendInteger(value: bigint, size: number): void {
    const offset = this.extend(size);
    for (let index = 0; index < size; index++, value >>= 8n) {
      this.buffer[offset + index] = Number(value & 255n);
    }
  }

  fill(size: number, byte: number): void {
    if (byte === 0 && size > mostStoredZeros) return this.pad({ kind: 'zeros', size });
    const offset = this.extend(size);
    this.buffer.fill(byte, offset, offset + size);
  }

  align(alignment: Alignment): void {
    this.alignment = Math.max(this.alignment, alignment.boundary);
    const isFixed = this.fragments.length === 1 && this.kind !== 'code';
    if (isFixed) this.fill(paddingSize(alignment, this.size), alignment.fill ?? 0);
    else this.pad(alignment);
  }

  pad(padding: Padding): void {
    this.fragments.push({ start: this.size, padding, address: 0 });
  }

  private extend(count: number): number {
    const offset = this.size;
    this.size += count;
    if (this.size > mostBytes) lack(`room for a section of more than ${mostBytes / 2 ** 20} MiB`);
    if (this.size > this.buffer.length) {
      const larger = new Uint8Array(2 * this.size);
      larger.set(this.buffer);
      this.buffer = larger;
    }
    return offset;
  }
}
