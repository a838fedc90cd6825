import {
  existsSync,
  lstatSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs';
import { basename, join } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { InputError } from '../errors.js';
import type { HookName } from './names.js';
import { earlierHookOf, hookScript, isOurs, type Launcher } from './script.js';
import type { Repository } from '../patch/repository.js';

interface Slot {
  readonly name: HookName;
  readonly path: string;
  readonly occupant: 'none' | 'ours' | 'other';
  readonly hasEarlier: boolean;
}

/** The folder that git runs hooks from: `core.hooksPath`, or the one that all work trees share. */
export async function hookFolder(repository: Repository): Promise<string> {
  const words = ['rev-parse', '--path-format=absolute', '--git-path', 'hooks'];
  return (await repository.git(words)).replace(/\n$/, '');
}

/** True also of a symbolic link that leads nowhere. */
function isTaken(path: string): boolean {
  return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
}

function textOf(path: string): string {
  return existsSync(path) ? readFileSync(path, 'latin1') : '';
}

function slotsIn(folder: string, names: readonly HookName[]): Slot[] {
  return [...new Set(names)].map((name) => {
    const path = join(folder, name);
    const occupant = !isTaken(path) ? 'none' : isOurs(textOf(path)) ? 'ours' : 'other';
    return { name, path, occupant, hasEarlier: isTaken(earlierHookOf(path)) };
  });
}

/** Returns what it did, a line for each hook. Installing again renews gnit's own hooks. */
export async function installHooks(
  folder: string,
  names: readonly HookName[],
  launcher: Launcher,
): Promise<string[]> {
  if (existsSync(folder) && !statSync(folder).isDirectory()) {
    throw new InputError(`${folder} is no folder: see core.hooksPath`);
  }
  const slots = slotsIn(folder, names);
  const crowded = slots.find(({ occupant, hasEarlier }) => occupant === 'other' && hasEarlier);
  if (crowded) {
    const earlier = earlierHookOf(crowded.name);
    throw new InputError(`both ${crowded.path} and ${earlier} exist: merge them into one first`);
  }
  mkdirSync(folder, { recursive: true });
  for (const { name, path, occupant } of slots) {
    if (occupant === 'other') renameSync(path, earlierHookOf(path));
    await writeFileAtomic(path, hookScript(name, launcher, textOf(earlierHookOf(path))), {
      mode: 0o755,
    });
  }
  return slots.map(({ path, occupant, hasEarlier }) => {
    const kept = hasEarlier || occupant === 'other';
    return `Installed ${path}${kept ? `, which runs ${basename(earlierHookOf(path))} first` : ''}`;
  });
}

/** Puts back what was there before. A hook that is not gnit's is never touched. */
export function uninstallHooks(folder: string, names: readonly HookName[]): string[] {
  return slotsIn(folder, names).flatMap(({ path, occupant, hasEarlier }) => {
    if (occupant === 'other') return hasEarlier ? `Left ${path}, which is not gnit's any more` : [];
    if (hasEarlier) renameSync(earlierHookOf(path), path);
    else if (occupant === 'ours') rmSync(path);
    else return [];
    return `${hasEarlier ? 'Restored' : 'Removed'} ${path}`;
  });
}
