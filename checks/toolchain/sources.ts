import { type Tree, UnreadableFileError } from '../patch/tree.js';
import type { IncludeScanner } from './includes.js';
import type { BuildFailure, Compilation, Unit } from './toolchain.js';

/** All that a unit can read from its tree, by path. A compiler sees nothing else of the tree. */
export type Sources = ReadonlyMap<string, Uint8Array>;

export function failed(kind: BuildFailure['kind'], reason: string, diagnostics = ''): Compilation {
  return { output: '', diagnostics, failure: { kind, reason } };
}

/** Runs a compiler on a unit's sources, or says which of them cannot be had. */
export async function withSources(
  includes: IncludeScanner,
  tree: Tree,
  unit: Unit,
  compile: (sources: Sources) => Promise<Compilation>,
): Promise<Compilation> {
  const { files } = await includes.dependencies(tree, unit);
  const sources = new Map<string, Uint8Array>();
  try {
    const paths = [...files];
    const contents = await Promise.all(paths.map((path) => tree.read(path)));
    contents.forEach((bytes, index) => bytes && sources.set(paths[index], bytes));
  } catch (error) {
    if (error instanceof UnreadableFileError) return failed('missing-file', error.message);
    throw error;
  }
  if (!sources.has(unit.file)) return failed('missing-file', `${unit.file} is no file of the tree`);
  return compile(sources);
}
