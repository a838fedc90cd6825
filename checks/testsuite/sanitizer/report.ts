import type { Backtrace } from '../../finding.js';
import type { UnjudgedTest } from '../review/report.js';

/** As in `-fsanitize=`. */
export const sanitizerNames = ['address', 'hwaddress'] as const;

export type SanitizerName = (typeof sanitizerNames)[number];

/** The block or variable that an error is about. */
export interface MemoryObject {
  readonly storage: 'heap' | 'stack' | 'global' | 'string';
  readonly name?: string;
  /** In bytes. For a leak, of all its blocks together. */
  readonly size: number;
  /** Of the bad address from the object's start, so negative before it. */
  readonly offset?: number;
}

/** What a sanitizer says of one error. */
export interface SanitizerReport {
  /** Its own name for it, such as `heap-buffer-overflow`; or `memory-leak`. */
  readonly kind: string;
  readonly access?: { readonly kind: 'read' | 'write'; readonly size?: number };
  readonly object?: MemoryObject;
  /** The first is where it happened; for a leak, where the memory was allocated. */
  readonly backtraces: readonly Backtrace[];
}

/** A report at the innermost of its frames that is in the tree, or else at the top of its test. */
export interface MemoryError extends SanitizerReport {
  readonly file: string;
  readonly line: number;
  /** The text of that line. */
  readonly excerpt?: string;
  readonly function?: string;
  /** The tests that make it, by file and options. */
  readonly tests: readonly string[];
}

/**
 * `regression`: only with the patch. `improvement`: only without it, and then at a line of the old
 * code. `known`: on both sides, or listed in a manifest. `undecided`: only with the patch, but
 * without it the test did not get as far.
 */
export const errorVerdicts = ['regression', 'undecided', 'improvement', 'known'] as const;

export interface ComparedError extends MemoryError {
  readonly verdict: (typeof errorVerdicts)[number];
  /** In a series, the patch that brings it in, and the error at the lines as that leaves them. */
  readonly cause?: { readonly patch: string; readonly error: MemoryError };
}

export interface SanitizerReview {
  readonly name: SanitizerName;
  /** What was added to the flags of the tests and of the project's code. */
  readonly flags: readonly string[];
  /** How many programs ran instrumented with the patch. */
  readonly programs: number;
  /** In the order of `errorVerdicts`. */
  readonly errors: readonly ComparedError[];
  /** Those that did not run to their end with the patch, and reported no error that says why. */
  readonly unjudged: readonly UnjudgedTest[];
}

export function isLeak({ kind }: SanitizerReport): boolean {
  return kind === 'memory-leak';
}

export function inVerdictOrder<Item extends Pick<ComparedError, 'verdict'>>(
  errors: readonly Item[],
): Item[] {
  return errorVerdicts.flatMap((verdict) => errors.filter((one) => one.verdict === verdict));
}
