import type { VectorOptions } from '../../../codegen-core/simulator/simulation.js';
import type { FileChange } from '../../patch/patch.js';
import type { Tree } from '../../patch/tree.js';
import type { Progress } from '../../progress.js';
import type { Project } from '../../project.js';
import type { Sides } from '../../sides.js';
import type { IncludeScanner } from '../../toolchain/includes.js';
import type { Scratch } from '../../toolchain/scratch.js';
import type { Toolchain } from '../../toolchain/toolchain.js';
import type { SanitizerName } from '../sanitizer/report.js';
import type { Shard } from '../shard.js';

/** What the command line says about a review's tests. */
export interface TestOptions {
  /** Globs of tests to run whether or not the patch affects them. */
  readonly tests?: readonly string[];
  /** Sets of options that replace the torture list. */
  readonly testOptions?: readonly string[];
  /** Whether the tests also run instrumented, if the settings are not to decide. */
  readonly sanitize?: boolean;
  /** Implies `sanitize`. */
  readonly sanitizer?: SanitizerName;
  /** What runs an external compiler's programs. */
  readonly runner?: string;
  /** The simulator's vector unit. Each field counts for more than that of `tests.vectors`. */
  readonly vectors?: VectorOptions;
  /** Lists of known failures, on the disk. */
  readonly manifest?: readonly string[];
  readonly shard?: Shard;
  /** A folder for each side's `.sum` and `.log` files. */
  readonly sumFolder?: string;
  readonly onProgress?: (progress: Progress) => void;
}

export interface TestRequest {
  readonly project: Project;
  readonly options: TestOptions;
  /** The same tree twice where two compilers are compared. */
  readonly trees: Sides<Tree>;
  /** The sides as they are, for `tests.commands`. */
  readonly checkouts: Sides<Tree>;
  readonly changes: readonly FileChange[];
  /** The sides of each patch alone, by its id. Empty where there is nothing to trace. */
  readonly steps: () => Promise<ReadonlyMap<string, Sides<Tree>>>;
  /** Sources whose assembly is known to be the same on both sides. */
  readonly unchangedUnits: ReadonlySet<string>;
  readonly toolchains: Sides<Toolchain>;
  readonly includes: IncludeScanner;
  readonly scratch: Scratch;
  /** The user's own flags, which are all that GCC's tests get. */
  readonly userFlags: readonly string[];
  readonly flagsFor: (file: string) => readonly string[];
}

export function chosenVectors(
  { vectors }: TestOptions,
  { settings }: Project,
): VectorOptions | undefined {
  const stored = settings.tests?.vectors;
  return (stored ?? vectors) && { ...stored, ...vectors };
}

export function comparesCompilers({ toolchains }: TestRequest): boolean {
  return toolchains.before !== toolchains.after;
}

/** The sanitizer that the tests also run with, if any. */
export function chosenSanitizer(
  { sanitize, sanitizer }: TestOptions,
  { settings }: Project,
): SanitizerName | undefined {
  const configured = settings.tests?.sanitize;
  if (!(sanitize ?? sanitizer ?? configured)) return undefined;
  return sanitizer ?? (typeof configured === 'string' ? configured : 'address');
}
