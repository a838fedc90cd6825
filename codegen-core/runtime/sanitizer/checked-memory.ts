import { Memory } from '../../simulator/machine/memory.js';
import type { Access } from './reporter.js';
import type { Sanitizer } from './sanitizer.js';

/** All that the C library reads or writes for the program passes through here. */
export class CheckedMemory extends Memory {
  private readonly plain: Memory;

  constructor(private readonly sanitizer: Sanitizer) {
    const { memory, storage, budget } = sanitizer.machine;
    super(memory.space, storage, budget);
    this.plain = memory;
  }

  check(address: number, size: number, kind: Access['kind']): void {
    const { backtraces, reporter, shadow } = this.sanitizer;
    if (size >= 2 ** 63) return reporter.negativeSize(address, size);
    const poisoned = shadow.firstPoisoned(address, size);
    if (poisoned !== undefined)
      reporter.badAccess({ address: poisoned, size, kind }, backtraces.inLibrary());
  }

  override byte(address: number): number {
    this.check(address, 1, 'READ');
    return this.plain.byte(address);
  }

  override load(address: number, size: number): bigint {
    this.check(address, size, 'READ');
    return this.plain.load(address, size);
  }

  override store(address: number, size: number, value: number | bigint): void {
    this.check(address, size, 'WRITE');
    this.plain.store(address, size, value);
  }

  override pointer(address: number): number {
    this.check(address, 8, 'READ');
    return this.plain.pointer(address);
  }

  override read(address: number, size: number): Buffer {
    this.check(address, size, 'READ');
    return this.plain.read(address, size);
  }

  override write(address: number, bytes: Uint8Array): void {
    this.check(address, bytes.length, 'WRITE');
    this.plain.write(address, bytes);
  }

  override fill(address: number, size: number, byte: number): void {
    this.check(address, size, 'WRITE');
    this.plain.fill(address, size, byte);
  }

  override copy(target: number, source: number, size: number): void {
    this.check(source, size, 'READ');
    this.check(target, size, 'WRITE');
    this.plain.copy(target, source, size);
  }

  override find(address: number, byte: number, most = Infinity, otherByte = byte): number {
    const count = this.plain.find(address, byte, most, otherByte);
    this.check(address, Math.min(count + 1, most), 'READ');
    return count;
  }

  /** `memcmp` may read all of both arrays, wherever they differ. */
  override compare(left: number, right: number, most: number, endsAtZero: boolean): number {
    const isWhole = !endsAtZero && this.sanitizer.options.strict_memcmp;
    const size = isWhole ? most : this.comparedSize(left, right, most, endsAtZero);
    this.check(left, size, 'READ');
    this.check(right, size, 'READ');
    return this.plain.compare(left, right, most, endsAtZero);
  }

  private comparedSize(left: number, right: number, most: number, endsAtZero: boolean): number {
    for (let index = 0; index < most; index++) {
      const byte = this.plain.byte(left + index);
      if (byte !== this.plain.byte(right + index) || (endsAtZero && byte === 0)) return index + 1;
    }
    return most;
  }
}
