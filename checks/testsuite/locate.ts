import { existsSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, posix } from 'node:path';
import { InputError } from '../errors.js';
import { folderTree } from '../patch/folder-tree.js';
import type { Tree } from '../patch/tree.js';
import { mapPaths } from '../toolchain/flags.js';
import { pathWithin, realPath } from '../toolchain/paths.js';
import { filesBelow } from './files.js';
import { mayBeTest } from './test-files.js';

/** Tests on the disk, as paths in a tree that also holds what they include. */
export interface LocatedTests {
  readonly tree: Tree;
  readonly files: readonly string[];
  /** Those that the user named one by one. */
  readonly named: ReadonlySet<string>;
  /** Rewrites the paths in the user's flags as the tree knows them. */
  readonly anchor: (flags: readonly string[]) => string[];
}

function foldersAround(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...foldersAround(dirname(folder))];
}

/** The repository, or else the project that a `testsuite` or `tests` folder is part of. */
function projectRoot(folders: readonly string[], cwd: string): string {
  const shared = foldersAround(folders[0]).filter((around) =>
    folders.every((folder) => pathWithin(around, folder) !== undefined),
  );
  const repository = shared.find((folder) => existsSync(join(folder, '.git')));
  if (repository !== undefined) return repository;
  const tests =
    shared.find((folder) => basename(folder) === 'testsuite') ??
    shared.find((folder) => /^tests?$/.test(basename(folder)));
  if (tests !== undefined) return dirname(tests);
  return shared.includes(cwd) ? cwd : shared[0];
}

/** A driver stands for the folder that it lies in. */
function resolvePath(path: string): { real: string; isFolder: boolean } {
  if (!existsSync(path)) throw new InputError(`${path}: no such file or folder`);
  const real = realpathSync(path);
  if (statSync(real).isDirectory()) return { real, isFolder: true };
  if (real.endsWith('.exp')) return { real: dirname(real), isFolder: true };
  if (!mayBeTest(real)) throw new InputError(`${path} is no source file of a test`);
  return { real, isFolder: false };
}

export async function locateTests(paths: readonly string[]): Promise<LocatedTests> {
  const places = paths.map(resolvePath);
  const folders = new Set(places.map(({ real, isFolder }) => (isFolder ? real : dirname(real))));
  const root = projectRoot([...folders], realpathSync('.'));
  const tree = folderTree(root);
  const named = new Set<string>();
  const files = new Set<string>();
  for (const { real, isFolder } of places) {
    const path = posix.normalize(pathWithin(root, real) ?? '.');
    if (!isFolder) named.add(path);
    for (const file of isFolder ? await filesBelow(tree, path) : [path]) files.add(file);
  }
  const anchor = (flags: readonly string[]): string[] =>
    mapPaths(flags, (path) => pathWithin(root, realPath(path)) ?? realPath(path));
  return { tree, files: [...files].filter(mayBeTest).sort(), named, anchor };
}
