import { pathToFileURL } from 'node:url';
import { Tinypool } from 'tinypool';
import { type CompileResult, formatDiagnostic } from '../../codegen-core/compilation.js';
import { errorMessage } from '../errors.js';
import { installedPath } from '../installation.js';
import type { Tree } from '../patch/tree.js';
import { unitLanguage } from './languages.js';
import { failed, type Sources, withSources } from './sources.js';
import type { Compilation, Toolchain, ToolchainOptions, Unit } from './toolchain.js';
import { compileSeconds } from './toolchain.js';

/** What `compile-worker.ts` is sent. */
export interface CompileJob extends Unit {
  readonly sources: Sources;
  readonly includeRoots: readonly string[];
}

const failureKinds = {
  error: 'rejected',
  'missing-file': 'missing-file',
  sorry: 'unsupported',
  crash: 'crashed',
} as const;

/** gnit's own compiler, on worker threads: they use all cores, and a runaway can be stopped. */
export class EmbeddedToolchain implements Toolchain {
  readonly name = 'embedded';
  readonly command = ['gnit', 'cc'];
  private pool?: Tinypool;

  constructor(private readonly options: ToolchainOptions) {}

  target(): Promise<string> {
    return Promise.resolve('riscv64-linux-gnu');
  }

  async compile(tree: Tree, unit: Unit): Promise<Compilation> {
    if (unitLanguage(unit.file) === 'C++') {
      return failed('unsupported', 'the embedded backend does not compile C++');
    }
    const { limit, includes, includeRoots } = this.options;
    return limit(() =>
      withSources(includes, tree, unit, (sources) => this.run({ ...unit, sources, includeRoots })),
    );
  }

  async close(): Promise<void> {
    await this.pool?.destroy();
  }

  private async run(job: CompileJob): Promise<Compilation> {
    this.pool ??= new Tinypool({
      filename: pathToFileURL(installedPath('dist/workers/compile-worker.js')).href,
      minThreads: this.options.limit.concurrency,
      maxThreads: this.options.limit.concurrency,
      resourceLimits: { maxOldGenerationSizeMb: 4096, stackSizeMb: 16 },
    });
    const signal = AbortSignal.timeout(compileSeconds * 1000);
    try {
      return interpret((await this.pool.run(job, { signal })) as CompileResult);
    } catch (error) {
      const cause = signal.aborted ? `after ${compileSeconds} seconds` : errorMessage(error);
      return failed('crashed', `the embedded backend was stopped: ${cause}`);
    }
  }
}

function interpret({ status, output, diagnostics }: CompileResult): Compilation {
  const text = diagnostics.map((diagnostic) => `${formatDiagnostic(diagnostic)}\n`).join('');
  if (status === 'ok') return { output, diagnostics: text };
  const severity = status === 'sorry' ? 'sorry' : 'error';
  const cause = diagnostics.find((diagnostic) => diagnostic.severity === severity);
  return failed(failureKinds[status], cause ? formatDiagnostic(cause) : status, text);
}
