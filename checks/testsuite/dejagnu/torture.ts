import type { Interpreter } from '../tcl/interpreter.js';
import { Undecidable } from '../tcl/errors.js';
import { toBoolean } from '../tcl/values.js';
import type { Harness } from './harness.js';

// The blanks around each set of options are part of DejaGnu's test names.

export const tortureOptions: readonly string[] = [
  ' -O0 ',
  ' -O1 ',
  ' -O2 ',
  ' -O3 -fomit-frame-pointer -funroll-loops -fpeel-loops -ftracer -finline-functions ',
  ' -O3 -g ',
  ' -Os ',
];

async function supports(tcl: Interpreter, keyword: string): Promise<boolean> {
  try {
    return toBoolean(await tcl.fork({}).call('is-effective-target', keyword));
  } catch (error) {
    if (error instanceof Undecidable) return false;
    throw error;
  }
}

export async function linkTimeOptions({ tcl, target }: Harness): Promise<string[]> {
  // The simulator links assembly, which leaves nothing to optimize at link time.
  if (target.toolchain.runner === 'simulator' || !(await supports(tcl, 'lto'))) return [];
  if (!(await supports(tcl, 'linker_plugin')))
    return [' -O2 -flto -flto-partition=none ', ' -O2 -flto '];
  return [
    ' -O2 -flto -fno-use-linker-plugin -flto-partition=none ',
    ' -O2 -flto -fuse-linker-plugin -fno-fat-lto-objects ',
  ];
}

/** Options that transform loops are spent only on a source that seems to have one. */
export function optionsWorthTrying(options: readonly string[], source: string): readonly string[] {
  return /(?:for|while).*\(/.test(source)
    ? options
    : options.filter((set) => !set.includes('loop'));
}
