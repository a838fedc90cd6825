import type { LimitFunction } from 'p-limit';
import type { Tree } from '../patch/tree.js';
import type { IncludeScanner } from './includes.js';

/** How long one unit may take to compile. */
export const compileSeconds = 300;

/** What the toolchains of one run share. */
export interface ToolchainOptions {
  /** Keeps all of them together to the number of jobs that the user allows. */
  readonly limit: LimitFunction;
  readonly includes: IncludeScanner;
  /** The places outside the tree that `#include` may reach, beside a compiler's own headers. */
  readonly includeRoots: readonly string[];
}

/** One source file to compile. */
export interface Unit {
  /** A path in the tree. */
  readonly file: string;
  /** gcc's flags, without inputs, `-o` and `-S`. Relative paths start at the tree's root. */
  readonly flags: readonly string[];
}

export interface BuildFailure {
  /**
   * `rejected`: the compiler found an error in the source.
   * `missing-file`: an `#include` led nowhere, which says more about the set-up than the source.
   * `unsupported`: a language, construct or flag that this compiler lacks.
   * `crashed`: an internal error, or a limit of time or memory.
   */
  readonly kind: 'rejected' | 'missing-file' | 'unsupported' | 'crashed';
  /** One line. */
  readonly reason: string;
}

export interface Compilation {
  /** Assembly, or the preprocessed text under `-E`. Empty after a failure. */
  readonly output: string;
  /** Every message, as `file:line:column: severity: text` lines with paths from the tree's root. */
  readonly diagnostics: string;
  readonly failure?: BuildFailure;
}

/** A compiler. Calls may overlap, and wait their turn. */
export interface Toolchain {
  /** `embedded`, or the external compiler's command. */
  readonly name: string;
  /** How a user runs it. */
  readonly command: readonly string[];
  /** The triple that it compiles for. */
  target(): Promise<string>;
  compile(tree: Tree, unit: Unit): Promise<Compilation>;
  /** Ends workers and removes scratch files. */
  close(): Promise<void>;
}
