import { join, relative } from 'node:path';
import type { Patch } from '../../checks/patch/patch.js';
import type { Repository } from '../../checks/patch/repository.js';
import { writeAtomically } from '../../checks/text/write.js';
import { joinWords } from '../../checks/toolchain/flags.js';
import { shortId } from '../report/words.js';

async function isOnBranch(repository: Repository, id: string, head: string): Promise<boolean> {
  return (await repository.git(['rev-list', '--max-count=1', id, `^${head}`])) === '';
}

/**
 * Saves a commit's corrected message, and says how to apply it; gnit never rewrites history itself.
 * It goes through a file because a terminal would turn the tabs of pasted text into spaces.
 */
export async function offerRewording(
  repository: Repository,
  patch: Patch,
  message: string,
): Promise<string> {
  const id = shortId(patch.id);
  const head = repository.workTree && (await repository.findCommit('HEAD'));
  const path = join(repository.gitDirectory, `GNIT_MSG_${id}`);
  const file = joinWords([relative(process.cwd(), path)]);
  const isReachable = head && (await isOnBranch(repository, patch.id, head.id));
  const needsRebase = isReachable && head.id !== patch.id;
  await writeAtomically(path, needsRebase ? `amend! ${patch.id}\n\n${message}` : message);
  if (!isReachable) return `the corrected message of ${id} is in ${file}`;
  const introduction = `to correct the message of ${id}, run:`;
  if (!needsRebase) return `${introduction} git commit --amend --only -F ${file}`;
  const isRoot = patch.origin.kind === 'commit' && patch.origin.parents.length === 0;
  const rebase = `git rebase -i --autosquash --autostash ${isRoot ? '--root' : `${id}~`}`;
  return `${introduction} git commit --allow-empty --only -F ${file} && GIT_SEQUENCE_EDITOR=: ${rebase}`;
}
