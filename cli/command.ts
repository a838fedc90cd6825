import type { Command } from 'commander';

/** Each file in `commands/` is one command, named after the file, and exports this. */
export interface CommandModule {
  /** Declares the summary, arguments, options, a `--help` example and the action. */
  readonly define: (command: Command) => void;
}

export const ExitStatus = {
  /** Nothing blocks. */
  clean: 0,
  /** An error finding, a test regression or a broken expectation. */
  blocked: 1,
  /** gnit could not do the job. */
  failed: 2,
} as const;

/** Makes a commander action of a function that returns the exit status. */
export function action<Arguments extends unknown[]>(
  run: (...values: Arguments) => Promise<number> | number,
): (...values: Arguments) => Promise<void> {
  return async (...values) => {
    process.exitCode = await run(...values);
  };
}

export function addExamples(command: Command, ...examples: string[]): void {
  const heading = examples.length === 1 ? 'Example' : 'Examples';
  command.addHelpText('after', `\n${heading}:\n${examples.map((line) => `  ${line}`).join('\n')}`);
}
