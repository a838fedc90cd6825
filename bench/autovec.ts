// Runs GCC's tests of RVV auto-vectorization, and tells how many really become vector code.
//   npx tsx bench/autovec.ts FOLDER [--folders=partial,binop,cond,reduc] [--only=REGEXP] [--every=N]
//     [--flags=MORE] [--run=simulator|qemu|both|none] [--cache=FOLDER] [--vlen=BITS]
//     [--agnostic-ones] [--halve-vl] [--verbose]
// FOLDER is gcc/testsuite/gcc.target/riscv/rvv/autovec, and `--only` sees names such as
// `cond/cond_arith_run-2.c`. `--verbose` prints each kernel's loop that stays scalar.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { compileSource } from '../fixtures/support/cross.js';
import { kernelLoops, type KernelLoop } from './kernel-loops.js';
import { causeOfFailure, machineOptions, requestedOptions, share, Tally } from './test-programs.js';

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    folders: { type: 'string', default: 'partial,binop,cond,reduc' },
    only: { type: 'string', default: '' },
    every: { type: 'string', default: '1' },
    flags: { type: 'string', default: '' },
    run: { type: 'string', default: 'simulator' },
    verbose: { type: 'boolean' },
    ...machineOptions,
  },
});
const [root] = positionals;

interface Outcome {
  readonly name: string;
  /** What the test uses that puts it out of the count. */
  readonly exclusion?: string;
  readonly failure?: string;
  readonly loops: readonly KernelLoop[];
}

function sourceOf(name: string): string {
  return readFileSync(join(root, name), 'latin1');
}

/** Loops that come from one macro call share a place, so the preprocessed text is what is compiled. */
function runTest(name: string): Outcome {
  const flags = [
    ...['-O3', '-march=rv64gcv', '-ftree-vectorize', '-w'],
    ...requestedOptions(sourceOf(name)),
    ...options.flags.split(' ').filter(Boolean),
  ];
  const expanded = compileSource({ file: join(root, name) }, [...flags, '-E', '-P']);
  if (expanded.diagnostics.some(({ message }) => message.includes('riscv_vector.h'))) {
    return { name, exclusion: 'uses intrinsics', loops: [] };
  }
  const text = expanded.output;
  if (/\b_Float16\b/.test(text)) return { name, exclusion: 'uses _Float16', loops: [] };
  const result =
    expanded.status === 'ok'
      ? compileSource({ file: 'test.c', text }, [...flags, '-fopt-info-vec-all'])
      : expanded;
  const failure = causeOfFailure(result, options);
  return { name, failure, loops: failure ? [] : kernelLoops(text, result.remarks) };
}

function say(line: string): void {
  process.stdout.write(`${line}\n`);
}

function reportVectorization(outcomes: readonly Outcome[]): void {
  const misses = new Tally();
  for (const { name, loops } of outcomes) {
    for (const { owner, miss } of loops.filter((loop) => loop.miss)) {
      misses.add(miss!, name);
      if (options.verbose) say(`${name}: ${owner}: ${miss}`);
    }
  }
  if (misses.size > 0) say('Loops of kernels that stay scalar:');
  misses.print();
  const isVectorized = ({ miss }: KernelLoop): boolean => miss === undefined;
  const partly = outcomes.filter(({ loops }) => loops.some(isVectorized));
  const wholly = partly.filter(({ loops }) => loops.every(isVectorized));
  const loops = outcomes.flatMap((outcome) => outcome.loops);
  say(`pass with every kernel loop vectorized: ${share(wholly.length, outcomes.length)}`);
  say(`pass with at least one vectorized: ${share(partly.length, outcomes.length)}`);
  say(`their kernel loops vectorized: ${share(loops.length - misses.size, loops.length)}`);
}

const outcomes = options.folders
  .split(',')
  .flatMap((folder) => readdirSync(join(root, folder)).map((name) => join(folder, name)))
  .filter((name) => name.endsWith('.c') && new RegExp(options.only).test(name))
  .filter((name) => /\{ dg-do run\b/.test(sourceOf(name)))
  .sort()
  .filter((_, index) => index % Number(options.every) === 0)
  .map(runTest);
const counted = outcomes.filter(({ exclusion }) => exclusion === undefined);
const failures = new Tally();
for (const { name, failure } of counted) if (failure) failures.add(failure, name);
failures.print();
reportVectorization(counted);
const verb = options.run === 'none' ? 'compile' : 'pass';
say(`${verb}: ${share(counted.length - failures.size, counted.length)}`);
for (const reason of new Set(outcomes.flatMap(({ exclusion }) => exclusion ?? []))) {
  say(`not counted, ${reason}: ${outcomes.filter(({ exclusion }) => exclusion === reason).length}`);
}
process.exitCode = failures.showsBugs ? 1 : 0;
