import {
  type Element,
  elementBits,
  elementOf,
  lanesOf,
  type VectorType,
} from '../../../ir/vector-types.js';
import { type Architecture, greatestIn, hasExtension } from '../architecture.js';

export const LARGEST_GROUP = 8;

/** The extension that brings each element. */
const BROUGHT_BY: Readonly<Record<Element, string>> = {
  i1: 'zve32x',
  i8: 'zve32x',
  i16: 'zve32x',
  i32: 'zve32x',
  i64: 'zve64x',
  f32: 'zve32f',
  f64: 'zve64d',
};

/** SEW. */
export function widthOf(type: VectorType): number {
  return elementBits(elementOf(type));
}

/** How the IR's vector types lie in the registers of one architecture. */
export class Shapes {
  /**
   * The bits of a register that a type's least lanes count on. A promise of more is not used: the
   * types with two lanes would need a smaller part of a register than there is.
   */
  readonly registerBits: number;
  private readonly architecture: Architecture;

  constructor(architecture: Architecture) {
    this.architecture = architecture;
    this.registerBits = Math.min(greatestIn(architecture, /^zvl(\d+)b/), 128);
  }

  /** SEW / LMUL, which all types with the same lanes share, their mask included. */
  ratioOf(type: VectorType): number {
    return this.registerBits / lanesOf(type);
  }

  /** LMUL, or one for a part of a register. */
  groupOf(type: VectorType): number {
    return Math.max(widthOf(type) / this.ratioOf(type), 1);
  }

  has(type: VectorType): boolean {
    const ratio = this.ratioOf(type);
    const widest = hasExtension(this.architecture, 'zve64x') ? 64 : 32;
    return (
      hasExtension(this.architecture, BROUGHT_BY[elementOf(type)]) &&
      ratio >= 1 &&
      ratio <= widest &&
      this.groupOf(type) <= LARGEST_GROUP
    );
  }
}
