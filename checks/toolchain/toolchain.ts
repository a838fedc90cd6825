import type { Tree } from '../patch/tree.js';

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

/** A compiler. Calls may overlap: each toolchain keeps to its share of the machine's cores. */
export interface Toolchain {
  /** `embedded`, or the external compiler's command. */
  readonly name: string;
  /** The triple that it compiles for. */
  target(): Promise<string>;
  compile(tree: Tree, unit: Unit): Promise<Compilation>;
  /** Ends workers and removes scratch files. */
  close(): Promise<void>;
}
