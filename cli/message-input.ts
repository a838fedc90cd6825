import { statSync } from 'node:fs';
import { InputError } from '../checks/errors.js';
import { Repository } from '../checks/patch/repository.js';
import type { Series } from '../checks/patch/series.js';
import { decodeText } from '../checks/text/decode.js';
import { readFileIfPresent } from '../checks/toolchain/runtime-files.js';

const largestMessage = 1024 * 1024;

function looksLikeMessage(path: string): boolean {
  if (/(EDIT|MERGE_|SQUASH_)MSG$/.test(path)) return true;
  const file = statSync(path, { throwIfNoEntry: false });
  if (!file?.isFile() || file.size > largestMessage) return false;
  const text = decodeText(readFileIfPresent(path) ?? new Uint8Array());
  const hasPatchMarks = /^(From[ :]|Subject:|commit \w{7}|diff |--- |@@ )/m.test(text);
  return !/\.(patch|diff|eml|mbox)$/.test(path) && !hasPatchMarks && /^[ \t]*\* ?\S.*:/m.test(text);
}

/** The file of `--message`, or the only input if that is a commit message and no patch. */
export function findMessageFile(inputs: readonly string[], named?: string): string | undefined {
  if (named !== undefined && inputs.length > 0) {
    throw new InputError('--message goes with what is staged, and takes no other input');
  }
  return named ?? (inputs.length === 1 && looksLikeMessage(inputs[0]) ? inputs[0] : undefined);
}

/** The commit that `git commit -F path` would make, or with nothing staged, `--amend` as well. */
export async function readPendingCommit(path: string, cwd: string): Promise<Series> {
  const [{ readMessageFile }, { hasStagedChanges, pendingCommit, seriesOf }] = await Promise.all([
    import('../checks/changelog/message-file.js'),
    import('../checks/changelog/pending.js'),
  ]);
  const repository = await Repository.open(cwd);
  const { message } = await readMessageFile(path, repository);
  const amend = !(await hasStagedChanges(repository));
  const series = seriesOf(await pendingCommit(repository, message, { amend }), repository);
  const notice = `nothing is staged, so ${path} is read as a new message for HEAD`;
  return { ...series, notices: amend ? [notice] : [] };
}
