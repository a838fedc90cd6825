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

/** Who may include whom. It goes by names alone, so it finds too many rather than too few. */
export class Includers {
  private readonly byBaseName = new Map<string, { name: string; includer: string }[]>();

  static async among(
    tree: Tree,
    paths: readonly string[],
    includes: IncludeScanner,
  ): Promise<Includers> {
    const includers = new Includers();
    await pLimit(readsAtOnce).map(paths, async (includer) => {
      for (const { name } of await includes.includesOf(tree, includer)) {
        remember(includers.byBaseName, posix.basename(name), () => []).push({ name, includer });
      }
    });
    return includers;
  }

  /** The given files, then those that may include one of them, directly or not. */
  reachedFrom(files: readonly string[]): string[] {
    const reached = new Set(files);
    for (const path of reached) {
      for (const { name, includer } of this.byBaseName.get(posix.basename(path)) ?? []) {
        if (mayName(name, path)) reached.add(includer);
      }
    }
    return [...reached];
  }
}
