import type { MachineFunction } from '../backend/machine.js';
import type { Expander } from '../backend/selection/expander.js';
import type { Instruction } from '../ir/instruction.js';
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
  /** Whether source number `position` takes no vector register where it is a splat. */
  absorbsSplat(operation: VectorOperation, shape: VectorType, position: number): boolean;
  newGenerator(code: MachineFunction): VectorGenerator;
}

/** Makes the vector code of one function. The machine passes call these in their order. */
export interface VectorGenerator {
  /** Emits a vector instruction of the IR. Its users have been selected before it. */
  select(instruction: Instruction, result: number, expander: Expander): void;
  /** Adds what sets the unit's state for the selected instructions. */
  configure(): void;
  /** The same for the moves that register allocation has left. */
  configureMoves(): void;
}
