import { join } from 'node:path';
import { InputError } from '../errors.js';
import type { Repository } from '../patch/repository.js';
import { type Tree, UnreadableFileError } from '../patch/tree.js';
import { readFileIfPresent } from '../toolchain/runtime-files.js';
import type { Settings } from './settings.js';

export const settingsFile = '.gnit.json';

async function parseSettings(bytes: Uint8Array | undefined, name: string): Promise<Settings> {
  if (!bytes) return {};
  const [{ parseJson }, { settingsSchema }] = await Promise.all([
    import('./json.js'),
    import('./schema.js'),
  ]);
  return parseJson(bytes, name, settingsSchema);
}

export async function settingsOfTree(tree: Tree, name: string): Promise<Settings> {
  try {
    return await parseSettings(await tree.read(settingsFile), name);
  } catch (error) {
    throw error instanceof UnreadableFileError ? new InputError(error.message) : error;
  }
}

/** The settings of the work tree, or of HEAD in a bare repository, or else of the folder `cwd`. */
export async function loadSettings(cwd: string, repository?: Repository): Promise<Settings> {
  if (repository && !repository.workTree) {
    if (!(await repository.findCommit('HEAD'))) return {};
    return settingsOfTree(await repository.tree('HEAD'), `HEAD:${settingsFile}`);
  }
  const path = join(repository?.workTree ?? cwd, settingsFile);
  return parseSettings(readFileIfPresent(path), settingsFile);
}
