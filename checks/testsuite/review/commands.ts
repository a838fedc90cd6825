import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../errors.js';
import type { Settings } from '../../settings/settings.js';
import type { Sides } from '../../sides.js';
import { stampOf } from '../../toolchain/cache.js';
import { joinWords, splitWords } from '../../toolchain/flags.js';
import { whyNotStarted } from '../../toolchain/process.js';
import type { Scratch } from '../../toolchain/scratch.js';
import { readSums } from '../sums/files.js';
import type { TestProblem } from '../sums/problems.js';
import type { Sum } from '../sums/result.js';
import type { TestRequest } from './request.js';

export type TestCommand = NonNullable<NonNullable<Settings['tests']>['commands']>[number];

/** What the commands of one side left. */
export interface CommandResults {
  readonly sum: Sum;
  readonly log: string;
  /** Why there is no sum. */
  readonly failure?: string;
}

const defaultSeconds = 60 * 60;

async function runCommand(
  { command, seconds = defaultSeconds }: TestCommand,
  cwd: string,
  env: NodeJS.ProcessEnv,
  scratch: Scratch,
): Promise<string> {
  try {
    const result = await scratch.run(splitWords(command), {
      cwd,
      env,
      seconds,
      mergesOutput: true,
    });
    const ending = result.stopped ?? `exited with status ${result.status}`;
    return `Executing on host: ${command}\n${result.stdout}'${command}' ${ending}\n`;
  } catch (error) {
    return `'${command}' did not start: ${whyNotStarted(error)}\n`;
  }
}

async function runSide(
  commands: readonly TestCommand[],
  side: keyof Sides<unknown>,
  folder: string,
  { checkouts, toolchains, options, scratch }: TestRequest,
): Promise<CommandResults> {
  options.onProgress?.({ task: `Running the test commands ${side} the patch` });
  rmSync(folder, { recursive: true, force: true });
  await scratch.copyTree(checkouts[side], folder);
  const tracked = [...(await checkouts[side].paths())]
    .filter((path) => /\.sum(\.[gx]z)?$/.test(path))
    .map((path) => ({ path: join(folder, path), stamp: stampOf(join(folder, path)) }));
  const env = { ...process.env, GNIT_CC: joinWords(toolchains[side].command) };
  let log = '';
  for (const command of commands) log += await runCommand(command, folder, env, scratch);
  // A sum that came with the tree, such as a baseline, is no result.
  for (const { path, stamp } of tracked) if (stampOf(path) === stamp) rmSync(path, { force: true });
  try {
    return { sum: await readSums([folder]), log };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const cause = error.message.replaceAll(`${folder}/`, '').replace(` under ${folder}`, '');
    return { sum: { runs: [] }, log, failure: `${cause}; ${log.trimEnd().split('\n').at(-1)}` };
  }
}

/** The sides take turns in one folder, so that paths in the names of results agree. */
export async function runCommands(
  commands: readonly TestCommand[],
  request: TestRequest,
): Promise<Sides<CommandResults>> {
  const nothing = { sum: { runs: [] }, log: '' };
  if (commands.length === 0) return { before: nothing, after: nothing };
  const folder = request.scratch.newFolder();
  const before = await runSide(commands, 'before', folder, request);
  return { before, after: await runSide(commands, 'after', folder, request) };
}

/** Commands that work on neither side must not pass for tests that passed. */
export function commandProblems(results: Sides<CommandResults>): TestProblem[] {
  return (['before', 'after'] as const).flatMap((side) => {
    const { failure } = results[side];
    const message = `the test commands left no results ${side} the patch: ${failure}`;
    return failure ? { kind: 'error', message, blocking: side === 'after' } : [];
  });
}
