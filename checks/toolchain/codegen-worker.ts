// What runs on the threads of `Workers`. Each export is one kind of task.
import { isAbsolute } from 'node:path';
import type { CompileResult } from '../../codegen-core/compilation.js';
import { compile } from '../../codegen-core/compile.js';
import type {
  Ending,
  SimulationRequest,
  VectorOptions,
} from '../../codegen-core/simulator/simulation.js';
import type { Action, Executed } from './job.js';
import { isUnderRoots } from './paths.js';
import { readFileIfPresent, readRuntimeFile } from './runtime-files.js';
import type { Sources } from './sources.js';
import type { Unit } from './toolchain.js';

export interface CompileTask extends Unit {
  readonly sources: Sources;
  readonly includeRoots: readonly string[];
}

export interface CompileAnswer extends CompileResult {
  /** The files under the include roots that it looked for, found or not. */
  readonly reads: readonly string[];
}

export function compileUnit({ file, flags, sources, includeRoots }: CompileTask): CompileAnswer {
  const reads: string[] = [];
  const readFile = (path: string): Uint8Array | undefined => {
    if (!isAbsolute(path)) return sources.get(path);
    if (!isUnderRoots(includeRoots, path)) return undefined;
    reads.push(path);
    return readFileIfPresent(path);
  };
  return { ...compile({ file, flags, host: { readFile, readRuntimeFile } }), reads };
}

export interface SimulationTask extends Pick<
  SimulationRequest,
  'units' | 'environment' | 'limits' | keyof VectorOptions
> {
  readonly action: Action;
}

export interface SimulationAnswer {
  /** Absent where all that was asked for is to assemble or to link, and that went well. */
  readonly ending?: Ending;
  readonly output: string;
  readonly sanitizerLog?: string;
  readonly executed: Executed;
}

export async function simulateProgram(task: SimulationTask): Promise<SimulationAnswer> {
  const simulator = await import('../../codegen-core/simulator/simulate.js');
  if (task.action === 'run') {
    const result = simulator.simulate({ ...task, arguments: ['test'] });
    const { ending, sanitizerLog, functions } = result;
    const output = Buffer.from(result.output).toString();
    return { ending, output, sanitizerLog, executed: Object.fromEntries(functions) };
  }
  const ending =
    task.action === 'link'
      ? simulator.checkLink(task.units)
      : simulator.checkAssembly(task.units[0]);
  return { ending, output: '', executed: {} };
}
