import type { Emitter } from '../../ir/emitter.js';
import type { Slot, Value } from '../../ir/instruction.js';
import type { Rewriter } from '../../ir/rewrite.js';

/** How a sanitizer guards one function's stack. Creating it emits the function's entry code. */
export interface StackProtection {
  /** The address `offset` bytes into a variable, in the place to which it has moved. */
  addressOf(emitter: Emitter, variable: Slot, offset: bigint): Value;
  enterScope(emitter: Emitter, variable: Slot): void;
  leaveScope(emitter: Emitter, variable: Slot): void;
  /** Takes the place of an `alloca`. */
  allocate(emitter: Emitter, size: Value, alignment: number): Value;
  /** Makes plain stack of what `allocate` took from `low` up to `high`. */
  release(emitter: Emitter, low: Value, high: Value): void;
  /** Makes plain stack of the variables' memory. */
  leaveFrame(rewriter: Rewriter): void;
}

export interface FrameContents {
  /** Those to guard, in the order of the source. */
  readonly variables: readonly Slot[];
  /** Those that have scope marks. */
  readonly scoped: ReadonlySet<Slot>;
  /** The function calls `setjmp` or the like. */
  readonly returnsTwice: boolean;
}
