// Runs programs that pass without AddressSanitizer with it, in the simulator, and asks gcc about each
// report: AArch64's under qemu, or the host's for a leak, since qemu cannot run LeakSanitizer.
//   npx tsx bench/false-reports.ts [FOLDER] [--zlib=FOLDER] [--flags="-O2"] [--only=REGEXP] [--every=N]
// FOLDER is gcc/testsuite/gcc.c-torture/execute. Of zlib, it runs test/example.c.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { simulate } from '../codegen-core/simulator/simulate.js';
import { compileSource } from '../fixtures/support/cross.js';
import { requestedOptions, share, Tally } from './test-programs.js';

const PEER = 'aarch64-linux-gnu';

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    zlib: { type: 'string' },
    flags: { type: 'string', default: '-O2' },
    only: { type: 'string', default: '' },
    every: { type: 'string', default: '1' },
  },
});

interface Program {
  readonly name: string;
  readonly files: readonly string[];
  readonly flags: readonly string[];
}

const sourcesIn = (folder: string): string[] =>
  readdirSync(folder)
    .filter((name) => name.endsWith('.c'))
    .sort();

function tortureTests(folder: string): Program[] {
  return sourcesIn(folder)
    .filter((name) => new RegExp(options.only).test(name))
    .filter((_, index) => index % Number(options.every) === 0)
    .map((name) => {
      const file = resolve(folder, name);
      return { name, files: [file], flags: requestedOptions(readFileSync(file, 'latin1')) };
    });
}

function zlibExample(folder: string): Program {
  const files = [...sourcesIn(folder), 'test/example.c'].map((name) => resolve(folder, name));
  return { name: 'zlib', files, flags: [`-I${resolve(folder)}`, '-DHAVE_UNISTD_H'] };
}

const flagsOf = ({ flags }: Program, isSanitized: boolean): string[] => [
  ...['-w', ...options.flags.split(' '), ...flags],
  ...(isSanitized ? ['-fsanitize=address'] : []),
];

/** The kind of error. */
function reportIn(log: string): string | undefined {
  const kind = /^SUMMARY: AddressSanitizer: (\S+)/m.exec(log)?.[1];
  return kind?.replace(/^\d+$/, 'leak');
}

function inSimulator(
  program: Program,
  isSanitized: boolean,
): { report?: string; failure?: string } {
  const flags = flagsOf(program, isSanitized);
  const results = program.files.map((file) => compileSource({ file }, flags));
  const broken = results.find(({ status }) => status !== 'ok');
  if (broken) return { failure: `${broken.status}: ${broken.diagnostics[0]?.message}` };
  const units = results.map(({ output }) => ({ name: 'test.s', text: output }));
  const { ending, sanitizerLog } = simulate({ units });
  const passes = ending.kind === 'exit' && ending.status === 0;
  return { report: reportIn(sanitizerLog), failure: passes ? undefined : ending.message };
}

/** Under `isStrict`, gcc removes no `malloc`, and no stale word in a dead frame hides a leak. */
function reportOfGcc(program: Program, isLeak: boolean, isStrict = false): string | undefined {
  const cwd = mkdtempSync(join(tmpdir(), 'gnit-bench-'));
  try {
    const words = [
      ...flagsOf(program, true),
      ...(isStrict ? ['-O0'] : []),
      ...program.files,
      '-lm',
    ];
    execFileSync(isLeak ? 'gcc' : `${PEER}-gcc`, words, { cwd });
    const [command, ...rest] = [
      ...(isLeak ? [] : ['qemu-aarch64', '-L', `/usr/${PEER}`]),
      './a.out',
    ];
    const env = {
      ...process.env,
      ASAN_OPTIONS: `symbolize=0:detect_leaks=${Number(isLeak)}`,
      LSAN_OPTIONS: isStrict ? 'use_stacks=0:use_registers=0' : '',
    };
    return reportIn(spawnSync(command, rest, { cwd, env, encoding: 'latin1' }).stderr);
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

const programs = [
  ...positionals.flatMap(tortureTests),
  ...(options.zlib ? [zlibExample(options.zlib)] : []),
];
const [leftOut, shared, ours] = [new Tally(), new Tally(), new Tally()];
for (const program of programs) {
  const { report, failure } = inSimulator(program, true);
  if (!report && !failure) continue;
  const isLeak = report === 'leak';
  if (inSimulator(program, false).failure) leftOut.add('fails without the sanitizer', program.name);
  else if (!report) ours.add(`ONLY GNIT fails: ${failure}`, program.name);
  else if (reportOfGcc(program, isLeak) === report) shared.add(`gcc too: ${report}`, program.name);
  else if (isLeak && reportOfGcc(program, true, true) === report)
    shared.add('gcc too, at -O0 and without its scan of the stack: leak', program.name);
  else ours.add(`ONLY GNIT reports: ${report}`, program.name);
}
for (const tally of [leftOut, shared, ours]) tally.print();
const total = programs.length - leftOut.size;
process.stdout.write(
  `${options.flags}: ${share(total - shared.size - ours.size, total)} run clean, ` +
    `${shared.size} get gcc's report, ${ours.size} differ\n`,
);
process.exitCode = ours.size > 0 ? 1 : 0;
