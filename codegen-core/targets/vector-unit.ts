import type { VectorOperation } from '../ir/vector-operations.js';
import type { VectorType } from '../ir/vector-types.js';

/** What the passes over the IR know of a machine's vectors. */
export interface VectorUnit {
  /** How a loop works on less than a whole vector: by a length, or by a mask alone. */
  readonly partialControl: 'length' | 'mask';
  /** The most that any machine multiplies a type's lanes by. */
  readonly greatestScale: number;
  /** How many registers can hold values at once. */
  readonly registerCount: number;
  /** The most registers that a loop should put one value in. */
  readonly largestGroup: number;
  /** How many registers a value takes. Nothing if the machine has no such type. */
  registersFor(type: VectorType): number | undefined;
  /**
   * In units of one simple scalar instruction, on the shortest vectors. Nothing if the machine
   * cannot do it. `from` is the type of a conversion's source, or of an access's offsets.
   */
  cost(operation: VectorOperation, shape: VectorType, from?: VectorType): number | undefined;
}
