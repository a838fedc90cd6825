import { posix } from 'node:path';
import { readText as readRawText } from '../patch/read.js';
import type { Tree } from '../patch/tree.js';
import { isInsideTree } from '../toolchain/paths.js';

/** With LF line ends. Undefined for a file that is absent or that the clone lacks. */
export async function readText(tree: Tree, path: string): Promise<string | undefined> {
  const text = isInsideTree(path) ? await readRawText(tree, posix.normalize(path)) : undefined;
  return text?.replaceAll('\r\n', '\n');
}

/** The paths in one folder, sorted; those of folders end in `/`. The root is `.`. */
export async function listFolder(tree: Tree, folder: string): Promise<string[]> {
  if (!isInsideTree(folder)) return [];
  const normal = posix.join(folder, '.');
  const names = await tree.list(normal === '.' ? '' : normal);
  return names.map((name) => posix.join(normal, name)).sort();
}

/** Every file in a folder and below it, but for those in hidden folders. */
export async function filesBelow(tree: Tree, folder: string): Promise<string[]> {
  const paths = (await listFolder(tree, folder)).filter(
    (path) => !/(^|\/)(\.[^/]*|node_modules)\/$/.test(path),
  );
  const nested = await Promise.all(
    paths.map(async (path) => (path.endsWith('/') ? filesBelow(tree, path) : [path])),
  );
  return nested.flat();
}

/** The folders around a path, from the nearest to the root, `.`. */
export function ancestors(path: string): string[] {
  const parent = posix.dirname(path);
  return parent === path ? [] : [parent, ...ancestors(parent)];
}

export function isBelow(folder: string, path: string): boolean {
  const normal = posix.join(folder, '.');
  return normal === '.' || path === normal || path.startsWith(`${normal}/`);
}
