// Messages that gnit keeps in the git folder. Git overwrites its own copy at the next attempt.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Repository } from '../patch/repository.js';
import { writeAtomically } from '../text/write.js';

function pathOf(repository: Repository, name: string): string {
  return join(repository.gitDirectory, 'gnit', `${name}.txt`);
}

async function save(path: string, message: string): Promise<string> {
  mkdirSync(dirname(path), { recursive: true });
  await writeAtomically(path, message);
  return path;
}

/** Returns the path. The file is named after its content, so no message replaces another. */
export function saveMessage(
  repository: Repository,
  kind: 'rejected' | 'corrected',
  message: string,
): Promise<string> {
  const digest = createHash('sha256').update(message).digest('hex').slice(0, 8);
  return save(pathOf(repository, `${kind}-${digest}`), message);
}

/** Remembers what the editor shows before the user has written a word. */
export async function saveTemplate(repository: Repository, message: string): Promise<void> {
  await save(pathOf(repository, 'template'), message);
}

export function isUntouchedTemplate(repository: Repository, message: string): boolean {
  const path = pathOf(repository, 'template');
  return existsSync(path) && readFileSync(path, 'utf8').trim() === message.trim();
}
