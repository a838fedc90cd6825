import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { runningCommand } from './git-command.js';
import type { Repository } from '../patch/repository.js';

/** What kind of commit a hook runs for. */
export interface Situation {
  readonly amend: boolean;
  /** The commit will have several parents. */
  readonly merge: boolean;
  readonly revert: boolean;
  readonly rebase: boolean;
  /** Whether the user sees the message in an editor. */
  readonly edited: boolean;
  readonly cleanup?: string;
}

export function startsEditor(env: NodeJS.ProcessEnv): boolean {
  return env.GIT_EDITOR !== ':';
}

export async function situationIn(
  repository: Repository,
  env: NodeJS.ProcessEnv,
): Promise<Situation> {
  const has = (name: string): boolean => existsSync(join(repository.gitDirectory, name));
  const head = await repository.findCommit('HEAD');
  const command = runningCommand();
  // Failing that: an amended commit keeps its author date, which git passes to the hook.
  const keepsDate = env.GIT_AUTHOR_DATE?.startsWith(`@${Date.parse(head?.date ?? '') / 1000} `);
  const amend = command?.amend ?? keepsDate ?? false;
  return {
    amend,
    merge: has('MERGE_HEAD') || (amend && (head?.parents.length ?? 0) > 1),
    revert: has('REVERT_HEAD'),
    rebase: has('rebase-merge') || has('rebase-apply'),
    edited: startsEditor(env),
    cleanup: command?.cleanup,
  };
}

/** `git rebase --autosquash` will fold such a commit into another. */
export function isTemporary(message: string): boolean {
  return /^(?:fixup|squash|amend)! /.test(message);
}
