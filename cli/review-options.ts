import { type Command, Option } from 'commander';
import { InputError } from '../checks/errors.js';
import type { ReviewOptions } from '../checks/review/options.js';
import { partNames } from '../checks/review/review.js';
import { sanitizerNames } from '../checks/testsuite/sanitizer/report.js';
import { collect, collectFlags, collectList, type InputOptions } from './options.js';
import { addRunnerOptions } from './runner-options.js';
import { type VectorFlags, vectorOptionsOf } from './vector-options.js';

export type EvidenceOptions = InputOptions &
  VectorFlags &
  Omit<ReviewOptions, 'parts' | 'cwd' | 'vectors'>;

export function reviewOptionsOf<Given extends EvidenceOptions>(
  options: Given,
  cwd: string,
): Given & ReviewOptions {
  const parts = options.only ?? partNames;
  if (options.expectNoChange && !parts.includes('assembly')) {
    throw new InputError('--expect-no-change needs the assembly, which --only leaves out');
  }
  if ((options.sanitize ?? options.sanitizer) && !parts.includes('tests')) {
    throw new InputError('--sanitize needs the tests, which --only leaves out');
  }
  return { ...options, parts, cwd, vectors: vectorOptionsOf(options) };
}

/** How a review builds and tests. `review` and `attach` share these. */
export function addEvidenceOptions(command: Command): void {
  const sanitizer = new Option('--sanitizer <name>', '--sanitize with this one');
  command
    .option('--cflags <flags>', 'compiler flags for both sides (default: -O2)', collectFlags)
    .option('--build-folder <folder>', 'where compile_commands.json and generated headers are')
    .option('--target <names>', "the embedded backend's: riscv64 (default), aarch64", collectList)
    .option('--cc <command>', 'an external gcc or clang instead of the embedded backend')
    .option('--before-cc <command>', 'for a patch to a compiler: that compiler without the patch')
    .option('--after-cc <command>', 'and that compiler with the patch')
    .option('--corpus <glob>', 'the sources that go through both compilers', collect)
    .option('--expect-no-change', 'block if any assembly differs')
    .option('--tests <glob>', 'also run these tests; for two compilers, only these', collect)
    .option('--test-options <flags>', 'options that replace the torture list', collect)
    .option('--sanitize', 'also run the tests instrumented, and report new memory errors')
    .option('--no-sanitize', 'do not, whatever the settings say')
    .addOption(sanitizer.choices(sanitizerNames))
    .option('--manifest <file>', 'known failures, as for validate_failures.py', collect)
    .option('--sum-folder <folder>', "write each side's .sum and .log files there");
  addRunnerOptions(command);
}
