import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../errors.js';

export interface SavedFile {
  readonly path: string;
  readonly bytes: Uint8Array;
}

const mostMebibytes = 64;

/** A folder may be a stranger's artifact, so links in it are not followed. */
function filesIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return filesIn(path);
    return entry.isFile() && entry.name.endsWith('.json') ? path : [];
  });
}

function filesAt(path: string): string[] {
  const status = statSync(path, { throwIfNoEntry: false });
  if (status?.isFile()) return [path];
  const files = status?.isDirectory() ? filesIn(path).sort() : [];
  if (files.length === 0) throw new InputError(`there is no saved review at ${path}`);
  return files;
}

/** The named files, and the `.json` files at any depth in the named folders. */
export function readSavedFiles(paths: readonly string[]): SavedFile[] {
  const files = paths.flatMap(filesAt);
  const size = files.reduce((sum, path) => sum + statSync(path).size, 0);
  if (size > mostMebibytes * 2 ** 20) {
    throw new InputError(`the saved reviews are larger than ${mostMebibytes} MiB`);
  }
  return files.map((path) => ({ path, bytes: readFileSync(path) }));
}
