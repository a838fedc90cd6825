import type { Command } from 'commander';
import { readSeries } from '../../checks/patch/series.js';
import { withProject } from '../../checks/review/project.js';
import { partNames } from '../../checks/review/review.js';
import { reviewSeries } from '../../checks/review/run.js';
import { action, addExamples } from '../command.js';
import { addInputOptions } from '../options.js';
import { withProgress } from '../progress.js';
import { addOutputOptions, deliver, type OutputOptions } from '../report/output.js';
import { addEvidenceOptions, type EvidenceOptions, reviewOptionsOf } from '../review-options.js';

type Options = EvidenceOptions & OutputOptions;

async function review(inputs: string[], given: Options): Promise<number> {
  const cwd = process.cwd();
  const options = reviewOptionsOf(given, cwd);
  const series = await readSeries(inputs, { cwd, staged: options.staged });
  return withProject(series, { cwd, profile: options.profile }, async (project) => {
    const result = await withProgress((onProgress) =>
      reviewSeries(series, project, { ...options, onProgress }),
    );
    return deliver(result, options, series);
  });
}

export function define(command: Command): void {
  command.description('check ChangeLog and conventions, and compare assembly and tests');
  addInputOptions(command, partNames);
  addOutputOptions(command);
  addEvidenceOptions(command);
  command.action(action(review));
  addExamples(
    command,
    'gnit review',
    'gnit review origin/master.. --cflags "-O2 -DHAVE_UNISTD_H"',
    'gnit review outgoing/ --format markdown -o review.md',
  );
}
