import type { LimitFunction } from 'p-limit';
import type { Remark } from '../../codegen-core/compilation.js';
import type { VectorOptions } from '../../codegen-core/simulator/simulation.js';
import type { Tree } from '../patch/tree.js';
import type { BuildCache } from './cache.js';
import type { IncludeScanner } from './includes.js';
import type { Job, JobResult } from './job.js';
import type { Scratch } from './scratch.js';
import type { Workers } from './workers.js';

/** How long one unit may take to compile. */
export const compileSeconds = 300;

/** What the toolchains of one run share. */
export interface ToolchainOptions {
  /** Keeps all of them together to the number of jobs that the user allows. */
  readonly limit: LimitFunction;
  readonly includes: IncludeScanner;
  /** The places outside the tree that `#include` may reach, beside a compiler's own headers. */
  readonly includeRoots: readonly string[];
  readonly cache: BuildCache;
  readonly workers: Workers;
  readonly scratch: Scratch;
  /** `simulator`, `native` or a command. The embedded backend's RV64 programs ignore it. */
  readonly runner?: readonly string[];
  /** The simulator's vector unit. */
  readonly vectors?: VectorOptions;
  /** The sources are the user's own, not a patch's, and the user asked to run them. */
  readonly trusted?: boolean;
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
  /** What became of each copy of each loop. The message of a miss is its bare reason. */
  readonly remarks: readonly Remark[];
  readonly failure?: BuildFailure;
}

/** A compiler. Calls may overlap, and wait their turn. */
export interface Toolchain {
  /** `embedded`, or the external compiler's command. */
  readonly name: string;
  /** How a user runs it. */
  readonly command: readonly string[];
  /** The flags of `command` that choose among its targets. They name the variation of tests. */
  readonly targetFlags?: readonly string[];
  /** The triple that it compiles for. */
  target(): Promise<string>;
  compile(tree: Tree, unit: Unit): Promise<Compilation>;
  /** Goes on where `compile` stops, for tests: dumps, objects, programs, and running them. */
  perform(tree: Tree, job: Job): Promise<JobResult>;
  /** What runs its programs: `simulator`, `native` or a command. Absent where nothing may. */
  readonly runner?: string;
}
