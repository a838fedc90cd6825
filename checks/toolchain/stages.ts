import type { AssemblyUnit } from '../../codegen-core/simulator/simulation.js';
import { type Job, type JobResult, outputName } from './job.js';

export type Outcome = Pick<JobResult, 'failure' | 'execution'>;

/** Compiles each of a job's files alone, and leaves the rest to `finish`. */
export async function performInStages(
  job: Job,
  compile: (job: Job) => Promise<JobResult>,
  finish: (units: readonly AssemblyUnit[]) => Promise<Outcome>,
): Promise<JobResult> {
  const steps = await Promise.all(
    job.files.map((file) => compile({ ...job, action: 'compile', files: [file], libraries: [] })),
  );
  const diagnostics = steps.map((step) => step.diagnostics).join('');
  const outputs = Object.fromEntries(steps.flatMap((step) => Object.entries(step.outputs)));
  const failed = steps.find((step) => step.failure);
  if (failed) return { diagnostics, outputs, failure: failed.failure };
  const units = job.files.map((file, index) => {
    const name = outputName(file, 'compile');
    return { name, text: steps[index].outputs[name] ?? '' };
  });
  const { failure, execution } = await finish([...units, ...(job.libraries ?? [])]);
  if (failure) return { diagnostics: `${diagnostics}${failure.reason}\n`, outputs, failure };
  const product = outputName(job.files[0], job.action);
  return { diagnostics, outputs: { ...outputs, [product]: '' }, execution };
}
