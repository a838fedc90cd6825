import { posix } from 'node:path';
import pLimit from 'p-limit';
import type { Tree } from '../patch/tree.js';
import { remember } from '../remember.js';
import type { IncludeScanner } from '../toolchain/includes.js';

/** Enough reads under way to keep git busy, and few enough to bound the memory that they hold. */
const readsAtOnce = 64;

/** Whether some include path could make `#include "name"` find this file. */
export function mayName(name: string, path: string): boolean {
  const tail = posix.normalize(name).replace(/^(\.\.\/)+/, '');
  return path === tail || path.endsWith(`/${tail}`);
}

/**
 * The changed files, and those of `paths` that may include one of them, directly or not. It goes
 * by names alone, so it needs no flags, and it finds too many rather than too few.
 */
export async function findIncluders(
  tree: Tree,
  paths: readonly string[],
  changed: Iterable<string>,
  includes: IncludeScanner,
): Promise<Set<string>> {
  const byBaseName = new Map<string, { name: string; includer: string }[]>();
  await pLimit(readsAtOnce).map(paths, async (includer) => {
    for (const { name } of await includes.includesOf(tree, includer)) {
      remember(byBaseName, posix.basename(name), () => []).push({ name, includer });
    }
  });
  const reached = new Set(changed);
  for (const path of reached) {
    for (const { name, includer } of byBaseName.get(posix.basename(path)) ?? []) {
      if (mayName(name, path)) reached.add(includer);
    }
  }
  return reached;
}
