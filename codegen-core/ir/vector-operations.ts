/** What the opcodes `vector`, `vectorLoad` and `vectorStore` do, and how their operands lie. */
import type { Instruction, Value } from './instruction.js';
import type {
  Conversion,
  FloatBinary,
  FloatComparison,
  IntegerBinary,
  IntegerComparison,
} from './opcodes.js';
import type { VectorType } from './vector-types.js';

/**
 * Both sources and the result have one type, a shift's counts too, which count modulo the width.
 * No lane traps. `fmin` and `fmax` prefer a number to a NaN. `and`, `or` and `xor` take masks too.
 */
export type VectorBinary =
  IntegerBinary | FloatBinary | 'smin' | 'smax' | 'umin' | 'umax' | 'fmin' | 'fmax';

/** `not` takes a mask too. */
export type VectorUnary = 'neg' | 'not' | 'fneg' | 'fabs' | 'fsqrt';

/** Gives a mask. */
export type VectorComparison = IntegerComparison | Exclude<FloatComparison, 'funordered'>;

/** Lane by lane, between any two widths. It rounds once, as the scalar conversion does. */
export type VectorConversion = Conversion;

/**
 * vector, start: joins the scalar `start` and the active lanes, of which there is at least one
 * within the length. Only `reduceInOrder`, a floating sum, keeps their order.
 */
export type VectorReduction =
  | `reduce${'Add' | 'And' | 'Or' | 'Xor' | 'Smin' | 'Smax' | 'Umin' | 'Umax'}`
  | `reduce${'Fadd' | 'Fmin' | 'Fmax' | 'InOrder'}`;

/** Each takes an address first, aligned for one element. Inactive lanes touch no memory. */
export type VectorLoad =
  | 'load'
  | 'loadSome' // address: may stop after any lane, and only the first can fault.
  | 'loadStrided' // address, the bytes from lane to lane: a word, of any sign
  | 'loadIndexed'; // address, a vector of unsigned offsets in bytes, of any width

/** As the loads, with the stored vector last. Of two lanes at one address, the later one stays. */
export type VectorStore = 'store' | 'storeStrided' | 'storeIndexed';

/**
 * These work on a type's least number of lanes, as `vector_size` needs, and take no control. Passes
 * replace them, so a target never sees one.
 */
export type FixedOperation =
  | 'build' // a scalar for each lane
  | 'insert' // vector, a constant word, scalar: the scalar takes the lane of that number.
  | 'shuffle'; // lane numbers, one or two vectors: the numbers count modulo all their lanes.

export type VectorOperation =
  | FixedOperation
  | VectorBinary
  | VectorUnary
  | VectorComparison
  | VectorConversion
  | VectorReduction
  | VectorLoad
  | VectorStore
  | 'laneCount' // A word: how many lanes the shape has on this machine.
  | 'length' // A word wanted: at most that and `laneCount`, and zero only for zero.
  | 'loadedCount' // A word: how many lanes its operand has read, a `loadSome` that comes just before.
  | 'reinterpret' // vector of any data type: the same bytes, as far as both types have them.
  | 'splat' // scalar: its low bits in each lane. For a mask it is 0 or 1.
  | 'index' // Each lane's number, modulo the width.
  | 'select' // mask, if true, if false
  | 'extract' // vector, a word: the lane of that number. A narrow one is sign-extended.
  | 'shiftIn' // vector, scalar: each lane moves up by one, and the scalar takes the first.
  | 'slideDown' // vector, a word: lane `i` takes the lane that much above it.
  | 'slideUp' // vector, a word: the lane that much below it. Lanes that have none are inactive.
  | 'permute' // vector, lane numbers of its width: one from `laneCount` up gives zero.
  | 'firstTrue'; // mask: a word, the lowest active lane that is set, or -1.

/**
 * Which lanes are active, and what the others hold. A reduction or a store sees only active lanes.
 * Of a result, the other lanes are those of `merge`, and without one they hold anything.
 */
export interface VectorControl {
  /** A word, at most `laneCount`: the lanes from there on are inactive. Without it, none is. */
  readonly length?: Value;
  /** So are those where this is false. Operations on masks, and `select`, take none. */
  readonly mask?: Value;
  /** Not for a result that is a mask or a scalar. */
  readonly merge?: Value;
}

export interface VectorDetail {
  readonly operation: VectorOperation;
  /** The result's type. For a comparison, a store or a scalar result, the type that it works on. */
  readonly shape: VectorType;
  /** The operands that follow the sources, in this order. */
  readonly controls: readonly (keyof VectorControl)[];
}

export interface VectorParts extends VectorControl {
  readonly operation: VectorOperation;
  readonly shape: VectorType;
  readonly sources: readonly Value[];
}

export function isVectorInstruction({ op }: Instruction): boolean {
  return op === 'vector' || op === 'vectorLoad' || op === 'vectorStore';
}

/** A vector instruction's operands by their roles. */
export function partsOf({ operands, vector }: Instruction): VectorParts {
  const { operation, shape, controls } = vector;
  const count = operands.length - controls.length;
  const named = Object.fromEntries(controls.map((role, index) => [role, operands[count + index]]));
  return { operation, shape, sources: operands.slice(0, count), ...named };
}
