import { type Command, InvalidArgumentError } from 'commander';
import { InputError } from '../../checks/errors.js';
import { simulate } from '../../codegen-core/simulator/simulate.js';
import { defaultLimits, type Ending } from '../../codegen-core/simulator/simulation.js';
import { action, addExamples } from '../command.js';
import { parseCount } from '../options.js';
import { renderCounts } from '../run/counts.js';
import { ProgramStreams } from '../run/streams.js';
import { buildUnits } from '../run/units.js';
import { tell } from '../terminal.js';
import { addVectorOptions, type VectorFlags, vectorOptionsOf } from '../vector-options.js';

interface Options extends VectorFlags {
  readonly counts?: boolean;
  readonly env?: Readonly<Record<string, string>>;
  readonly maxInstructions: number;
  readonly maxMemory: number;
  readonly maxOutput: number;
}

const mebibyte = 2 ** 20;
const mostMebibytes = 2000;
/** As `timeout` has it. */
const limitStatus = 124;

function parseMebibytes(text: string): number {
  const count = parseCount(text);
  if (count > mostMebibytes) throw new InvalidArgumentError(`The most is ${mostMebibytes}.`);
  return count;
}

function addVariable(text: string, earlier: Options['env']): Options['env'] {
  const match = /^([^=]+)=(.*)$/s.exec(text);
  if (!match) throw new InvalidArgumentError('Write NAME=VALUE.');
  return { ...earlier, [match[1]]: match[2] };
}

/** Commander drops `--` or keeps it, depending on what comes before. */
function splitAtDashes(words: readonly string[]): [build: string[], program: string[]] {
  const dashes = process.argv.indexOf('--', 2);
  const program = dashes < 0 ? [] : process.argv.slice(dashes + 1);
  return [words.slice(0, words.length - program.length).filter((word) => word !== '--'), program];
}

function statusOf(ending: Ending): number {
  if (ending.kind === 'exit') return ending.status;
  if (ending.kind !== 'signal' && ending.kind !== 'limit') throw new InputError(ending.message);
  tell(
    ending.kind === 'limit'
      ? `${ending.message} (--max-${ending.limit} raises it)`
      : ending.message,
  );
  return ending.kind === 'limit' ? limitStatus : 128 + ending.signal;
}

async function run(words: string[], options: Options): Promise<number> {
  const [buildWords, programWords] = splitAtDashes(words);
  const units = await buildUnits(buildWords);
  const streams = new ProgramStreams();
  const result = simulate({
    ...vectorOptionsOf(options),
    units,
    arguments: ['a.out', ...programWords],
    environment: options.env,
    input: () => streams.read(),
    onOutput: (stream, bytes) => streams.write(stream, bytes),
    limits: {
      instructions: options.maxInstructions,
      memory: options.maxMemory * mebibyte,
      output: options.maxOutput * mebibyte,
    },
  });
  streams.flush();
  const status = statusOf(result.ending);
  if (options.counts) process.stderr.write(renderCounts(result));
  return status;
}

export function define(command: Command): void {
  const { instructions, memory, output } = defaultLimits;
  command
    .summary('run C or RV64 assembly in the simulator')
    .description(
      'Compiles C files, takes .s files as they are, and runs the program in the simulator. It ' +
        "exits with the program's status, 128 plus a signal's number, or 124 at a limit.",
    )
    .usage('[options] [flags] <file...> [-- argument...]')
    .argument('<words...>', "files and gcc's flags, such as -O2, -I, -D, -march=")
    .option('--counts', 'print the executed instructions of each function to standard error')
    .option(
      '--env <NAME=VALUE>',
      "set a variable; the program sees none of the host's",
      addVariable,
    )
    .option('--max-instructions <count>', 'stop after so many', parseCount, instructions)
    .option('--max-memory <MiB>', 'stop at so much memory', parseMebibytes, memory / mebibyte)
    .option('--max-output <MiB>', 'stop at so much output', parseMebibytes, output / mebibyte)
    .allowUnknownOption()
    .action(action(run));
  addVectorOptions(command);
  addExamples(command, 'gnit run -O2 --counts sort.c -- 1000', 'gnit run main.s helpers.s');
}
