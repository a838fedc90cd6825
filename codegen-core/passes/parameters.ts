import type { OptimizationLevel } from '../backend/options.js';

/** The thresholds that `--param` sets. Sizes are counts of IR instructions. */
const DEFAULTS = {
  /** How much a call may grow by inlining any function. */
  'max-inline-insns-auto': 8,
  /** The same for a function declared `inline`. */
  'max-inline-insns-single': 50,
  /** The same for a call in a loop. */
  'max-inline-insns-loop': 30,
  /** A caller of this size takes in only what does not make it larger. */
  'large-function-insns': 4000,
  /** In bytes. A function with a larger variable is inlined only if it says `always_inline`. */
  'large-stack-frame': 256,
  /** The most scalars that a copied or cleared object is split into. */
  'sra-max-pieces': 16,
  /** The largest loop test that is repeated before the loop. */
  'max-loop-header-insns': 16,
  /** The largest block that is copied to skip its branch. */
  'max-jump-thread-duplication-stmts': 4,
  /** The largest result of replacing a loop by all its iterations. */
  'max-completely-peeled-insns': 16,
  /** The fewest common instructions that two blocks share at the price of a jump. */
  'min-crossjump-insns': 3,
  /** The most table entries that a jump table may spend on each case. */
  'jump-table-max-growth-ratio': 8,
  /** The most conditions that are tested to choose between a vector loop and its scalar one. */
  'vect-max-version-for-alias-checks': 10,
  /** A function with this many checks leaves them to the runtime, which makes it smaller. */
  'asan-instrumentation-with-call-threshold': 7000,
  // Each of these switches a part of a sanitizer off with 0.
  'asan-globals': 1,
  'asan-instrument-allocas': 1,
  'asan-instrument-reads': 1,
  'asan-instrument-writes': 1,
  'asan-memintrin': 1,
  'asan-stack': 1,
  'asan-use-after-return': 1,
  'hwasan-instrument-allocas': 1,
  'hwasan-instrument-mem-intrinsics': 1,
  'hwasan-instrument-reads': 1,
  'hwasan-instrument-stack': 1,
  'hwasan-instrument-writes': 1,
  'hwasan-random-frame-tag': 1,
};

export type Parameters = Readonly<typeof DEFAULTS>;

const BY_LEVEL: Readonly<Partial<Record<OptimizationLevel, Partial<Parameters>>>> = {
  '1': { 'max-inline-insns-auto': 0, 'max-inline-insns-loop': 0 },
  '3': {
    'max-inline-insns-auto': 30,
    'max-inline-insns-single': 200,
    'max-inline-insns-loop': 80,
    'max-completely-peeled-insns': 200,
  },
  s: {
    'max-inline-insns-auto': 0,
    'max-inline-insns-single': 2,
    'max-inline-insns-loop': 0,
    'max-loop-header-insns': 1,
    'max-jump-thread-duplication-stmts': 0,
    'max-completely-peeled-insns': 6,
    'min-crossjump-insns': 1,
    'jump-table-max-growth-ratio': 3,
  },
};

export function parametersFor(
  level: OptimizationLevel,
  given: ReadonlyMap<string, number> = new Map(),
): Parameters {
  return { ...DEFAULTS, ...BY_LEVEL[level], ...Object.fromEntries(given) };
}
