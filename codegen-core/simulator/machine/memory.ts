import { pageSize, Protection } from '../linker/image.js';
import type { Access, AddressSpace } from './address-space.js';
import { type Budget, Cost } from './budget.js';
import { LimitReached } from '../stops.js';
import type { Storage } from './storage.js';

/** Well within what a JavaScript string can hold. */
export const longestString = 2 ** 27;

function restOfPage(address: number): number {
  return pageSize - (address & (pageSize - 1));
}

/** For a vector's worth of bytes, this is quicker than making the arrays that `set` takes. */
function copyBytes(
  target: DataView,
  to: number,
  source: DataView,
  from: number,
  size: number,
): void {
  let done = 0;
  for (; done + 4 <= size; done += 4)
    target.setInt32(to + done, source.getInt32(from + done, true), true);
  for (; done < size; done++) target.setInt8(to + done, source.getInt8(from + done));
}

/**
 * The program's memory as the host reaches it, with the same faults as its own code gets.
 * A C string is a JavaScript string with one character for each byte.
 */
export class Memory {
  constructor(
    readonly space: AddressSpace,
    private readonly storage: Storage,
    private readonly budget: Budget,
  ) {}

  byte(address: number): number {
    this.budget.spend(Cost.byteAccess);
    const offset = this.space.locate(address, Protection.read);
    return this.storage.bytes[offset];
  }

  /** An unsigned integer of any size. */
  load(address: number, size: number): bigint {
    if (size === 8 && restOfPage(address) >= 8) {
      const offset = this.space.locate(address, Protection.read);
      return this.storage.view.getBigUint64(offset, true);
    }
    let value = 0n;
    for (let index = 0; index < size; index++)
      value |= BigInt(this.byte(address + index)) << BigInt(8 * index);
    return value;
  }

  store(address: number, size: number, value: number | bigint): void {
    let bits = BigInt(value);
    if (size === 8 && restOfPage(address) >= 8) {
      const offset = this.space.locate(address, Protection.write);
      return this.storage.view.setBigUint64(offset, bits, true);
    }
    for (let index = 0; index < size; index++, bits >>= 8n) {
      const offset = this.space.locate(address + index, Protection.write);
      this.storage.bytes[offset] = Number(bits & 255n);
    }
  }

  pointer(address: number): number {
    if (restOfPage(address) < 8) return Number(this.load(address, 8));
    const offset = this.space.locate(address, Protection.read);
    const { view } = this.storage;
    return view.getUint32(offset + 4, true) * 2 ** 32 + view.getUint32(offset, true);
  }

  read(address: number, size: number): Buffer {
    const pieces: Buffer[] = [];
    this.eachPiece(address, size, Protection.read, (offset, length) => {
      pieces.push(Buffer.from(this.storage.bytes.subarray(offset, offset + length)));
    });
    return pieces.length === 1 ? pieces[0] : Buffer.concat(pieces);
  }

  write(address: number, bytes: Uint8Array): void {
    this.eachPiece(address, bytes.length, Protection.write, (offset, length, done) => {
      this.storage.bytes.set(
        length === bytes.length ? bytes : bytes.subarray(done, done + length),
        offset,
      );
    });
  }

  /** Copies a few bytes to `view` at `at` if the access is a read, and else from there. */
  transfer(address: number, size: number, access: Access, view: DataView, at: number): void {
    for (let done = 0; done < size;) {
      const length = Math.min(restOfPage(address + done), size - done);
      const offset = this.space.locate(address + done, access);
      this.budget.spend(length * Cost.bulkByte);
      if (access === Protection.read) copyBytes(view, at + done, this.storage.view, offset, length);
      else copyBytes(this.storage.view, offset, view, at + done, length);
      done += length;
    }
  }

  fill(address: number, size: number, byte: number): void {
    this.eachPiece(address, size, Protection.write, (offset, length) => {
      this.storage.bytes.fill(byte & 255, offset, offset + length);
    });
  }

  /** The two may overlap. */
  copy(target: number, source: number, size: number): void {
    if (
      target > source &&
      target < source + size &&
      size > Math.min(restOfPage(source), restOfPage(target))
    ) {
      return this.write(target, this.read(source, size));
    }
    this.eachPiece(source, size, Protection.read, (from, length, done) => {
      this.eachPiece(target + done, length, Protection.write, (to, count, copied) => {
        this.storage.bytes.copyWithin(to, from + copied, from + copied + count);
      });
    });
  }

  /** How many bytes come before the first that has either value, up to `most`. */
  find(address: number, byte: number, most = Infinity, otherByte = byte): number {
    let count = 0;
    while (count < most) {
      const start = this.space.locate(address + count, Protection.read);
      const end = start + (Math.min(restOfPage(address + count), most - count) | 0);
      const { bytes } = this.storage;
      let offset = start;
      while (offset < end && bytes[offset] !== byte && bytes[offset] !== otherByte) offset++;
      this.budget.spend(offset - start);
      count += offset - start;
      if (offset < end) break;
    }
    return count;
  }

  /** The difference of the first two bytes that differ, or 0. */
  compare(left: number, right: number, most: number, endsAtZero: boolean): number {
    for (let count = 0; count < most;) {
      const start = this.space.locate(left + count, Protection.read);
      const distance = this.space.locate(right + count, Protection.read) - start;
      const end =
        start + (Math.min(restOfPage(left + count), restOfPage(right + count), most - count) | 0);
      const { bytes, view } = this.storage;
      let offset = start;
      if (!endsAtZero) {
        while (
          offset + 4 < end &&
          view.getInt32(offset, true) === view.getInt32(offset + distance, true)
        )
          offset += 4;
      }
      while (
        offset < end &&
        bytes[offset] === bytes[offset + distance] &&
        (bytes[offset] !== 0 || !endsAtZero)
      )
        offset++;
      this.budget.spend(offset - start);
      if (offset < end) return bytes[offset] - bytes[offset + distance];
      count += end - start;
    }
    return 0;
  }

  string(address: number, most = Infinity): string {
    const length = this.find(address, 0, most);
    if (length > longestString) throw new LimitReached('memory');
    return this.read(address, length).toString('latin1');
  }

  /** With its terminator. */
  writeString(address: number, text: string): void {
    this.write(address, Buffer.from(`${text}\0`, 'latin1'));
  }

  private eachPiece(
    address: number,
    size: number,
    access: Access,
    visit: (offset: number, length: number, done: number) => void,
  ): void {
    for (let done = 0; done < size;) {
      const length = Math.min(restOfPage(address + done), size - done);
      this.budget.spend(length * Cost.bulkByte);
      visit(this.space.locate(address + done, access), length, done);
      done += length;
    }
  }
}
