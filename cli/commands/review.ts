import type { Command } from 'commander';
import { InputError } from '../../checks/errors.js';
import { readSeries } from '../../checks/patch/series.js';
import type { ReviewOptions } from '../../checks/review/options.js';
import { identifyProject } from '../../checks/review/project.js';
import { partNames } from '../../checks/review/review.js';
import { reviewSeries } from '../../checks/review/run.js';
import { action, addExamples } from '../command.js';
import { addInputOptions, type InputOptions, parseCount } from '../options.js';
import { withProgress } from '../progress.js';
import { addOutputOptions, deliver, type OutputOptions } from '../report/output.js';
import { addRunnerOptions, collect } from '../test-options.js';

type Options = InputOptions & OutputOptions & Omit<ReviewOptions, 'parts' | 'cwd'>;

async function review(inputs: string[], options: Options): Promise<number> {
  const cwd = process.cwd();
  const parts = options.only ?? partNames;
  if (options.expectNoChange && !parts.includes('assembly')) {
    throw new InputError('--expect-no-change needs the assembly, which --only leaves out');
  }
  const series = await readSeries(inputs, { cwd, staged: options.staged });
  try {
    const project = await identifyProject(series, { cwd, profile: options.profile });
    const result = await withProgress((onProgress) =>
      reviewSeries(series, project, { ...options, parts, cwd, onProgress }),
    );
    return await deliver(result, options);
  } finally {
    series.close();
  }
}

export function define(command: Command): void {
  command.description('check ChangeLog and conventions, and compare assembly and tests');
  addInputOptions(command, partNames);
  addOutputOptions(command);
  command
    .option('--cflags <flags>', 'compiler flags for both sides (default: -O2)', (flags, earlier) =>
      earlier === undefined ? flags : `${String(earlier)} ${flags}`,
    )
    .option('--build-folder <folder>', 'where compile_commands.json and generated headers are')
    .option('--target <name>', "the embedded backend's target (default: riscv64)")
    .option('--cc <command>', 'an external gcc or clang instead of the embedded backend')
    .option('--before-cc <command>', 'for a patch to a compiler: that compiler without the patch')
    .option('--after-cc <command>', 'and that compiler with the patch')
    .option('--corpus <glob>', 'the sources that go through both compilers', collect)
    .option('--expect-no-change', 'block if any assembly differs')
    .option('--tests <glob>', 'also run these tests; for two compilers, only these', collect)
    .option('--test-options <flags>', 'options that replace the torture list', collect)
    .option('--manifest <file>', 'known failures, as for validate_failures.py', collect)
    .option('--sum-folder <folder>', "write each side's .sum and .log files there")
    .option('-j, --jobs <count>', 'how many compilers run at once (default: all cores)', parseCount)
    .action(action(review));
  addRunnerOptions(command);
  addExamples(
    command,
    'gnit review',
    'gnit review origin/master.. --cflags "-O2 -DHAVE_UNISTD_H"',
    'gnit review outgoing/ --format markdown -o review.md',
  );
}
