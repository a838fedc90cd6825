/** `-fsanitize=pointer-compare` and `pointer-subtract`: both pointers must be into one object. */
import type { Sanitizer } from './sanitizer.js';
import { coveredEnd } from './shadow.js';

/** Red zones part the objects, so two pointers are into one if no poison lies between them. */
export function checkPointerPair(sanitizer: Sanitizer, first: number, second: number): void {
  const { options, reporter, shadow } = sanitizer;
  const level = options.detect_invalid_pointer_pairs;
  const [low, high] = [Math.min(first, second), Math.max(first, second)];
  if (level === 0 || low === high || (level === 1 && low === 0)) return;
  const mapping = sanitizer.machine.memory.space.mappingAt(low);
  const isApart =
    !mapping || high > coveredEnd(low) || !sanitizer.machine.memory.space.mappingAt(high - 1);
  if (isApart || shadow.firstPoisoned(low, high - low) !== undefined)
    reporter.invalidPair(first, second);
}
