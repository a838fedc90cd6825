import { isError } from '../../checks/finding.js';
import { holdsPatch } from '../../checks/patch/patch-file.js';
import { readInput } from '../../checks/patch/inputs.js';
import { readSeries } from '../../checks/patch/series.js';
import { withProject } from '../../checks/review/project.js';
import { reviewSeries } from '../../checks/review/run.js';
import { ExitStatus } from '../command.js';
import { code, paragraph } from '../report/document.js';
import { type HookRun, show } from './hook.js';

/** ChangeLog and conventions, on each patch that `git send-email` is about to send. */
export async function run({ words: [path] }: HookRun): Promise<number> {
  const cwd = process.cwd();
  // A cover letter or a reply goes through the same hook.
  if (!(await holdsPatch(await readInput(path, cwd), path))) return ExitStatus.clean;
  const series = await readSeries([path], { cwd });
  return withProject(series, { cwd }, async (project) => {
    const review = await reviewSeries(series, project, {
      parts: ['changelog', 'conventions'],
      cwd,
    });
    const findings = review.patches.flatMap((patch) => patch.findings);
    const blocked = findings.some(isError);
    const bypass = paragraph('Nothing is sent. ', code('--no-validate'), ' skips this check.');
    show(findings, ...(blocked ? [bypass] : []));
    return blocked ? ExitStatus.blocked : ExitStatus.clean;
  });
}
