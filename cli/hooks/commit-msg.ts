import { readMessageFile } from '../../checks/changelog/message-file.js';
import { pendingCommit, seriesOf } from '../../checks/changelog/pending.js';
import { isUntouchedTemplate, saveMessage } from '../../checks/changelog/saved-messages.js';
import { checkConventions } from '../../checks/conventions/check.js';
import { commitRules } from '../../checks/conventions/rules/commit/index.js';
import { type Finding, isError } from '../../checks/finding.js';
import { isTemporary } from '../../checks/hooks/situation.js';
import { applySettings, reviewText } from '../../checks/review/findings.js';
import { identifyProject } from '../../checks/review/project.js';
import { joinWords } from '../../checks/toolchain/flags.js';
import { ExitStatus } from '../command.js';
import { type Block, code, paragraph } from '../report/document.js';
import { tell } from '../terminal.js';
import { type HookRun, show } from './hook.js';

interface Outcome {
  readonly findings: readonly Finding[];
  readonly correctedMessage?: string;
}

async function judge({ repository, situation }: HookRun, message: string): Promise<Outcome> {
  const patch = await pendingCommit(repository, message, situation);
  const series = seriesOf(patch, repository);
  const project = await identifyProject(series, { cwd: '.' });
  const [review, { findings }] = await Promise.all([
    reviewText(patch, project, ['changelog'], series),
    checkConventions(patch, project, { rules: commitRules }),
  ]);
  review.notices.forEach(tell);
  const own = await applySettings(findings, project.settings);
  return { ...review.patch, findings: [...own, ...review.patch.findings] };
}

function commitCommand({ situation }: HookRun, ...words: string[]): string {
  return joinWords(['git', 'commit', ...(situation.amend ? ['--amend'] : []), ...words]);
}

async function offerCorrection(hook: HookRun, message: string | undefined): Promise<Block[]> {
  if (message === undefined) return [];
  const path = await saveMessage(hook.repository, 'corrected', message);
  return [
    { kind: 'verbatim', title: ['The message, corrected:'], lines: message.trimEnd().split('\n') },
    paragraph('To commit with that: ', code(commitCommand(hook, '-F', path))),
  ];
}

async function rescue(hook: HookRun, message: string): Promise<void> {
  const path = await saveMessage(hook.repository, 'rejected', message);
  tell(`nothing is committed; to edit your message: ${commitCommand(hook, '-e', '-F', path)}`);
}

/** The ChangeLog entries and the `commit/` rules, on the message as git will store it. */
export async function run(hook: HookRun): Promise<number> {
  const { repository, situation, words } = hook;
  const { message } = await readMessageFile(words[0], repository, situation);
  // Git refuses an empty message itself.
  if (situation.merge || message === '' || isTemporary(message)) return ExitStatus.clean;
  if (situation.edited && isUntouchedTemplate(repository, message)) {
    tell('nothing is committed: you did not edit the template');
    return ExitStatus.blocked;
  }
  const { findings, correctedMessage } = await judge(hook, message).catch(
    async (error: unknown) => {
      await rescue(hook, message);
      throw error;
    },
  );
  if (!findings.some(isError)) {
    show(findings);
    return ExitStatus.clean;
  }
  show(findings, ...(await offerCorrection(hook, correctedMessage)));
  await rescue(hook, message);
  return ExitStatus.blocked;
}
