// Runs GCC's execution tests through the embedded compiler, and lists the failures by cause.
//   npx tsx bench/torture.ts FOLDER [--flags="-O2"] [--target=TRIPLE] [--only=REGEXP] [--every=N]
//     [--run=qemu|simulator|both|none] [--cache=FOLDER] [--vlen=BITS] [--agnostic-ones] [--halve-vl]
// FOLDER is gcc/testsuite/gcc.c-torture/execute. `both` also lists where the two verdicts differ.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { simulate } from '../codegen-core/simulator/simulate.js';
import { compileSource, DEFAULT_TRIPLE, runUnderQemu } from '../fixtures/support/cross.js';
import { cached } from './cache.js';

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    flags: { type: 'string', default: '-O2' },
    target: { type: 'string', default: DEFAULT_TRIPLE },
    only: { type: 'string', default: '' },
    every: { type: 'string', default: '1' },
    run: { type: 'string', default: 'qemu' },
    cache: { type: 'string' },
    vlen: { type: 'string' },
    'agnostic-ones': { type: 'boolean' },
    'halve-vl': { type: 'boolean' },
  },
});

const vectors = {
  vectorLength: options.vlen === undefined ? undefined : Number(options.vlen),
  agnosticOnes: options['agnostic-ones'],
  halvesLength: options['halve-vl'],
};

/** Options under a selector are for other machines, but for `fpic`, which all of ours have. */
function requestedOptions(text: string): string[] {
  const directive =
    /\{ dg-(?:additional-)?options\s+(?:\{ )?"([^"]*)"(?: \})?\s*(?:\{ target fpic \} )?\}/g;
  return [...text.matchAll(directive)].flatMap(([, words]) => words.split(' ').filter(Boolean));
}

/** What the test's own directives rule out, so that DejaGnu calls it unsupported for gcc too. */
function isForOtherMachines(text: string): boolean {
  return /dg-require-effective-target dfp|dg-skip-if "" \{ ! \{ i\?86/.test(text);
}

function inSimulator(text: string): string | undefined {
  const { ending } = simulate({
    ...vectors,
    units: [{ name: 'test.s', text }],
    arguments: ['test'],
  });
  if (ending.kind === 'exit' && ending.status === 0) return undefined;
  return ending.message.replace(/^test\.s:\d+: /, '');
}

function underQemu(text: string): string | undefined {
  const machine = { ...vectors, triple: options.target };
  const key = [JSON.stringify(machine), text];
  return cached(options.cache, key, () => runUnderQemu([text], machine)).failure;
}

/** Nothing for a test that passes. */
function causeOfFailure(file: string): string | undefined {
  const text = readFileSync(file, 'latin1');
  if (isForOtherMachines(text)) return 'unsupported: its directives ask for another machine';
  const flags = [
    `--target=${options.target}`,
    '-w',
    ...options.flags.split(' '),
    ...requestedOptions(text),
  ];
  const { status, output, diagnostics } = compileSource({ file }, flags);
  if (status !== 'ok') {
    const cause = diagnostics.find(({ severity }) => severity === 'error' || severity === 'sorry');
    return `${status}: ${cause?.message.replace(/ on '.*?'/, '')}`;
  }
  if (options.run === 'none') return undefined;
  const failure = options.run === 'simulator' ? inSimulator(output) : underQemu(output);
  if (failure) return `WRONG: ${failure}`;
  const disagreement = options.run === 'both' ? inSimulator(output) : undefined;
  return disagreement && `only in the simulator: ${disagreement}`;
}

const names = readdirSync(positionals[0])
  .filter((name) => name.endsWith('.c') && new RegExp(options.only).test(name))
  .sort()
  .filter((_, index) => index % Number(options.every) === 0);
const failures = new Map<string, string[]>();
for (const name of names) {
  const cause = causeOfFailure(join(positionals[0], name));
  if (cause) failures.set(cause, [...(failures.get(cause) ?? []), name]);
}
for (const [cause, tests] of [...failures].sort(
  ([, left], [, right]) => right.length - left.length,
)) {
  process.stdout.write(`${String(tests.length).padStart(4)} ${cause}\n       ${tests.join(' ')}\n`);
}
const passed = names.length - [...failures.values()].flat().length;
const share = ((100 * passed) / names.length).toFixed(1);
process.stdout.write(
  `${options.target} ${options.flags}: ${passed} of ${names.length} pass (${share}%)\n`,
);
process.exitCode = [...failures.keys()].some((cause) => /^(WRONG|crash)/.test(cause)) ? 1 : 0;
