import { type Tree, UnreadableFileError } from '../patch/tree.js';
import { digest } from './cache.js';
import type { IncludeScanner } from './includes.js';
import type { BuildFailure, Compilation, Unit } from './toolchain.js';

/** All that a unit can read from its tree, by path. A compiler sees nothing else of the tree. */
export type Sources = ReadonlyMap<string, Uint8Array>;

export function failed(kind: BuildFailure['kind'], reason: string, diagnostics = ''): Compilation {
  return { output: '', diagnostics, remarks: [], failure: { kind, reason } };
}

/** The sources of some units, or which of them cannot be had. */
export async function readSources(
  includes: IncludeScanner,
  tree: Tree,
  units: readonly Unit[],
): Promise<Sources | string> {
  const found = await Promise.all(units.map((unit) => includes.dependencies(tree, unit)));
  const paths = [...new Set(found.flatMap(({ files }) => [...files]))].sort();
  const sources = new Map<string, Uint8Array>();
  try {
    const contents = await Promise.all(paths.map((path) => tree.read(path)));
    contents.forEach((bytes, index) => bytes && sources.set(paths[index], bytes));
  } catch (error) {
    if (error instanceof UnreadableFileError) return error.message;
    throw error;
  }
  const absent = units.find(({ file }) => !sources.has(file));
  return absent ? `${absent.file} is no file of the tree` : sources;
}

/** The cache's key for what a compiler makes of a request and its sources. */
export function keyOf(compilerIdentity: string, request: object, sources: Sources): string {
  return digest([compilerIdentity, JSON.stringify(request), ...[...sources].flat()]);
}

/** A header may yet be installed, and a machine that ran out of time or memory may do better. */
export function isRepeatable({ failure }: { failure?: BuildFailure }): boolean {
  return failure?.kind !== 'crashed' && failure?.kind !== 'missing-file';
}
