import { completeMessage } from '../../checks/changelog/generate/complete.js';
import { readMessageFile } from '../../checks/changelog/message-file.js';
import { hasStagedChanges, pendingCommit, seriesOf } from '../../checks/changelog/pending.js';
import { saveTemplate } from '../../checks/changelog/saved-messages.js';
import { verdictOn } from '../../checks/changelog/verdict.js';
import { errorMessage } from '../../checks/errors.js';
import { isTemporary } from '../../checks/hooks/situation.js';
import type { Patch } from '../../checks/patch/patch.js';
import type { Project } from '../../checks/project.js';
import { identifyProject } from '../../checks/review/project.js';
import { ExitStatus } from '../command.js';
import { templateOptionsIn } from '../mklog/options.js';
import { tell } from '../terminal.js';
import type { HookRun } from './hook.js';

/** Where git took the message from: `message`, `template`, `merge`, `squash`, `commit` or nowhere. */
function sourceOf({ words }: HookRun): string {
  // The pre-commit program passes only the file as an argument.
  return words.at(1) ?? process.env.PRE_COMMIT_COMMIT_MSG_SOURCE ?? '';
}

/** Git has put the message together from other commits. */
function isBorrowed(hook: HookRun): boolean {
  const { merge, revert, rebase } = hook.situation;
  const source = sourceOf(hook);
  return (
    merge || revert || ['merge', 'squash'].includes(source) || (rebase && source === 'message')
  );
}

/** Authors leave names out on purpose, so good entries are touched only if the patch has changed. */
async function isFinished(hook: HookRun, patch: Patch, project: Project): Promise<boolean> {
  const { accepted, entries, findings } = await verdictOn(patch, project, hook.repository);
  const isWritten = entries.some(({ source }) => source === null);
  if (!accepted || !isWritten || findings.length > 0) return false;
  return !hook.situation.amend || !(await hasStagedChanges(hook.repository));
}

async function addTemplate(hook: HookRun): Promise<void> {
  const { repository, situation, words } = hook;
  const file = await readMessageFile(words[0], repository, situation);
  if (isTemporary(file.message)) return;
  const patch = await pendingCommit(repository, file.message, situation);
  const project = await identifyProject(seriesOf(patch, repository), { cwd: '.' });
  if (project.profile === 'plain' || (await isFinished(hook, patch, project))) return;
  const { message, notices } = await completeMessage(
    patch,
    project,
    templateOptionsIn(process.env),
  );
  if (message.trim() === file.message.trim() && notices.length === 0) return;
  await file.write(message, notices);
  if (['', 'template'].includes(sourceOf(hook))) await saveTemplate(repository, message);
}

/** The template. It is a convenience, so no failure of it stops the commit. */
export async function run(hook: HookRun): Promise<number> {
  if (isBorrowed(hook)) return ExitStatus.clean;
  await addTemplate(hook).catch((error: unknown) => tell(`no template: ${errorMessage(error)}`));
  return ExitStatus.clean;
}
