import type { Range } from './ranges.js';

/**
 * Which registers of one class are taken where: a segment tree of masks, so that one query in
 * logarithmic time tells all the registers that a live range could have.
 */
export class Occupancy {
  private readonly leaves: number;
  /** Taken over all of a node's span. */
  private readonly throughout: Int32Array;
  /** Taken somewhere in it. */
  private readonly somewhere: Int32Array;

  constructor(positionCount: number) {
    this.leaves = 1 << (32 - Math.clz32(positionCount));
    this.throughout = new Int32Array(2 * this.leaves);
    this.somewhere = new Int32Array(2 * this.leaves);
  }

  take(range: Range, mask: number): void {
    const { throughout, somewhere, leaves } = this;
    for (let index = 0; index < range.length; index += 2) {
      const first = range[index] + leaves;
      const last = range[index + 1] - 1 + leaves;
      for (let low = first, high = last + 1; low < high; low >>= 1, high >>= 1) {
        if (low & 1) throughout[low++] |= mask;
        if (high & 1) throughout[--high] |= mask;
      }
      for (let low = first, high = last; low > 0; low >>= 1, high >>= 1) {
        somewhere[low] |= mask;
        somewhere[high] |= mask;
      }
    }
  }

  takenIn(range: Range): number {
    const { throughout, somewhere, leaves } = this;
    let mask = 0;
    for (let index = 0; index < range.length; index += 2) {
      const first = range[index] + leaves;
      const last = range[index + 1] - 1 + leaves;
      for (let low = first, high = last + 1; low < high; low >>= 1, high >>= 1) {
        if (low & 1) mask |= somewhere[low++];
        if (high & 1) mask |= somewhere[--high];
      }
      for (let low = first, high = last; low > 0; low >>= 1, high >>= 1) {
        mask |= throughout[low] | throughout[high];
      }
    }
    return mask;
  }
}
