import { type Command, Option } from 'commander';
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
import { type Shard, takeShard } from '../../checks/testsuite/shard.js';
import { isUnexpected } from '../../checks/testsuite/sums/result.js';
import { checkWritable, writeAtomically } from '../../checks/text/write.js';
import { tripleOf } from '../../checks/toolchain/embedded.js';
import { includeRootsOf, splitWords } from '../../checks/toolchain/flags.js';
import { type Action, actionNames } from '../../checks/toolchain/job.js';
import { checkVectorOptions, isSimulated } from '../../checks/toolchain/runner.js';
import { Workshop } from '../../checks/toolchain/workshop.js';
import { action, addExamples, ExitStatus } from '../command.js';
import { collect, collectFlags } from '../options.js';
import { withProgress } from '../progress.js';
import { printable } from '../terminal.js';
import { addRunnerOptions } from '../runner-options.js';
import { type VectorFlags, vectorOptionsOf } from '../vector-options.js';

interface Options extends VectorFlags {
  readonly options?: readonly string[];
  readonly do?: Action;
  readonly target?: string;
  readonly cc?: string;
  readonly cflags?: string;
  readonly runner?: string;
  readonly shard?: Shard;
  readonly jobs?: number;
  readonly output?: string;
}

function parseStem(name: string): string {
  const stem = name.replace(/\.sum$/, '');
  if (stem !== '-') checkWritable(`${stem}.sum`);
  return stem;
}

async function report(
  cases: readonly FinishedCase[],
  target: Target,
  stem: string | undefined,
): Promise<number> {
  const sum = sumText(sumOf(cases, target), target);
  process.stdout.write(printable(sum));
  if (stem !== undefined && stem !== '-') {
    await writeAtomically(`${stem}.sum`, sum);
    await writeAtomically(`${stem}.log`, logText(cases, target));
  }
  const fails = cases.some(({ results }) => results.some(({ outcome }) => isUnexpected(outcome)));
  return fails ? ExitStatus.blocked : ExitStatus.clean;
}

function checkCompiler({ cc, target, runner = 'simulator' }: Options): void {
  if (cc === undefined && runner !== 'simulator' && isSimulated(tripleOf(target))) {
    throw new InputError(
      '--runner needs --cc or another --target: the simulator runs the embedded RISC-V code',
    );
  }
}

async function test(paths: string[], options: Options): Promise<number> {
  checkCompiler(options);
  const { tree, files, named, anchor } = await locateTests(paths);
  const flags = anchor(splitWords(options.cflags ?? ''));
  const includeRoots = includeRootsOf(flags);
  const [cwd, vectors] = [process.cwd(), vectorOptionsOf(options)];
  const workshop = new Workshop({ ...options, cwd, includeRoots, vectors, trusted: true });
  try {
    const target = await Target.open(await workshop.open(options.cc, options.target), flags);
    checkVectorOptions(vectors, [target.toolchain]);
    const scheduler = new Scheduler(tree, target, {
      includes: workshop.includes,
      options: options.options,
      action: options.do,
    });
    const all = await scheduler.schedule(files, named);
    if (all.length === 0) throw new InputError(`no tests in ${paths.join(', ')}`);
    const cases = takeShard(all, options.shard);
    const finished = await withProgress((onProgress) => {
      let done = 0;
      return runCases(cases, () =>
        onProgress({ task: 'Testing', done: ++done, total: cases.length }),
      );
    });
    return await report(finished, target, options.output);
  } finally {
    await workshop.close();
  }
}

export function define(command: Command): void {
  const defaultAction = new Option('--do <action>', 'the action of tests without dg-do');
  const target = new Option(
    '--target <name>',
    "the embedded backend's: riscv64 (default), aarch64",
  );
  command
    .description('run DejaGnu-style tests and print a .sum')
    .argument('<paths...>', 'test files, folders of them, or .exp drivers')
    .option('--options <flags>', 'options that replace the torture list; may be repeated', collect)
    .addOption(defaultAction.choices(actionNames))
    .addOption(target.conflicts('cc'))
    .option('--cc <command>', 'a gcc or clang to test instead of the embedded backend')
    .option('--cflags <flags>', 'flags for every test and probe: the variation', collectFlags)
    .option('-o, --output <name>', 'also write NAME.sum and NAME.log', parseStem)
    .action(action(test));
  addRunnerOptions(command);
  addExamples(
    command,
    'gnit test tests/',
    'gnit test --cc gcc --options -O2 -o after gcc/testsuite/gcc.c-torture/execute',
  );
}
