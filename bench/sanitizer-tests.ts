// Of the run tests of GCC's ASan and HWASan that the AArch64 cross gcc passes under qemu, how many
// gnit's code passes with the same runtimes. A test counts if it does at each level where gcc's does.
//   npx tsx bench/sanitizer-tests.ts TESTSUITE [--levels=0,2] [--only=REGEXP] [--log=FILE]
//     [--cache=FOLDER]
// TESTSUITE is gcc/testsuite. The log has what the failing tests printed.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { groupBy } from '../checks/groups.js';
import { Target } from '../checks/testsuite/dejagnu/target.js';
import { testName } from '../checks/testsuite/dejagnu/test-case.js';
import { locateTests } from '../checks/testsuite/locate.js';
import { type FinishedCase, runCases } from '../checks/testsuite/run.js';
import { Scheduler } from '../checks/testsuite/scheduler.js';
import { Workshop } from '../checks/toolchain/workshop.js';
import { cachedLater } from './cache.js';

const TRIPLE = 'aarch64-linux-gnu';
const SYSROOT = `/usr/${TRIPLE}`;

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    levels: { type: 'string', default: '0,2' },
    only: { type: 'string', default: '' },
    log: { type: 'string' },
    cache: { type: 'string' },
  },
});

async function run(paths: string[], compiler: string, wanted?: string[]): Promise<FinishedCase[]> {
  const flags = compiler === 'embedded' ? [`--sysroot=${SYSROOT}`] : [];
  const { tree, files, named } = await locateTests(paths);
  const workshop = new Workshop({
    cwd: process.cwd(),
    jobs: 1,
    includeRoots: [SYSROOT],
    // LeakSanitizer stops the program with ptrace, which qemu lacks.
    runner: `env LSAN_OPTIONS=detect_leaks=0 qemu-aarch64 -L ${SYSROOT}`,
    trusted: true,
  });
  try {
    const target = await Target.open(await workshop.open(compiler, TRIPLE), flags);
    const scheduler = new Scheduler(tree, target, {
      includes: workshop.includes,
      options: options.levels.split(',').map((level) => `-O${level}`),
    });
    const cases = await scheduler.schedule(files, named);
    return await runCases(cases.filter((test) => wanted?.includes(testName(test)) ?? true));
  } finally {
    await workshop.close();
  }
}

/** Nothing for a test that ran as it should. Scans of gcc's dumps say nothing about the code. */
function causeOfFailure({ name, results, errors }: FinishedCase): string | undefined {
  const lines = results.map((result) => `${result.outcome}:${result.name.slice(name.length)}`);
  const wrong = lines.find((line) => !/^(?:PASS|XFAIL)|scan-tree-dump/.test(line)) ?? errors[0];
  return wrong ?? (lines.includes('PASS: execution test') ? undefined : 'not a run test');
}

const log: string[] = [];
for (const suite of ['asan', 'hwasan']) {
  const folder = join(positionals[0], 'c-c++-common', suite);
  const paths = readdirSync(folder)
    .filter((name) => name.endsWith('.c') && new RegExp(options.only).test(`${suite}/${name}`))
    .map((name) => join(folder, name))
    .filter((path) => /dg-do\s+run/.test(readFileSync(path, 'latin1')));
  if (paths.length === 0) continue;
  const wanted = await cachedLater(options.cache, [paths, options.levels], async () => {
    const theirs = await run(paths, `${TRIPLE}-gcc`);
    return theirs.filter((test) => !causeOfFailure(test)).map(({ name }) => name);
  });
  if (wanted.length === 0) continue;
  const ours = await run(paths, 'embedded', wanted);
  const failing = ours.filter(causeOfFailure);
  for (const [cause, tests] of groupBy(failing, (test) => causeOfFailure(test)!)) {
    process.stdout.write(`${cause}\n${tests.map(({ name }) => `    ${name}\n`).join('')}`);
  }
  if (ours.length !== wanted.length) throw new Error('the two compilers got different tests');
  const [total, failed] = [ours, failing].map((some) => new Set(some.map(({ file }) => file)).size);
  const share = ((100 * (total - failed)) / total).toFixed(1);
  process.stdout.write(
    `${suite}: gcc passes ${total} of ${paths.length} run tests, and gnit ${total - failed} of those (${share}%)\n`,
  );
  log.push(...failing.map((test) => test.log));
}
if (options.log) writeFileSync(options.log, log.join(''));
