import { readFileSync, statSync } from 'node:fs';
import { InputError } from '../checks/errors.js';
import { hasPatchSuffix } from '../checks/patch/inputs.js';
import { isPlainText } from '../checks/patch/patch-file.js';
import { Repository } from '../checks/patch/repository.js';
import type { Series } from '../checks/patch/series.js';
import { classify } from '../checks/profiles/classify.js';
import { decodeText } from '../checks/text/decode.js';

const largestMessage = 1024 * 1024;

/** A ChangeLog's heading, or the start of an entry: unlike a bullet, it names a file. */
const changeLogLine =
  /^[ \t]*(?:(?:\S+\/)?ChangeLog:$|\* ?(?:[^\s:]*[./][^\s:.][^\n:]{0,200}|\w+ \(\S+\)|[A-Z]{4,}|Makefile):)/m;

/** `--fix` rewrites a message, so a source file or any other text must not pass for one. */
async function isMessage(path: string): Promise<boolean> {
  if (/(?:EDIT|MERGE_|SQUASH_)MSG$/.test(path)) return true;
  const file = statSync(path, { throwIfNoEntry: false });
  if (!file?.isFile() || file.size > largestMessage || hasPatchSuffix(path)) return false;
  if (classify(path, 'plain').language !== 'other') return false;
  const bytes = readFileSync(path);
  return changeLogLine.test(decodeText(bytes)) && isPlainText(bytes, path);
}

/** The file of `--message`, or the only input if that is a commit message and no patch. */
export async function findMessageFile(
  inputs: readonly string[],
  named?: string,
): Promise<string | undefined> {
  if (named !== undefined && inputs.length > 0) {
    throw new InputError('--message goes with what is staged, and takes no other input');
  }
  return inputs.length === 1 && (await isMessage(inputs[0])) ? inputs[0] : named;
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
