import { statSync } from 'node:fs';
import { parse, resolve } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../checks/errors.js';
import { manifest } from '../../checks/installation.js';
import { writeAtomically } from '../../checks/text/write.js';
import { tuneEngineForCompiler } from '../../checks/toolchain/engine.js';
import { parseFlags, takesNextWord } from '../../codegen-core/driver/flags.js';
import { BackendError } from '../../codegen-core/ir/errors.js';
import { lookUpTarget } from '../../codegen-core/targets/lookup.js';
import { action, addExamples, ExitStatus } from '../command.js';
import { compileAloud, log, standardInput } from '../compile.js';

interface Invocation {
  readonly files: string[];
  readonly flags: string[];
  output: string | undefined;
}

export function define(command: Command): void {
  command
    .summary('compile C to assembly with the embedded compiler')
    .description(
      "Compiles C with gcc's flags. -S writes assembly, -E preprocesses, and -fsyntax-only " +
        'only checks. The file - is standard input, and -o - is standard output.',
    )
    .argument('<words...>', "files and gcc's flags, such as -O2, -I, -D, -o, -march=, --sysroot=")
    .usage('-S|-E|-fsyntax-only [flags] <file...>')
    .allowUnknownOption()
    .action(action((words: string[]) => run(readCommandLine(words))));
  addExamples(command, 'gnit cc -S -O2 -o - inflate.c', 'gnit cc -E -DNDEBUG -Iinclude main.c');
}

function readCommandLine(words: readonly string[]): Invocation {
  const invocation: Invocation = { files: [], flags: [], output: undefined };
  for (let index = 0; index < words.length; index++) {
    const word = words[index];
    if (word === '-' || !word.startsWith('-')) {
      invocation.files.push(word === '-' ? standardInput : word);
    } else if (word.startsWith('-o')) {
      invocation.output = word.slice(2) || words.at(++index);
      if (!invocation.output) throw new InputError("missing file name after '-o'");
    } else {
      invocation.flags.push(...(takesNextWord(word) ? words.slice(index, ++index + 1) : [word]));
    }
  }
  return invocation;
}

function check({ files, flags, output }: Invocation): void {
  if (files.length === 0) throw new InputError('no input files');
  if (!['-S', '-E', '-fsyntax-only'].some((flag) => flags.includes(flag))) {
    throw new InputError('cc neither assembles nor links: pass -S, -E or -fsyntax-only');
  }
  if (output !== undefined && files.length > 1)
    throw new InputError("'-o' needs a single input file");
  for (const file of files.filter((file) => file !== standardInput)) {
    const status = statSync(file, { throwIfNoEntry: false });
    if (!status) throw new InputError(`${file}: no such file`);
    if (status.isDirectory()) throw new InputError(`${file} is a folder`);
    if (resolve(file) === resolve(destinationOf(file, flags, output))) {
      throw new InputError(`input file '${file}' is the same as the output file`);
    }
  }
}

function destinationOf(file: string, flags: readonly string[], output: string | undefined): string {
  return output ?? (flags.includes('-E') || file === standardInput ? '-' : `${parse(file).name}.s`);
}

function targetTriple(flags: readonly string[]): string {
  try {
    return lookUpTarget(parseFlags(flags).options).triple;
  } catch (error) {
    throw error instanceof BackendError ? new InputError(error.message) : error;
  }
}

/** What build systems ask a compiler about itself. Nothing for any other flag. */
function answer(flag: string, flags: readonly string[]): string | undefined {
  if (flag === '-dumpmachine') return targetTriple(flags);
  if (flag === '--version') return `gnit cc ${manifest().version}`;
  return /^-dump(?:full)?version$/.test(flag) ? manifest().version : undefined;
}

async function translate(file: string, { flags, output }: Invocation): Promise<number> {
  const result = compileAloud(file, flags);
  if (result.status === 'sorry' || result.status === 'crash') return ExitStatus.failed;
  if (result.status !== 'ok') return ExitStatus.blocked;
  if (flags.includes('-fsyntax-only') && !flags.includes('-E')) return ExitStatus.clean;
  const destination = destinationOf(file, flags, output);
  if (destination === '-') process.stdout.write(result.output);
  else await writeAtomically(destination, result.output);
  return ExitStatus.clean;
}

async function run(invocation: Invocation): Promise<number> {
  const { files, flags } = invocation;
  const [reply] = flags.flatMap((flag) => answer(flag, flags) ?? []);
  if (reply) process.stdout.write(`${reply}\n`);
  if (flags.includes('-v'))
    log(`Target: ${targetTriple(flags)}\ngnit version ${manifest().version}\n`);
  if (reply || (flags.includes('-v') && files.length === 0)) return ExitStatus.clean;
  check(invocation);
  tuneEngineForCompiler();
  const statuses: number[] = [];
  for (const file of files) statuses.push(await translate(file, invocation));
  return Math.max(...statuses);
}
