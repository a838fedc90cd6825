import { join } from 'node:path';
import { InputError } from '../errors.js';
import type { Repository } from '../patch/repository.js';
import { type Tree, UnreadableFileError } from '../patch/tree.js';
import { didYouMean } from '../text/suggest.js';
import { readFileIfPresent } from '../toolchain/runtime-files.js';
import type { Settings } from './settings.js';

export const settingsFile = '.gnit.json';

/** A misspelled rule would stay at its default without a word. */
async function checkRuleNames(names: readonly string[], file: string): Promise<void> {
  const { allRules, familyOf } = await import('../catalog.js');
  const known = allRules.flatMap((rule) => [rule.id, `${familyOf(rule)}/*`]);
  const unknown = names.find((name) => !known.includes(name));
  if (unknown === undefined) return;
  throw new InputError(`${file}: unknown rule '${unknown}'${didYouMean(unknown, known)}`);
}

async function parseSettings(bytes: Uint8Array | undefined, name: string): Promise<Settings> {
  if (!bytes) return {};
  const [{ parseJson }, { settingsSchema }] = await Promise.all([
    import('./json.js'),
    import('./schema.js'),
  ]);
  const settings = parseJson(bytes, name, settingsSchema);
  if (settings.rules) await checkRuleNames(Object.keys(settings.rules), name);
  return settings;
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
    const head = await repository.headTree();
    return head ? settingsOfTree(head, `HEAD:${settingsFile}`) : {};
  }
  const path = join(repository?.workTree ?? cwd, settingsFile);
  return parseSettings(readFileIfPresent(path), settingsFile);
}
