// Runs GCC's execution tests through the embedded compiler, and lists the failures by cause.
//   npx tsx bench/torture.ts FOLDER [--flags="-O2"] [--target=TRIPLE] [--only=REGEXP] [--every=N]
//     [--run=qemu|simulator|both|none] [--cache=FOLDER] [--vlen=BITS] [--agnostic-ones] [--halve-vl]
// FOLDER is gcc/testsuite/gcc.c-torture/execute. `both` also lists where the two verdicts differ.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { compileSource, DEFAULT_TRIPLE } from '../fixtures/support/cross.js';
import { causeOfFailure, machineOptions, requestedOptions, share, Tally } from './test-programs.js';

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    flags: { type: 'string', default: '-O2' },
    target: { type: 'string', default: DEFAULT_TRIPLE },
    only: { type: 'string', default: '' },
    every: { type: 'string', default: '1' },
    run: { type: 'string', default: 'qemu' },
    ...machineOptions,
  },
});

/** What the test's own directives rule out, so that DejaGnu calls it unsupported for gcc too. */
function isForOtherMachines(text: string): boolean {
  return /dg-require-effective-target dfp|dg-skip-if "" \{ ! \{ i\?86/.test(text);
}

/** Nothing for a test that passes. */
function runTest(file: string): string | undefined {
  const text = readFileSync(file, 'latin1');
  if (isForOtherMachines(text)) return 'unsupported: its directives ask for another machine';
  const flags = [
    `--target=${options.target}`,
    '-w',
    ...options.flags.split(' '),
    ...requestedOptions(text),
  ];
  return causeOfFailure(compileSource({ file }, flags), options);
}

const names = readdirSync(positionals[0])
  .filter((name) => name.endsWith('.c') && new RegExp(options.only).test(name))
  .sort()
  .filter((_, index) => index % Number(options.every) === 0);
const failures = new Tally();
for (const name of names) {
  const cause = runTest(join(positionals[0], name));
  if (cause) failures.add(cause, name);
}
failures.print();
const passed = share(names.length - failures.size, names.length);
process.stdout.write(`${options.target} ${options.flags}: ${passed} pass\n`);
process.exitCode = failures.showsBugs ? 1 : 0;
