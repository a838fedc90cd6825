import type { VectorState } from './state.js';

export interface Layout {
  /** In bits: 1 for a mask. */
  readonly width: number;
  readonly isSigned: boolean;
  /** In bytes, within the registers. */
  readonly start: number;
  readonly end: number;
  /** Bytes from one element to the next. With 0, one scalar stands for every element. */
  readonly stride: number;
}

/** A register group, read and written as elements of one width. */
export class Elements implements Layout {
  readonly width: number;
  readonly isSigned: boolean;
  readonly start: number;
  readonly end: number;
  readonly stride: number;
  private readonly bytes: Uint8Array;
  private readonly view: DataView;

  constructor(state: VectorState, layout: Layout) {
    this.width = layout.width | 0;
    this.isSigned = layout.isSigned;
    this.start = layout.start | 0;
    this.end = layout.end | 0;
    this.stride = layout.stride | 0;
    this.bytes = state.bytes;
    this.view = state.view;
  }

  /** Of a 64-bit element, the low half. */
  get(index: number): number {
    const { view, isSigned } = this;
    const offset = this.start + index * this.stride;
    switch (this.width) {
      case 1:
        return (this.bytes[this.start + (index >> 3)] >> (index & 7)) & 1;
      case 8:
        return isSigned ? view.getInt8(offset) : view.getUint8(offset);
      case 16:
        return isSigned ? view.getInt16(offset, true) : view.getUint16(offset, true);
      default:
        return isSigned ? view.getInt32(offset, true) : view.getUint32(offset, true);
    }
  }

  /** Bits 32 to 63 of the element, once it is extended. */
  high(index: number): number {
    if (this.width === 64) return this.view.getInt32(this.start + index * this.stride + 4, true);
    return this.get(index) < 0 ? -1 : 0;
  }

  /** Keeps the bits that fit. Only a 64-bit element takes the high half. */
  set(index: number, value: number, high = 0): void {
    const { view } = this;
    const offset = this.start + index * this.stride;
    switch (this.width) {
      case 1: {
        const [at, shift] = [this.start + (index >> 3), index & 7];
        this.bytes[at] = (this.bytes[at] & ~(1 << shift)) | ((value & 1) << shift);
        return;
      }
      case 8:
        return view.setInt8(offset, value);
      case 16:
        return view.setInt16(offset, value, true);
      case 32:
        return view.setInt32(offset, value, true);
      default:
        view.setInt32(offset, value, true);
        view.setInt32(offset + 4, high, true);
    }
  }

  getBig(index: number): bigint {
    if (this.width < 64) return BigInt(this.get(index));
    const offset = this.start + index * this.stride;
    return this.isSigned
      ? this.view.getBigInt64(offset, true)
      : this.view.getBigUint64(offset, true);
  }

  setBig(index: number, value: bigint): void {
    if (this.width < 64) this.set(index, Number(BigInt.asIntN(32, value)));
    else this.view.setBigInt64(this.start + index * this.stride, value, true);
  }

  /** Extends an element of a narrower source. */
  copy(index: number, source: Elements, from: number): void {
    this.set(index, source.get(from), this.width === 64 ? source.high(from) : 0);
  }

  /** From this element to the end of the group's last register. */
  fillWithOnes(first: number): void {
    let index = first;
    for (; (index * this.width) % 8 !== 0; index++) this.set(index, 1);
    this.bytes.fill(255, this.start + (index * this.width) / 8, this.end);
  }
}
