import { seriesOf } from '../../checks/changelog/pending.js';
import { checkConventions } from '../../checks/conventions/check.js';
import { isError } from '../../checks/finding.js';
import { applySettings } from '../../checks/review/findings.js';
import { identifyProject } from '../../checks/review/project.js';
import { ExitStatus } from '../command.js';
import { code, paragraph } from '../report/document.js';
import { counted } from '../report/words.js';
import { type HookRun, show } from './hook.js';

/** The conventions, on what is staged. */
export async function run({ repository, situation }: HookRun): Promise<number> {
  // Those lines are somebody else's.
  if (situation.merge || situation.revert) return ExitStatus.clean;
  const patch = await repository.staged();
  const project = await identifyProject(seriesOf(patch, repository), { cwd: '.' });
  const result = await checkConventions(patch, project);
  const findings = await applySettings(result.findings, project.settings);
  const fixable = findings.filter(({ fix }) => fix).length;
  const blocked = findings.some(isError);
  const repair = [code('gnit check --staged --fix'), ` repairs ${counted(fixable, 'finding')}.`];
  const bypass = ['Nothing is committed. ', code('git commit --no-verify'), ' skips the hooks.'];
  show(
    findings,
    ...(blocked ? [paragraph(...bypass)] : []),
    ...(blocked && fixable > 0 ? [paragraph(...repair)] : []),
  );
  return blocked ? ExitStatus.blocked : ExitStatus.clean;
}
