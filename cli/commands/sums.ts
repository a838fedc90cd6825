import { resolve } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../checks/errors.js';
import { conclude } from '../../checks/review/review.js';
import { compareSums, validateSum } from '../../checks/testsuite/sums/comparison.js';
import { readSums } from '../../checks/testsuite/sums/files.js';
import { formatSum } from '../../checks/testsuite/sums/format.js';
import { Manifest } from '../../checks/testsuite/sums/manifest.js';
import { writeAtomically } from '../../checks/text/write.js';
import { action, addExamples, ExitStatus } from '../command.js';
import { collect } from '../options.js';
import { addOutputOptions, deliver, type OutputOptions } from '../report/output.js';

interface Options extends OutputOptions {
  readonly manifest?: readonly string[];
  readonly merge?: boolean;
}

async function merge(
  paths: readonly string[],
  { format, manifest, output }: Options,
): Promise<number> {
  if (format !== 'text' || manifest)
    throw new InputError('--merge takes neither --format nor --manifest');
  const sum = await readSums(paths);
  // The merged file gets a summary of its own, which would hide that a shard was cut short.
  const cut = sum.damage.find(({ kind }) => kind === 'truncated');
  if (cut) throw new InputError(cut.message);
  if (output === undefined || output === '-') process.stdout.write(formatSum(sum));
  else await writeAtomically(resolve(output), formatSum(sum));
  return ExitStatus.clean;
}

async function compare(paths: readonly string[], options: Options): Promise<number> {
  if (paths.length > 2)
    throw new InputError("sums compares two paths: put each side's files in a folder");
  if (paths.length < 2 && !options.manifest) {
    throw new InputError('sums needs the results before and after, or --manifest for one run');
  }
  const manifest = new Manifest(options.manifest ?? []);
  const first = await readSums([paths[0]]);
  const tests =
    paths.length < 2
      ? validateSum(first, manifest)
      : compareSums(first, await readSums([paths[1]]), { manifest });
  return deliver(conclude({ parts: ['tests'], patches: [], tests, notices: [] }), options);
}

export function define(command: Command): void {
  command
    .description('compare DejaGnu .sum files or build folders')
    .usage('[options] <before> <after>')
    .argument('<paths...>', '.sum files, also packed by xz or gzip, or folders that hold them')
    .option('--manifest <file>', 'known failures, as for validate_failures.py', collect)
    .option('--merge', 'write all the paths as one .sum, instead of comparing')
    .action(
      action((paths: string[], options: Options) =>
        (options.merge ? merge : compare)(paths, options),
      ),
    );
  addOutputOptions(command);
  addExamples(
    command,
    'gnit sums before/gcc.sum.xz build/gcc/testsuite/gcc/gcc.sum',
    'gnit sums build-before build-after --format markdown',
    'gnit sums --manifest riscv64.xfail build',
    'gnit sums --merge shard-*/gcc.sum -o gcc.sum',
  );
}
