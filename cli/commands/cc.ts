import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { parse, resolve } from 'node:path';
import type { Command } from 'commander';
import writeFileAtomic from 'write-file-atomic';
import { InputError } from '../../checks/errors.js';
import { manifest } from '../../checks/installation.js';
import { readFileIfPresent, readRuntimeFile } from '../../checks/toolchain/runtime-files.js';
import { type CompilerHost, formatDiagnostic } from '../../codegen-core/compilation.js';
import { compile } from '../../codegen-core/compile.js';
import { takesNextWord } from '../../codegen-core/driver/flags.js';
import { lookUpTarget } from '../../codegen-core/targets/lookup.js';
import { action, addExamples, ExitStatus } from '../command.js';
import { printableLine } from '../terminal.js';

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

/** `-H` lists the headers as gcc does, which lets `--cc` check where they come from. */
function hostFor({ files, flags }: Invocation): CompilerHost {
  const readFile = (path: string): Uint8Array | undefined => {
    const bytes = path === standardInput ? readFileSync(0) : readFileIfPresent(path);
    if (bytes && flags.includes('-H') && !files.includes(path)) {
      process.stderr.write(`. ${printableLine(path)}\n`);
    }
    return bytes;
  };
  return { readFile, readRuntimeFile };
}

function run(invocation: Invocation): number {
  const { files, flags, output } = invocation;
  if (flags.includes('-v')) {
    process.stderr.write(`Target: ${lookUpTarget().triple}\ngnit version ${manifest().version}\n`);
    if (files.length === 0) return ExitStatus.clean;
  }
  check(invocation);
  const host = hostFor(invocation);
  const statuses = files.map((file) => {
    const result = compile({ file, flags, host, log: (text) => process.stderr.write(text) });
    for (const diagnostic of result.diagnostics) {
      process.stderr.write(`${printableLine(formatDiagnostic(diagnostic))}\n`);
    }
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
