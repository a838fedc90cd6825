import type { AssemblyUnit } from '../../codegen-core/simulator/simulation.js';
import { memoryTree } from '../patch/memory-tree.js';
import { ExternalToolchain } from './external.js';
import { joinWords } from './flags.js';
import type { Job } from './job.js';
import type { Outcome } from './stages.js';
import type { Toolchain, ToolchainOptions } from './toolchain.js';

function linkingFlags(flags: readonly string[]): string[] {
  const kept = flags.filter((flag) => /^-(?:l|f(?:no-)?sanitize=|static-lib)/.test(flag));
  // A static program needs no word about where the target's libraries are, but a sanitizer's
  // runtime must find the functions that it replaces in a shared C library.
  return kept.some((flag) => flag.startsWith('-fsanitize=')) ? kept : ['-static', ...kept];
}

/** Finishes the embedded backend's programs for a machine that the simulator lacks. */
export class CrossTools {
  /** Absent unless the user names one, and then no other program is started either. */
  readonly runner?: string;
  private gcc?: Promise<Toolchain>;

  constructor(
    private readonly triple: string,
    private readonly options: ToolchainOptions,
  ) {
    const { runner } = options;
    this.runner = runner && runner[0] !== 'simulator' ? joinWords(runner) : undefined;
  }

  /** Throws `InputError` if there is a runner but no gcc for the target. */
  async finish(job: Job, units: readonly AssemblyUnit[]): Promise<Outcome> {
    if (this.runner === undefined) {
      const reason = `${this.triple} programs are linked and run only with --runner`;
      if (job.action !== 'run') return { failure: { kind: 'unsupported', reason } };
      return { execution: { status: 'not-run', reason, output: '' } };
    }
    this.gcc ??= ExternalToolchain.open([`${this.triple}-gcc`], this.options);
    const files = Object.fromEntries(units.map(({ text }, index) => [`unit-${index}.s`, text]));
    const { action, seconds, programEnvironment } = job;
    const flags = linkingFlags(job.flags);
    const linking = { action, files: Object.keys(files), flags, seconds, programEnvironment };
    return (await this.gcc).perform(memoryTree(files), linking);
  }
}
