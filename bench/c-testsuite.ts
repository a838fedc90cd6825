// Compiles c-testsuite's programs with the embedded compiler, and runs them under qemu.
//   npx tsx bench/c-testsuite.ts CHECKOUT [--flags="-O2"] [--target=TRIPLE] [--cache=FOLDER]
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { formatDiagnostic } from '../codegen-core/compilation.js';
import { compileSource, DEFAULT_TRIPLE, runUnderQemu } from '../fixtures/support/cross.js';
import { cached } from './cache.js';

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    flags: { type: 'string', default: '-O2' },
    target: { type: 'string', default: DEFAULT_TRIPLE },
    cache: { type: 'string' },
  },
});

/** Nothing for a program that prints what it should. */
function causeOfFailure(file: string): string | undefined {
  const triple = options.target;
  const flags = [`--target=${triple}`, '-w', ...options.flags.split(' ')];
  const { status, output, diagnostics } = compileSource({ file }, flags);
  if (status !== 'ok') return formatDiagnostic(diagnostics[0]);
  const run = cached(options.cache, [triple, output], () => runUnderQemu([output], { triple }));
  const isExpected = run.output === readFileSync(`${file}.expected`, 'utf8');
  return run.failure ?? (isExpected ? undefined : 'wrong output');
}

const folder = join(positionals[0], 'tests/single-exec');
const names = readdirSync(folder).filter((name) => name.endsWith('.c'));
const failures = names.flatMap((name) => {
  const cause = causeOfFailure(join(folder, name));
  return cause ? [`${name}: ${cause}\n`] : [];
});
const share = `${names.length - failures.length} of ${names.length}`;
process.stdout.write(`${failures.join('')}${options.target} ${options.flags}: ${share} pass\n`);
process.exitCode = failures.length === 0 ? 0 : 1;
