import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import type { Tinypool } from 'tinypool';
import { errorMessage } from '../errors.js';
import { installedPath } from '../installation.js';
import { once } from '../remember.js';
import { digest } from './cache.js';
import type * as tasks from './codegen-worker.js';
import { tuneEngineForCompiler } from './engine.js';
import { runtimeFiles } from './runtime-files.js';

type Tasks = typeof tasks;

const workerFile = 'dist/workers/codegen-worker.js';

/** A task ran out of time or memory, and its thread was ended. */
export class WorkerStopped extends Error {
  override readonly name: string = 'WorkerStopped';
}

/** Threads for `codegen-core`: they use all cores, and a runaway can be stopped. */
export class Workers {
  /** Changes with any line of the compiler, the simulator or their runtime. */
  readonly identity = once(() =>
    digest([readFileSync(installedPath(workerFile)), ...runtimeFiles('.')]),
  );

  private pool?: Promise<Tinypool>;

  constructor(private readonly threads: number) {}

  async run<Name extends keyof Tasks>(
    name: Name,
    task: Parameters<Tasks[Name]>[0],
    seconds: number,
  ): Promise<Awaited<ReturnType<Tasks[Name]>>> {
    const pool = await (this.pool ??= this.start());
    const signal = AbortSignal.timeout(Math.ceil(seconds * 1000));
    try {
      return (await pool.run(task, { name, signal })) as Awaited<ReturnType<Tasks[Name]>>;
    } catch (error) {
      throw new WorkerStopped(
        signal.aborted ? `ran longer than ${seconds} seconds` : `stopped: ${errorMessage(error)}`,
      );
    }
  }

  async close(): Promise<void> {
    await (await this.pool)?.destroy();
  }

  /** On first use: a run that the cache answers starts no thread. */
  private async start(): Promise<Tinypool> {
    const { Tinypool } = await import('tinypool');
    tuneEngineForCompiler();
    return new Tinypool({
      filename: pathToFileURL(installedPath(workerFile)).href,
      minThreads: 1,
      maxThreads: this.threads,
      idleTimeout: 60_000,
      resourceLimits: {
        maxOldGenerationSizeMb: 4096,
        maxYoungGenerationSizeMb: 96,
        stackSizeMb: 16,
      },
    });
  }
}
