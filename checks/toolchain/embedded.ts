import {
  type CompileResult,
  formatDiagnostic,
  formatRemark,
} from '../../codegen-core/compilation.js';
import { BackendError } from '../../codegen-core/ir/errors.js';
import { lookUpTarget } from '../../codegen-core/targets/lookup.js';
import { InputError } from '../errors.js';
import type { Tree } from '../patch/tree.js';
import type { Computed } from './cache.js';
import type { CompileTask } from './codegen-worker.js';
import { CrossTools } from './cross.js';
import { type Job, type JobResult, needsAssembler, outputName, unsupportedJob } from './job.js';
import { unitLanguage } from './languages.js';
import { remarkFlags, separateRemarks } from './remarks.js';
import { isSimulated } from './runner.js';
import { performInSimulator } from './simulated.js';
import { failed, isRepeatable, keyOf, readSources } from './sources.js';
import { performInStages } from './stages.js';
import type { Compilation, Toolchain, ToolchainOptions, Unit } from './toolchain.js';
import { compileSeconds } from './toolchain.js';
import { WorkerStopped } from './workers.js';

const failureKinds = {
  error: 'rejected',
  'missing-file': 'missing-file',
  sorry: 'unsupported',
  crash: 'crashed',
} as const;

function interpret({ status, output, diagnostics, remarks }: CompileResult): Compilation {
  const lines = [...diagnostics.map(formatDiagnostic), ...remarks.map(formatRemark)];
  const text = lines.map((line) => `${line}\n`).join('');
  if (status === 'ok') return { output, diagnostics: text, remarks: [] };
  const severity = status === 'sorry' ? 'sorry' : 'error';
  const cause = diagnostics.find((diagnostic) => diagnostic.severity === severity);
  return failed(failureKinds[status], cause ? formatDiagnostic(cause) : status, text);
}

/** Throws `InputError` for a target that the embedded backend lacks. */
export function tripleOf(target: string | undefined): string {
  try {
    return lookUpTarget({ triple: target, machineFlags: [] }).triple;
  } catch (error) {
    throw error instanceof BackendError ? new InputError(error.message) : error;
  }
}

/** gnit's own compiler. Its programs run in the simulator, if that has their machine. */
export class EmbeddedToolchain implements Toolchain {
  readonly name = 'embedded';
  readonly command: readonly string[];
  readonly runner?: string;
  readonly targetFlags: readonly string[];
  private readonly triple: string;
  private readonly cross?: CrossTools;

  constructor(
    private readonly options: ToolchainOptions,
    target?: string,
  ) {
    this.triple = tripleOf(target);
    this.targetFlags = target === undefined ? [] : [`--target=${target}`];
    this.command = ['gnit', 'cc', ...this.targetFlags];
    this.cross = isSimulated(this.triple) ? undefined : new CrossTools(this.triple, options);
    this.runner = this.cross ? this.cross.runner : 'simulator';
  }

  target(): Promise<string> {
    return Promise.resolve(this.triple);
  }

  async compile(tree: Tree, { file, flags }: Unit): Promise<Compilation> {
    const compilation = await this.build(tree, { file, flags: [...flags, ...remarkFlags.gnit] });
    const { remarks, rest } = separateRemarks('gnit', compilation.diagnostics);
    return { ...compilation, diagnostics: rest, remarks };
  }

  /** Remarks stay among the diagnostics. */
  private async build(tree: Tree, { file, flags }: Unit): Promise<Compilation> {
    if (unitLanguage(file) === 'C++') {
      return failed('unsupported', 'the embedded backend does not compile C++');
    }
    const { limit, includes, includeRoots, cache, workers } = this.options;
    const sources = await readSources(includes, tree, [{ file, flags }]);
    if (typeof sources === 'string') return failed('missing-file', sources);
    const request = { file, flags: [...this.targetFlags, ...flags], includeRoots };
    return cache.obtain(keyOf(workers.identity(), request, sources), () =>
      limit(() => this.translate({ ...request, sources })),
    );
  }

  async perform(tree: Tree, job: Job): Promise<JobResult> {
    const { action, files } = job;
    const { cross } = this;
    const compile = (step: Job): Promise<JobResult> => this.perform(tree, step);
    if (needsAssembler(action)) {
      if (cross) return performInStages(job, compile, (units) => cross.finish(job, units));
      const library = job.flags.find((flag) => /^-l(?![cm]$)/.test(flag));
      if (library && action !== 'assemble') {
        return unsupportedJob(`the simulator cannot link with ${library}`);
      }
      return performInSimulator(job, compile, this.options);
    }
    const flags = action === 'preprocess' ? [...job.flags, '-E'] : job.flags;
    const unit = { file: files[0], flags };
    const showsRemarks = flags.some((flag) => flag.startsWith('-fopt-info'));
    const { output, diagnostics, failure } = await (showsRemarks
      ? this.build(tree, unit)
      : this.compile(tree, unit));
    return {
      diagnostics,
      failure,
      outputs: failure ? {} : { [outputName(unit.file, action)]: output },
    };
  }

  private async translate(task: CompileTask): Promise<Computed<Compilation>> {
    try {
      const answer = await this.options.workers.run('compileUnit', task, compileSeconds);
      const value = interpret(answer);
      return { value, isRepeatable: isRepeatable(value), reads: answer.reads };
    } catch (error) {
      if (!(error instanceof WorkerStopped)) throw error;
      const value = failed('crashed', `the embedded backend ${error.message}`);
      return { value, isRepeatable: false };
    }
  }
}
