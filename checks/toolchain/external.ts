import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Tree } from '../patch/tree.js';
import type { Computed } from './cache.js';
import { readVerdict, type Verdict } from './external-messages.js';
import { compilerEnvironment, type CompilerFacts, probeCompiler } from './external-probe.js';
import { joinWords } from './flags.js';
import {
  type Execution,
  type Job,
  type JobResult,
  needsAssembler,
  outputName,
  unsupportedJob,
} from './job.js';
import { unitLanguage } from './languages.js';
import type { ProcessResult } from './process.js';
import { remarkFlags, separateRemarks } from './remarks.js';
import { chooseRunner, isSimulated, runProgram } from './runner.js';
import { refuseFlags } from './safe-flags.js';
import { writeFiles } from './scratch.js';
import { performInSimulator } from './simulated.js';
import { failed, isRepeatable, keyOf, readSources, type Sources } from './sources.js';
import type { Compilation, Toolchain, ToolchainOptions, Unit } from './toolchain.js';
import { compileSeconds } from './toolchain.js';

// One line a message, with no source quoted: `#line` can make a compiler quote any file.
const plainOutput = {
  gcc: ['-fno-diagnostics-show-caret', '-fdiagnostics-color=never', '-fno-verbose-asm'],
  clang: ['-fno-caret-diagnostics', '-fno-color-diagnostics', '-fno-verbose-asm'],
  gnit: [],
} as const;

const stageFlags = { preprocess: ['-E'], compile: ['-S'], assemble: ['-c'], link: [], run: [] };

function asOperand(file: string): string {
  return /^[-@]/.test(file) ? `./${file}` : file;
}

function readOutputs(folder: string, inputs: ReadonlySet<string>): Record<string, string> {
  const files = readdirSync(folder, { withFileTypes: true }).filter(
    (entry) => entry.isFile() && !inputs.has(entry.name),
  );
  return Object.fromEntries(
    files.map(({ name }) => [
      name,
      /\.(o|exe)$/.test(name) ? '' : readFileSync(join(folder, name), 'utf8'),
    ]),
  );
}

/** A gcc or clang on this machine, cross compilers included, or another build of `gnit cc`. */
export class ExternalToolchain implements Toolchain {
  readonly name: string;
  readonly runner?: string;
  private readonly runnerCommand?: readonly string[];

  private constructor(
    readonly command: readonly string[],
    private readonly facts: CompilerFacts,
    private readonly options: ToolchainOptions,
  ) {
    this.name = options.scratch.withoutRoot(joinWords(command));
    this.runnerCommand = chooseRunner(facts.target, options);
    this.runner = this.runnerCommand && joinWords(this.runnerCommand);
  }

  /** Throws `InputError` unless the command runs and is such a compiler. */
  static async open(command: readonly string[], options: ToolchainOptions): Promise<Toolchain> {
    return new ExternalToolchain(command, await probeCompiler(command), options);
  }

  target(): Promise<string> {
    return Promise.resolve(this.facts.target);
  }

  async compile(tree: Tree, { file, flags }: Unit): Promise<Compilation> {
    const { limit, includes, includeRoots, scratch } = this.options;
    const refusal = refuseFlags(flags, includeRoots);
    if (refusal) return failed('unsupported', refusal);
    const sources = await readSources(includes, tree, [{ file, flags }]);
    if (typeof sources === 'string') return failed('missing-file', sources);
    const unit = { file, flags: [...flags, ...remarkFlags[this.facts.family]] };
    return this.cached(unit, sources, () =>
      limit(() => this.translate(unit, scratch.stage(tree, sources))),
    );
  }

  async perform(tree: Tree, job: Job): Promise<JobResult> {
    const { includeRoots, trusted } = this.options;
    const refusal = refuseFlags(job.flags, includeRoots, trusted);
    if (refusal) return unsupportedJob(refusal);
    if (!trusted && Object.keys(job.compilerEnvironment ?? {}).length > 0) {
      return unsupportedJob("a patch does not set an external compiler's environment");
    }
    if (this.facts.family === 'gnit' && needsAssembler(job.action)) {
      const { target } = this.facts;
      if (isSimulated(target)) return this.simulate(tree, job);
      return unsupportedJob(`gnit cc has no assembler for ${target}`);
    }
    if (job.action !== 'run' || this.runner !== 'simulator') return this.drive(tree, job);
    const simulated = await this.simulate(tree, job);
    if (!simulated.failure) return simulated;
    // Only the real linker can tell a fault of the test from a lack of the simulator.
    const linked = await this.drive(tree, { ...job, action: 'link' });
    if (linked.failure) return linked;
    const reason = `it links, but not in the simulator (${simulated.failure.reason})`;
    return { ...linked, execution: { status: 'not-run', reason, output: '' } };
  }

  private simulate(tree: Tree, job: Job): Promise<JobResult> {
    return performInSimulator(job, (step) => this.drive(tree, step), this.options);
  }

