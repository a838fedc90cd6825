// gnit never rewrites history itself: it saves corrected messages, and says how to apply them. They
// go through files because a terminal would turn the tabs of pasted text into spaces.
import { relative } from 'node:path';
import { saveMessage } from '../../checks/changelog/saved-messages.js';
import type { Patch } from '../../checks/patch/patch.js';
import type { Repository } from '../../checks/patch/repository.js';
import { joinWords } from '../../checks/toolchain/flags.js';
import { counted, shortId } from '../report/words.js';

export interface Rewording {
  readonly patch: Patch;
  readonly message: string;
}

async function save(repository: Repository, message: string): Promise<string> {
  return joinWords([relative(process.cwd(), await saveMessage(repository, 'corrected', message))]);
}

async function isOnBranch(repository: Repository, { id }: Patch): Promise<boolean> {
  if (!repository.workTree || !(await repository.findCommit('HEAD'))) return false;
  return (await repository.git(['rev-list', '--max-count=1', id, '^HEAD'])) === '';
}

/** One rebase for all of them: after it, the hashes of the others would be gone. */
async function rebaseCommand(
  repository: Repository,
  rewordings: readonly Rewording[],
): Promise<string> {
  const commits = await Promise.all(
    rewordings.map(async ({ patch, message }) => {
      const file = await save(repository, `amend! ${patch.id}\n\n${message}`);
      return `git commit --allow-empty --only -F ${file}`;
    }),
  );
  const ids = rewordings.map(({ patch }) => patch.id);
  const oldest = (await repository.git(['merge-base', '--octopus', ...ids])).trim();
  const base = (await repository.findCommit(`${oldest}~`)) ? `${shortId(oldest)}~` : '--root';
  const rebase = `git rebase -i --autosquash --autostash --rebase-merges ${base}`;
  return [...commits, `GIT_SEQUENCE_EDITOR=: ${rebase}`].join(' && ');
}

async function applyCommand(
  repository: Repository,
  rewordings: readonly Rewording[],
): Promise<string> {
  const [{ patch, message }] = rewordings;
  const isHead = patch.id === (await repository.findCommit('HEAD'))?.id;
  if (!isHead || rewordings.length > 1) return rebaseCommand(repository, rewordings);
  return `git commit --amend --only -F ${await save(repository, message)}`;
}

/** Returns the lines to tell the user. */
export async function offerRewording(
  repository: Repository,
  rewordings: readonly Rewording[],
): Promise<string[]> {
  const lines: string[] = [];
  const onBranch: Rewording[] = [];
  for (const { patch, message } of rewordings) {
    if (await isOnBranch(repository, patch)) onBranch.push({ patch, message });
    else {
      const file = await save(repository, message);
      lines.push(`the corrected message of ${shortId(patch.id)} is in ${file}`);
    }
  }
  if (onBranch.length === 0) return lines;
  const command = await applyCommand(repository, onBranch);
  return [...lines, `to correct ${counted(onBranch.length, 'message')}, run: ${command}`];
}
