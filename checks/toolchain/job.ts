import { posix } from 'node:path';
import type { AssemblyUnit } from '../../codegen-core/simulator/simulation.js';
import type { BuildFailure } from './toolchain.js';

export const actionNames = ['preprocess', 'compile', 'assemble', 'link', 'run'] as const;

/** How far a job takes its sources. */
export type Action = (typeof actionNames)[number];

export type Environment = Readonly<Record<string, string>>;

/** One call of the compiler's driver, and for `run` one of the program that it makes. */
export interface Job {
  readonly action: Action;
  /** Paths in the tree. The first gives the output its name. */
  readonly files: readonly string[];
  readonly flags: readonly string[];
  /** More code to link. */
  readonly libraries?: readonly AssemblyUnit[];
  /** For the compiler, and again for the program. */
  readonly seconds: number;
  readonly compilerEnvironment?: Environment;
  readonly programEnvironment?: Environment;
}

/** How many instructions each function executed. */
export type Executed = Readonly<Record<string, number>>;

export interface Execution {
  /**
   * `passed`: exit status 0. `failed`: any other status, a fault or a limit.
   * `not-run`: nothing here can, or may, run the program to its end.
   */
  readonly status: 'passed' | 'failed' | 'not-run';
  /** How it ended, or why it did not run. */
  readonly reason: string;
  /** Standard output and standard error together. */
  readonly output: string;
  /** The sanitizer's part of `output`, which only the simulator tells from the program's own. */
  readonly sanitizerLog?: string;
  /** Known only in the simulator. */
  readonly executed?: Executed;
}

export interface JobResult {
  readonly diagnostics: string;
  /** `unsupported` here means that the job says nothing about its sources. */
  readonly failure?: BuildFailure;
  /** The files that the compiler left, dumps included, by name. A binary's text is empty. */
  readonly outputs: Readonly<Record<string, string>>;
  /** Absent unless there was a program to run. */
  readonly execution?: Execution;
}

const suffixes = { preprocess: '.i', compile: '.s', assemble: '.o', link: '.exe', run: '.exe' };

export function outputName(file: string, action: Action): string {
  return posix.parse(file).name + suffixes[action];
}

export function needsAssembler(action: Action): boolean {
  return action !== 'preprocess' && action !== 'compile';
}

export function unsupportedJob(reason: string): JobResult {
  return { diagnostics: '', outputs: {}, failure: { kind: 'unsupported', reason } };
}
