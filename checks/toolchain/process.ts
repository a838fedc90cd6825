import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { errorCode } from '../errors.js';

export interface ProcessOptions {
  readonly cwd?: string;
  readonly env?: NodeJS.ProcessEnv;
  readonly seconds: number;
  /** Puts standard error into `stdout` too, in the order of arrival. */
  readonly mergesOutput?: boolean;
}

export interface ProcessResult {
  /** Null where a signal or a limit ended the process. */
  readonly status: number | null;
  readonly stdout: string;
  readonly stderr: string;
  /** What ended the process, if it did not end by itself. */
  readonly stopped?: string;
}

const longestTimer = 2 ** 31 - 1;
const outputLimit = 256 * 1024 * 1024;

/**
 * gcc leaves a looping cc1 behind when it is killed. A process group would end both, but would
 * keep Ctrl-C from them. Only Linux lists a process's children; elsewhere this does nothing.
 */
function killDescendants(pid: number): void {
  try {
    const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').match(/\d+/g) ?? [];
    for (const child of children.map(Number)) {
      killDescendants(child);
      process.kill(child, 'SIGKILL');
    }
  } catch (error) {
    if (errorCode(error) === undefined) throw error;
  }
}

/** Runs a program from an argument array. Rejects only where it cannot be started. */
export function runProcess(
  [program, ...words]: readonly string[],
  { cwd, env, seconds, mergesOutput }: ProcessOptions,
): Promise<ProcessResult> {
  const child = spawn(program, words, { cwd, env, stdio: ['ignore', 'pipe', 'pipe'] });
  const chunks = { stdout: [] as Buffer[], stderr: [] as Buffer[] };
  let size = 0;
  let stopped: string | undefined;
  const stop = (reason: string): void => {
    stopped ??= reason;
    if (child.pid !== undefined) killDescendants(child.pid);
    child.kill('SIGKILL');
    // A descendant that is left holds the pipes open; closing them ends it at its next write.
    child.stdout.destroy();
    child.stderr.destroy();
  };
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
  return new Promise<ProcessResult>((resolve, reject) => {
    child.on('error', reject).on('close', (status, signal) => {
      resolve({
        status: stopped ? null : status,
        stdout: Buffer.concat(chunks.stdout).toString(),
        stderr: Buffer.concat(chunks.stderr).toString(),
        stopped: stopped ?? (signal ? `was ended by ${signal}` : undefined),
      });
    });
  }).finally(() => clearTimeout(timer));
}
