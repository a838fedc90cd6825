import { isMask, isVector } from '../../../ir/vector-types.js';
import { CLASS_SIZE, type RegisterClass, type RegisterFile } from '../../target.js';
import { SCRATCH } from '../registers.js';
import type { Shapes } from './shapes.js';

const MASK_CLASS = 2;
/** The classes of data follow that of masks, in this order. */
const GROUPS: readonly number[] = [1, 2, 4, 8];
const STACK_ALIGNMENT_BITS = 128;

/** The only register that can mask an instruction. */
export const V0 = MASK_CLASS * CLASS_SIZE;

/** The class for a value of which only the first element counts, whatever LMUL is. */
export const SINGLE_CLASS = MASK_CLASS + 1;

/**
 * Data never takes `v0`, which a masked instruction may not write. Small groups fill the rest of its
 * eight and then work down from the top, to leave the largest ones whole.
 */
function orderFor(span: number): number[] {
  const starts = Array.from({ length: CLASS_SIZE / span }, (_, index) => index * span).slice(1);
  const high = starts.filter((start) => start >= 8);
  const order = [...starts.filter((start) => start < 8), ...(span < 8 ? high.reverse() : high)];
  return order.map((start) => V0 + start);
}

/** Whole registers move and spill, so that neither depends on `vl` or on the type of the value. */
function classFor(span: number, { registerBits }: Shapes): RegisterClass {
  const shift = Math.log2(Math.max(span, STACK_ALIGNMENT_BITS / registerBits));
  return {
    allocationOrder: orderFor(span),
    calleeSaved: [],
    span,
    size: 8,
    move: `vmv${span}r.v\t%0,%1`,
    load: `ld\t${SCRATCH},%f\nvl${span}re8.v\t%0,(${SCRATCH})`,
    store: `ld\t${SCRATCH},%f\nvs${span}r.v\t%0,(${SCRATCH})`,
    makeRoom: [
      `csrr\t${SCRATCH},vlenb`,
      ...(shift > 0 ? [`slli\t${SCRATCH},${SCRATCH},${shift}`] : []),
      `sub\tsp,sp,${SCRATCH}`,
    ],
  };
}

export function withVectorRegisters(scalar: RegisterFile, shapes: Shapes): RegisterFile {
  const masks = { ...classFor(1, shapes), allocationOrder: [...orderFor(1), V0] };
  return {
    ...scalar,
    names: [...scalar.names, ...Array.from({ length: CLASS_SIZE }, (_, index) => `v${index}`)],
    classes: [...scalar.classes, masks, ...GROUPS.map((span) => classFor(span, shapes))],
    holds: (type) => isVector(type) || scalar.holds(type),
    classOf(type) {
      if (!isVector(type)) return scalar.classOf(type);
      return isMask(type) ? MASK_CLASS : SINGLE_CLASS + GROUPS.indexOf(shapes.groupOf(type));
    },
  };
}