  /** One call of the compiler's driver, in a folder of its own. */
  private async drive(tree: Tree, job: Job): Promise<JobResult> {
    const { limit, includes, scratch } = this.options;
    const units = job.files.map((file) => ({ file, flags: job.flags }));
    const sources = await readSources(includes, tree, units);
    if (typeof sources === 'string') return unsupportedJob(sources);
    const build = (): Promise<Computed<JobResult>> =>
      limit(() => scratch.inPrivateFolder(sources, (folder) => this.build(job, sources, folder)));
    // Later stages depend on binutils, libraries and the machine, which no key covers.
    return needsAssembler(job.action) ? (await build()).value : this.cached(job, sources, build);
  }

  private async cached<T>(
    request: Unit | Job,
    sources: Sources,
    compute: () => Promise<Computed<T>>,
  ): Promise<T> {
    // `-march=native` means something else on each machine that shares the cache.
    if (request.flags.some((flag) => flag.endsWith('=native'))) return (await compute()).value;
    const key = keyOf(this.facts.identity, [request, this.options.includeRoots], sources);
    return this.options.cache.obtain(key, compute);
  }

  private invoke(words: readonly string[], cwd: string, job?: Job): Promise<ProcessResult> {
    const env = { ...compilerEnvironment(), ...job?.compilerEnvironment, TMPDIR: cwd };
    const seconds = job?.seconds ?? compileSeconds;
    return this.options.scratch.run([...this.command, '-H', ...words], { cwd, env, seconds });
  }

  private judge(result: ProcessResult, cwd: string): Verdict {
    const { systemFolders } = this.facts;
    // clang lists its sanitizers' files of exemptions as if they were headers.
    const shared = systemFolders.map((folder) =>
      folder.replace(/(?<=\/clang\/[\d.]+\/)include$/, 'share'),
    );
    const roots = [...systemFolders, ...shared, ...this.options.includeRoots, cwd];
    return readVerdict(this.name, result, roots);
  }

  private async translate({ file, flags }: Unit, folder: string): Promise<Computed<Compilation>> {
    const stage = flags.includes('-E') ? [] : ['-S'];
    const words = [
      ...flags,
      ...plainOutput[this.facts.family],
      ...stage,
      '-o',
      '-',
      asOperand(file),
    ];
    const result = await this.invoke(words, folder);
    // A remark quotes statements, in whose strings anything may look like an error.
    const { remarks, rest: stderr } = separateRemarks(this.facts.family, result.stderr);
    const { diagnostics, failure, systemHeaders } = this.judge({ ...result, stderr }, folder);
    const value = failure
      ? failed(failure.kind, failure.reason, diagnostics)
      : { output: result.stdout, diagnostics, remarks };
    return { value, isRepeatable: isRepeatable(value), reads: systemHeaders };
  }

  private async build(job: Job, sources: Sources, folder: string): Promise<Computed<JobResult>> {
    const libraries = new Map(
      job.libraries?.map(({ text }, index) => [`library-${index}.s`, text]),
    );
    writeFiles(folder, libraries);
    const program = outputName(job.files[0], job.action);
    const words = [
      ...this.jobWords(job, [...job.files, ...libraries.keys()]),
      '-o',
      asOperand(program),
    ];
    const result = await this.invoke(words, folder, job);
    const verdict = this.judge(result, folder);
    const { diagnostics, failure, systemHeaders } = verdict;
    if (failure && verdict.isWithheld)
      return { value: unsupportedJob(failure.reason), isRepeatable: false };
    const outputs = readOutputs(folder, new Set([...sources.keys(), ...libraries.keys()]));
    const execution =
      job.action === 'run' && !failure ? await this.execute(job, folder, program) : undefined;
    // A test may well expect what gcc says about a flag. gnit's "sorry" judges nothing.
    const isAnswer = failure?.kind === 'unsupported' && this.facts.family !== 'gnit';
    const refusal = isAnswer ? { ...failure, kind: 'rejected' as const } : failure;
    const value = {
      diagnostics: diagnostics + result.stdout,
      failure: refusal,
      outputs,
      execution,
    };
    return { value, isRepeatable: isRepeatable(value), reads: systemHeaders };
  }

  /** In DejaGnu's order, in which a test's own flags win and its libraries follow its sources. */
  private jobWords({ action, flags }: Job, files: readonly string[]): string[] {
    const { family, version } = this.facts;
    const isRecent = family === 'gcc' && Number(/version (\d+)/.exec(version)?.[1]) >= 11;
    const plain = isRecent ? ['-fdiagnostics-plain-output'] : plainOutput[family];
    const runtime = files.some((file) => unitLanguage(file) === 'C++')
      ? ['-lstdc++', '-lm']
      : ['-lm'];
    const stage: readonly string[] = stageFlags[action];
    return [...files.map(asOperand), ...plain, ...flags, ...(stage.length > 0 ? stage : runtime)];
  }

  private async execute(job: Job, folder: string, program: string): Promise<Execution> {
    if (this.runnerCommand) {
      return runProgram(this.runnerCommand, folder, program, job, this.options.scratch);
    }
    const reason = `nothing may run ${this.facts.target} programs without --runner`;
    return { status: 'not-run', reason, output: '' };
  }
}
