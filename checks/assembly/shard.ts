import { createHash } from 'node:crypto';
import type { FileChange } from '../patch/patch.js';
import type { Shard } from '../testsuite/shard.js';

/**
 * Tells a shard's units by their paths. A unit belongs to one shard through all patches and renames
 * of a series, so that shard alone knows which patch changed, broke or mended it.
 */
export function unitsOfShard(
  changes: readonly FileChange[],
  shard?: Shard,
): (unit: { readonly file: string }) => boolean {
  if (!shard) return () => true;
  const firstPaths = new Map<string, string>();
  for (const { status, path, oldPath } of changes) {
    if (status === 'renamed') firstPaths.set(path, firstPaths.get(oldPath) ?? oldPath);
  }
  return ({ file }) => {
    const hash = createHash('sha256').update(firstPaths.get(file) ?? file);
    return hash.digest().readUInt32BE() % shard.count === shard.index - 1;
  };
}
