import type { SanitizerOptions } from '../../backend/options.js';
import type { Target } from '../../targets/target.js';
import type { Parameters } from '../parameters.js';

/** What the flags and parameters ask of either sanitizer. */
export interface Sanitizer extends SanitizerOptions {
  readonly shadowOffset: bigint;
  readonly checksReads: boolean;
  readonly checksWrites: boolean;
  /** `memcpy` and its like, where the runtime does not see them. */
  readonly checksBuiltins: boolean;
  readonly protectsStack: boolean;
  readonly protectsAllocas: boolean;
}

export function describeSanitizer(
  options: SanitizerOptions,
  target: Target,
  parameters: Parameters,
): Sanitizer {
  const isOn = (asan: keyof Parameters, hwasan: keyof Parameters): boolean =>
    parameters[options.kind === 'address' ? asan : hwasan] !== 0;
  const protectsStack = isOn('asan-stack', 'hwasan-instrument-stack');
  return {
    ...options,
    shadowOffset: options.shadowOffset ?? target.shadowOffset,
    checksReads: isOn('asan-instrument-reads', 'hwasan-instrument-reads'),
    checksWrites: isOn('asan-instrument-writes', 'hwasan-instrument-writes'),
    checksBuiltins: isOn('asan-memintrin', 'hwasan-instrument-mem-intrinsics'),
    protectsStack,
    protectsAllocas: protectsStack && isOn('asan-instrument-allocas', 'hwasan-instrument-allocas'),
  };
}
