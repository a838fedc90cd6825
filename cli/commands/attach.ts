import type { Command } from 'commander';
import { readSeries, type Series } from '../../checks/patch/series.js';
import { withProject } from '../../checks/review/project.js';
import { partNames, type Review } from '../../checks/review/review.js';
import { reviewSeries } from '../../checks/review/run.js';
import { attachReviews } from '../attach/attach.js';
import { action, addExamples, ExitStatus } from '../command.js';
import { addScopeOptions } from '../options.js';
import { withProgress } from '../progress.js';
import { plainText } from '../report/document.js';
import { verdictLine } from '../report/sections/verdict.js';
import { addEvidenceOptions, type EvidenceOptions, reviewOptionsOf } from '../review-options.js';
import { printableLine } from '../terminal.js';

async function attach(paths: string[], given: EvidenceOptions): Promise<number> {
  const cwd = process.cwd();
  const options = reviewOptionsOf(given, cwd);
  const series = await readSeries(paths, { cwd });
  return withProject(series, { cwd, profile: given.profile }, async (project) => {
    const review = (subject: Series): Promise<Review> =>
      withProgress((onProgress) => reviewSeries(subject, project, { ...options, onProgress }));
    const attachments = await attachReviews(series, review);
    for (const { path, evidencePath, review: result } of attachments) {
      const verdict = verdictLine(result).map(plainText).join('');
      process.stdout.write(`${printableLine(`${path}: ${verdict} (${evidencePath})`)}\n`);
    }
    const isBlocked = attachments.some((attachment) => attachment.review.verdict.blocked);
    return isBlocked ? ExitStatus.blocked : ExitStatus.clean;
  });
}

export function define(command: Command): void {
  command
    .description('write the review into git format-patch files, for their readers')
    .argument('<patches...>', 'the files, or their folder')
    .action(action(attach));
  addScopeOptions(command, partNames);
  addEvidenceOptions(command);
  addExamples(command, 'git format-patch -o outgoing origin/master && gnit attach outgoing');
}
