import { Command, CommanderError } from 'commander';
import { errorCode, errorMessage, InputError, isExpected } from '../checks/errors.js';
import { manifest } from '../checks/installation.js';
import { addExamples, type CommandModule, ExitStatus } from './command.js';
import { tell } from './terminal.js';

/** The files in `commands/`, which the build lists. */
declare const commandNames: readonly string[];

/** Obeys each leading `-C DIR`, as git does, and returns the arguments after them. */
function enterDirectories(commandLine: readonly string[]): string[] {
  const [first = '', ...rest] = commandLine;
  if (!first.startsWith('-C')) return [...commandLine];
  const directory = first.slice(2) || rest.shift();
  if (directory === undefined) throw new InputError('-C needs a folder');
  try {
    if (directory !== '') process.chdir(directory);
  } catch (error) {
    const cause = errorCode(error) === 'EACCES' ? 'permission denied' : 'no such folder';
    throw new InputError(`cannot change to '${directory}': ${cause}`);
  }
  return enterDirectories(rest);
}

function createProgram(): Command {
  const { description, version } = manifest();
  const program = new Command('gnit')
    .description(description)
    .version(version, '--version')
    .option('-C <folder>', 'run as if started in this folder')
    .enablePositionalOptions()
    .configureOutput({
      outputError: (text) =>
        tell(
          text
            .trim()
            .replace(/^error: /, '')
            .replaceAll('\n', ' '),
        ),
    })
    .exitOverride();
  addExamples(program, 'gnit review origin/master..', 'gnit -C ../gcc check 0001-fix.patch');
  return program;
}

async function main(commandLine: readonly string[]): Promise<void> {
  const rest = enterDirectories(commandLine);
  const chosen = commandNames.find((name) => name === rest[0]);
  const program = createProgram();
  for (const name of chosen === undefined ? commandNames : [chosen]) {
    const module = (await import(`./commands/${name}.ts`)) as CommandModule;
    module.define(program.command(name));
  }
  // Among gcc's flags, `-CC` names no folder.
  const takesFolder = chosen !== undefined && rest[1] === '-C';
  const words = takesFolder ? [chosen, ...enterDirectories(rest.slice(1))] : rest;
  await program.parseAsync(words, { from: 'user' });
}

function report(error: unknown): number {
  if (error instanceof CommanderError) {
    return error.exitCode === 0 ? ExitStatus.clean : ExitStatus.failed;
  }
  const hint = 'set GNIT_DEBUG=1 for a stack trace';
  tell(
    isExpected(error) ? errorMessage(error) : `internal error: ${errorMessage(error)} (${hint})`,
  );
  if (process.env.GNIT_DEBUG && error instanceof Error) process.stderr.write(`${error.stack}\n`);
  return ExitStatus.failed;
}

// A reader that has seen enough (`gnit review | head`) is no failure.
process.stdout.on('error', (error) => {
  if (errorCode(error) !== 'EPIPE') process.exit(report(error));
});
process.on('uncaughtException', (error) => process.exit(report(error)));

export const finished = main(process.argv.slice(2)).catch((error: unknown) => {
  process.exitCode = report(error);
});
