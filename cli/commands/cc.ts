import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { parse, resolve } from 'node:path';
import type { Command } from 'commander';
import writeFileAtomic from 'write-file-atomic';
import { InputError } from '../../checks/errors.js';
import { installedPath, manifest } from '../../checks/installation.js';
import { tuneEngineForCompiler } from '../../checks/toolchain/engine.js';
import { readFileIfPresent, readRuntimeFile } from '../../checks/toolchain/runtime-files.js';
import {
  type CompilerHost,
  formatDiagnostic,
  formatRemark,
} from '../../codegen-core/compilation.js';
import { compile } from '../../codegen-core/compile.js';
import { parseFlags, takesNextWord } from '../../codegen-core/driver/flags.js';
import { shippedRoot } from '../../codegen-core/frontend/preprocessor/headers.js';
import { BackendError } from '../../codegen-core/ir/errors.js';
import { lookUpTarget } from '../../codegen-core/targets/lookup.js';
import { action, addExamples, ExitStatus } from '../command.js';
import { printable, printableLine } from '../terminal.js';

const standardInput = '<stdin>';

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
    .helpOption('--help')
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

/** Other programs read `-v` and `-H`, and need the shipped headers' real paths. */
function log(text: string): void {
  const located = text.replaceAll(shippedRoot, () => `${installedPath('codegen-core/runtime')}/`);
  process.stderr.write(printable(located));
}

function run(invocation: Invocation): number {
  const { files, flags, output } = invocation;
  const [reply] = flags.flatMap((flag) => answer(flag, flags) ?? []);
  if (reply) write('-', `${reply}\n`);
  if (flags.includes('-v'))
    log(`Target: ${targetTriple(flags)}\ngnit version ${manifest().version}\n`);
  if (reply || (flags.includes('-v') && files.length === 0)) return ExitStatus.clean;
  check(invocation);
  tuneEngineForCompiler();
  const host: CompilerHost = {
    readFile: (path) => (path === standardInput ? readFileSync(0) : readFileIfPresent(path)),
    readRuntimeFile,
  };
  const statuses = files.map((file) => {
    const result = compile({ file, flags, host, log });
    const lines = [
      ...result.diagnostics.map(formatDiagnostic),
      ...result.remarks.map(formatRemark),
    ];
    for (const line of lines) process.stderr.write(`${printableLine(line)}\n`);
    if (result.status === 'sorry' || result.status === 'crash') return ExitStatus.failed;
    if (result.status !== 'ok') return ExitStatus.blocked;
    if (flags.includes('-E') || !flags.includes('-fsyntax-only')) {
      write(destinationOf(file, flags, output), result.output);
    }
    return ExitStatus.clean;
  });
  return Math.max(...statuses);
}

function write(destination: string, text: string): void {
  if (destination === '-') process.stdout.write(text);
  // A device or a pipe, such as /dev/null, must be written to and not replaced.
  else if (statSync(destination, { throwIfNoEntry: false })?.isFile() === false)
    writeFileSync(destination, text);
  else writeFileAtomic.sync(destination, text, { fsync: false });
}
