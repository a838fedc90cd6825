import type { Command } from 'commander';
import { readSeries, type Series } from '../../checks/patch/series.js';
import type { Project } from '../../checks/project.js';
import { withProject } from '../../checks/review/project.js';
import { reviewSeries } from '../../checks/review/run.js';
import { action, addExamples } from '../command.js';
import { findMessageFile, readPendingCommit } from '../message-input.js';
import { addInputOptions, type InputOptions } from '../options.js';
import { withProgress } from '../progress.js';
import { addOutputOptions, deliver, type OutputOptions } from '../report/output.js';

const textParts = ['changelog', 'conventions'] as const;

interface Options extends InputOptions, OutputOptions {
  readonly fix?: boolean;
  readonly message?: string;
}

/** From about this many lines on, the rules run long enough for V8 to optimize them. */
const manyLines = 10_000;

async function tuneForSize({ patches }: Series): Promise<void> {
  const hunks = patches.flatMap(({ files }) => files).flatMap((file) => file.hunks);
  if (hunks.reduce((sum, { lines }) => sum + lines.length, 0) < manyLines) return;
  (await import('../../checks/toolchain/engine.js')).stopInlining();
}

async function withSeries<Result>(
  inputs: readonly string[],
  options: Options,
  work: (series: Series, project: Project) => Promise<Result>,
): Promise<Result> {
  const cwd = process.cwd();
  const series = await (options.message === undefined
    ? readSeries(inputs, { cwd, staged: options.staged })
    : readPendingCommit(options.message, cwd));
  return withProject(series, { cwd, profile: options.profile }, (project) => work(series, project));
}

async function check(inputs: string[], given: Options): Promise<number> {
  const options = { ...given, message: await findMessageFile(inputs, given.message) };
  const parts = options.only ?? textParts;
  if (options.fix) {
    const { repairSeries } = await import('../fix/repair.js');
    await withSeries(inputs, options, (series, project) =>
      repairSeries(series, project, { parts, messageFile: options.message }),
    );
  }
  // After a repair the input is read anew, so the report shows what is left.
  return withSeries(inputs, options, async (series, project) => {
    await tuneForSize(series);
    const review = await withProgress((onProgress) =>
      reviewSeries(series, project, { parts, cwd: process.cwd(), onProgress }),
    );
    return deliver(review, options, series);
  });
}

export function define(command: Command): void {
  command.description('check ChangeLog entries and conventions, fast enough for a hook');
  addInputOptions(command, textParts);
  addOutputOptions(command);
  command
    .option('--message <file>', 'check this commit message against what is staged')
    .option('--fix', 'repair what has one right repair')
    .action(action(check));
  addExamples(command, 'gnit check', 'gnit check --staged --fix', 'gnit check --fix 0001-*.patch');
}
