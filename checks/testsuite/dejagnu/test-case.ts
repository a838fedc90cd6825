import type { AssemblyUnit } from '../../../codegen-core/simulator/simulation.js';
import type { Action, Environment } from '../../toolchain/job.js';
import type { Unit } from '../../toolchain/toolchain.js';
import type { Interpreter } from '../tcl/interpreter.js';
import type { Harness } from './harness.js';

/** One file under one set of options: what DejaGnu's `dg-test` takes. */
export interface TestCase {
  readonly harness: Harness;
  /** The interpreter as the test's driver left it. */
  readonly tcl: Interpreter;
  /** The driver's path below the harness's root. */
  readonly exp: string;
  /** A path in the tree. */
  readonly file: string;
  /** Part of the test's name, blanks and all. */
  readonly toolFlags: string;
  /** What `dg-options` replaces. */
  readonly defaultFlags: string;
  readonly defaultAction: Action;
  /** Flags that come before all others and appear in no name. */
  readonly commonFlags: readonly string[];
  /** For its program, unless a directive sets the same variable. */
  readonly environment?: Environment;
  /** Patterns of messages to disregard. */
  readonly prunes: readonly string[];
  /** Finds the project's code that the test needs at link time. */
  readonly findLibraries?: (units: readonly Unit[]) => Promise<readonly AssemblyUnit[]>;
  /** Why the case cannot be run at all. */
  readonly obstacle?: string;
}

export function testName({ harness: { root }, file, toolFlags }: TestCase): string {
  const name = root === '.' ? file : file.slice(root.length + 1);
  return toolFlags === '' ? name : `${name} ${toolFlags}`;
}
