import { type Command, InvalidArgumentError, Option } from 'commander';
import writeFileAtomic from 'write-file-atomic';
import { InputError } from '../../checks/errors.js';
import { Target } from '../../checks/testsuite/dejagnu/target.js';
import { locateTests } from '../../checks/testsuite/locate.js';
import {
  type FinishedCase,
  logText,
  runCases,
  sumOf,
  sumText,
} from '../../checks/testsuite/run.js';
import { Scheduler } from '../../checks/testsuite/scheduler.js';
import { isUnexpected } from '../../checks/testsuite/sums/result.js';
import { includeRootsOf, splitWords } from '../../checks/toolchain/flags.js';
import { type Action, actionNames } from '../../checks/toolchain/job.js';
import { Workshop } from '../../checks/toolchain/workshop.js';
import { action, addExamples, ExitStatus } from '../command.js';
import { printable } from '../terminal.js';

interface Shard {
  readonly index: number;
  readonly count: number;
}

interface Options {
  readonly options?: readonly string[];
  readonly do?: Action;
  readonly cc?: string;
  readonly cflags?: string;
  readonly runner?: string;
  readonly shard?: Shard;
  readonly jobs?: number;
  readonly output?: string;
}

function parseShard(text: string): Shard {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [0, 0];
  if (index < 1 || index > count) throw new InvalidArgumentError('Write I/N, with I from 1 to N.');
  return { index, count };
}

function parseJobs(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Write a number from 1 up.');
  return Number(text);
}

async function report(
  cases: readonly FinishedCase[],
  target: Target,
  output: string | undefined,
): Promise<number> {
  const sum = sumText(sumOf(cases, target), target);
  process.stdout.write(printable(sum));
  if (output !== undefined) {
    const stem = output.replace(/\.sum$/, '');
    await writeFileAtomic(`${stem}.sum`, sum);
    await writeFileAtomic(`${stem}.log`, logText(cases, target));
  }
  const isClean = cases.every(
    ({ results }) => !results.some(({ outcome }) => isUnexpected(outcome)),
  );
  return isClean ? ExitStatus.clean : ExitStatus.blocked;
}

async function test(paths: string[], options: Options): Promise<number> {
  const { tree, files, named } = await locateTests(paths);
  const flags = splitWords(options.cflags ?? '');
  const { jobs, runner, shard = { index: 1, count: 1 } } = options;
  const workshop = new Workshop({
    cwd: process.cwd(),
    includeRoots: includeRootsOf(flags),
    jobs,
    runner,
    trusted: true,
  });
  try {
    const target = await Target.open(await workshop.open(options.cc), flags);
    const scheduler = new Scheduler(tree, target, {
      includes: workshop.includes,
      options: options.options,
      action: options.do,
      flagsFor: () => [],
      baseFlags: () => [],
    });
    const all = await scheduler.schedule(files, named);
    if (all.length === 0) throw new InputError(`no tests in ${paths.join(', ')}`);
    const cases = all.filter((_, position) => position % shard.count === shard.index - 1);
    return await report(await runCases(cases), target, options.output);
  } finally {
    await workshop.close();
  }
}

export function define(command: Command): void {
  command
    .summary('run DejaGnu-style tests and print a .sum')
    .argument('<path...>', 'test files, folders of them, or .exp drivers')
    .option(
      '--options <flags>',
      'options that replace the torture list; repeat for more sets',
      (set, sets: string[] = []) => [...sets, set],
    )
    .addOption(
      new Option('--do <action>', 'the action of tests without dg-do').choices(actionNames),
    )
    .option('--cc <command>', 'a gcc or clang to test instead of the embedded backend')
    .option('--cflags <flags>', 'flags for every test and probe: the variation')
    .option(
      '--runner <command>',
      "what runs --cc's programs: simulator, native, or a command such as qemu",
    )
    .option('--shard <I/N>', 'run only the Ith of N equal parts', parseShard)
    .option('-j, --jobs <number>', 'how many cores to use (default: all)', parseJobs)
    .option('-o, --output <name>', 'also write NAME.sum and NAME.log')
    .action(action(test));
  addExamples(
    command,
    'gnit test tests/',
    'gnit test --cc gcc --options -O2 -o after gcc/testsuite/gcc.c-torture/execute',
  );
}
