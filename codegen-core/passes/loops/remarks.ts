import type { Block } from '../../ir/function.js';
import type { PassContext } from '../pass.js';

/** Tells `-fopt-info`, at the loop's test, why it stays scalar or that it does not. */
export function reportLoop(latch: Block, reason: string | undefined, context: PassContext): void {
  const location = latch.instructions.findLast((one) => one.location)?.location;
  if (!location) return;
  if (reason) context.remark({ kind: 'missed', location, message: `not vectorized: ${reason}` });
  else {
    const message = 'loop vectorized using variable length vectors';
    context.remark({ kind: 'optimized', location, message });
  }
}
