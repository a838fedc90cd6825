import { type ChildProcess, spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { errorCode, errorMessage } from '../errors.js';

export interface ProcessOptions {
  readonly cwd?: string;
  readonly env?: NodeJS.ProcessEnv;
  readonly seconds: number;
  /** Puts standard error into `stdout` too, in the order of arrival. */
  readonly mergesOutput?: boolean;
  /** Asks the process and all that it started to end. */
  readonly signal?: AbortSignal;
}

export interface ProcessResult {
  /** Null where a signal or a limit ended the process. */
  readonly status: number | null;
  readonly stdout: string;
  readonly stderr: string;
  /** What ended the process, if it did not end by itself. */
  readonly stopped?: string;
}

type Ending = [status: number | null, signal: NodeJS.Signals | null];

const longestTimer = 2 ** 31 - 1;
const outputLimit = 256 * 1024 * 1024;

/** Only Linux lists a process's children. */
function childrenOf(pid: number): number[] {
  try {
    const list = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8');
    return (list.match(/\d+/g) ?? []).map(Number);
  } catch (error) {
    if (errorCode(error) === undefined) throw error;
    return [];
  }
}

/**
 * gcc leaves a looping cc1 behind when it is killed. A process group would end both, but would
 * keep Ctrl-C from them. Parents go first, or a shell would go on to its next command.
 */
function killWithDescendants(pid: number, signal: NodeJS.Signals): void {
  const children = childrenOf(pid);
  try {
    process.kill(pid, signal);
  } catch (error) {
    if (errorCode(error) === undefined) throw error;
  }
  for (const child of children) killWithDescendants(child, signal);
}

function kill(child: ChildProcess, signal: NodeJS.Signals): void {
  // The id of a process that has ended may be another's by now.
  const isRunning = child.exitCode === null && child.signalCode === null;
  if (isRunning && child.pid !== undefined) killWithDescendants(child.pid, signal);
  // A descendant that is left holds the pipes open; closing them ends it at its next write.
  child.stdout?.destroy();
  child.stderr?.destroy();
}

/** Runs a program from an argument array. Rejects only where it cannot start or is aborted. */
export async function runProcess(
  [program, ...words]: readonly string[],
  { cwd, env, seconds, mergesOutput, signal }: ProcessOptions,
): Promise<ProcessResult> {
  signal?.throwIfAborted();
  const child = spawn(program, words, { cwd, env, stdio: ['ignore', 'pipe', 'pipe'] });
  const chunks = { stdout: [] as Buffer[], stderr: [] as Buffer[] };
  let size = 0;
  let stopped: string | undefined;
  const stop = (reason: string): void => {
    stopped ??= reason;
    kill(child, 'SIGKILL');
  };
  // Unlike a program past its limit, this one may well listen, and have things to put away.
  const abort = (): void => kill(child, 'SIGTERM');
  signal?.addEventListener('abort', abort);
  const timer = setTimeout(
    () => stop(`ran longer than ${seconds} seconds`),
    Math.min(seconds * 1000, longestTimer),
  );
  for (const stream of ['stdout', 'stderr'] as const) {
    child[stream].on('data', (chunk: Buffer) => {
      chunks[mergesOutput ? 'stdout' : stream].push(chunk);
      size += chunk.length;
      if (size > outputLimit) stop('wrote more than 256 MiB');
    });
  }
  const [status, fatalSignal] = await new Promise<Ending>((resolve, reject) => {
    child.on('error', reject).on('close', (...ending) => resolve(ending));
  }).finally(() => {
    clearTimeout(timer);
    signal?.removeEventListener('abort', abort);
  });
  // Whatever an aborted program left is no result, and must not reach the cache.
  signal?.throwIfAborted();
  return {
    status: stopped ? null : status,
    stdout: Buffer.concat(chunks.stdout).toString(),
    stderr: Buffer.concat(chunks.stderr).toString(),
    stopped: stopped ?? (fatalSignal ? `was ended by ${fatalSignal}` : undefined),
  };
}

/** For an error that `runProcess` rejects with. */
export function whyNotStarted(error: unknown): string {
  return errorCode(error) === 'ENOENT' ? 'no such program' : errorMessage(error);
}
