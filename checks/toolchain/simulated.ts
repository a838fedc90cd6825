import {
  type AssemblyUnit,
  defaultLimits,
  type Ending,
} from '../../codegen-core/simulator/simulation.js';
import { type Computed, digest } from './cache.js';
import type { SimulationAnswer, SimulationTask } from './codegen-worker.js';
import type { Execution, Job, JobResult } from './job.js';
import { type Outcome, performInStages } from './stages.js';
import type { ToolchainOptions } from './toolchain.js';
import { WorkerStopped } from './workers.js';

/** A time limit becomes a count, so that a verdict does not depend on the machine or its load. */
const instructionsPerSecond = 500_000_000;
const watchdogSeconds = 900;

function simulate(task: SimulationTask, options: ToolchainOptions): Promise<SimulationAnswer> {
  const { cache, limit, workers } = options;
  const compute = async (): Promise<Computed<SimulationAnswer>> => {
    try {
      const value = await workers.run('simulateProgram', task, watchdogSeconds);
      return { value, isRepeatable: true };
    } catch (error) {
      if (!(error instanceof WorkerStopped)) throw error;
      const ending = { kind: 'unsupported', message: `the simulator ${error.message}` } as const;
      return { value: { ending, output: '', executed: {} }, isRepeatable: false };
    }
  };
  return cache.obtain(digest([workers.identity(), JSON.stringify(task)]), () => limit(compute));
}

function statusOf(ending: Ending): Execution['status'] {
  if (ending.kind === 'unsupported') return 'not-run';
  return ending.kind === 'exit' && ending.status === 0 ? 'passed' : 'failed';
}

async function finish(
  job: Job,
  units: readonly AssemblyUnit[],
  options: ToolchainOptions,
): Promise<Outcome> {
  const { action, seconds, programEnvironment: environment } = job;
  const instructions = Math.min(seconds * instructionsPerSecond, defaultLimits.instructions);
  const task = { ...options.vectors, action, units, environment, limits: { instructions } };
  const { ending, ...evidence } = await simulate(task, options);
  if (!ending) return {};
  if (action === 'run' && ending.kind !== 'rejected') {
    return { execution: { status: statusOf(ending), reason: ending.message, ...evidence } };
  }
  const kind = ending.kind === 'rejected' ? 'rejected' : 'unsupported';
  return { failure: { kind, reason: ending.message } };
}

/** Assembles, links or runs, with the simulator in the place of binutils and a machine. */
export function performInSimulator(
  job: Job,
  compile: (job: Job) => Promise<JobResult>,
  options: ToolchainOptions,
): Promise<JobResult> {
  return performInStages(job, compile, (units) => finish(job, units, options));
}
