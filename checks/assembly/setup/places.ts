import { posix } from 'node:path';
import { pathWithin, realPath } from '../../toolchain/paths.js';

/** Where a build folder that lies outside the work tree appears in both trees. */
export const buildMount = '.gnit-build';

/** The folders on the disk that a build knows. A bare repository has no work tree. */
export interface Places {
  readonly workTree?: string;
  readonly buildFolder?: string;
}

/**
 * The name of a place on the disk in a unit's flags. Inside the work tree it must be a tree path:
 * an absolute one would give both sides the files that happen to be checked out.
 */
export function treePath({ workTree, buildFolder }: Places, path: string): string {
  const within = (root: string | undefined): string | undefined =>
    root && (pathWithin(root, path) ?? pathWithin(root, realPath(path)));
  const generated = within(buildFolder);
  return within(workTree) ?? (generated ? posix.join(buildMount, generated) : path);
}
