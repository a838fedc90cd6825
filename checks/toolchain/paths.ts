import { realpathSync } from 'node:fs';
import { isAbsolute, posix, relative, resolve, sep } from 'node:path';

/** Whether a path stays below the folder that it starts from. */
export function isInsideTree(path: string): boolean {
  const normal = posix.normalize(path);
  return !isAbsolute(path) && normal !== '..' && !normal.startsWith('../') && !path.includes('\0');
}

/** A path on the disk as seen from `root`, with `/`; undefined where it lies outside. */
export function pathWithin(root: string, path: string): string | undefined {
  const inner = relative(root, path).replaceAll(sep, '/') || '.';
  return isInsideTree(inner) ? inner : undefined;
}

/** Where symbolic links lead, for a path that exists; otherwise the path itself. */
export function realPath(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return resolve(path);
  }
}

/**
 * Whether a file on the disk lies in one of the folders. Links inside a folder are its owner's
 * doing, and are followed; `..` after a link could lead anywhere, so such a path is judged by
 * where it really ends.
 */
export function isUnderRoots(roots: readonly string[], path: string): boolean {
  const candidates = path.split('/').includes('..') ? [] : [path];
  candidates.push(physicalPath(path));
  return roots.some((root) =>
    [root, realPath(root)].some((folder) =>
      candidates.some((candidate) => pathWithin(folder, candidate) !== undefined),
    ),
  );
}

function physicalPath(path: string): string {
  try {
    // Node's own `realpathSync` folds `..` before it follows links; the system's does not.
    return realpathSync.native(path);
  } catch {
    return resolve(path);
  }
}
