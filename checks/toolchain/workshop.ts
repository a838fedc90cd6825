import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import pLimit from 'p-limit';
import type { VectorOptions } from '../../codegen-core/simulator/simulation.js';
import { InputError } from '../errors.js';
import type { Sides } from '../sides.js';
import { BuildCache } from './cache.js';
import { EmbeddedToolchain } from './embedded.js';
import { ExternalToolchain } from './external.js';
import { splitWords } from './flags.js';
import { IncludeScanner } from './includes.js';
import { Scratch } from './scratch.js';
import type { Toolchain, ToolchainOptions } from './toolchain.js';
import { Workers } from './workers.js';

export interface WorkshopOptions {
  /** Where a compiler's relative path starts. */
  readonly cwd: string;
  readonly jobs?: number;
  readonly includeRoots: readonly string[];
  /** `simulator`, `native` or a command line. The embedded backend's RV64 programs ignore it. */
  readonly runner?: string;
  /** The simulator's vector unit. */
  readonly vectors?: VectorOptions;
  /** The sources are the user's own, not a patch's, and the user asked to run them. */
  readonly trusted?: boolean;
}

/** Opens the toolchains of one run, which share its cores, and closes them together. */
export class Workshop {
  readonly includes = new IncludeScanner();
  readonly scratch = new Scratch();
  private readonly shared: ToolchainOptions;

  constructor(private readonly options: WorkshopOptions) {
    const limit = pLimit(options.jobs ?? availableParallelism());
    this.shared = {
      limit,
      includes: this.includes,
      includeRoots: options.includeRoots,
      cache: BuildCache.fromEnvironment(process.env),
      workers: new Workers(limit.concurrency),
      scratch: this.scratch,
      runner: options.runner === undefined ? undefined : this.anchor(options.runner),
      vectors: options.vectors,
      trusted: options.trusted,
    };
  }

  /** The compiler that a command line names. `embedded` is gnit's own, for `target`. */
  async open(commandLine = 'embedded', target?: string): Promise<Toolchain> {
    if (commandLine === 'embedded') return new EmbeddedToolchain(this.shared, target);
    return ExternalToolchain.open(this.anchor(commandLine), this.shared);
  }

  /** One toolchain for both sides, unless their command lines differ. */
  async openSides(
    commandLines: Sides<string | undefined>,
    target?: string,
  ): Promise<Sides<Toolchain>> {
    const before = await this.open(commandLines.before, target);
    const same = commandLines.before === commandLines.after;
    return { before, after: same ? before : await this.open(commandLines.after, target) };
  }

  /** This machine's own gcc or clang, or with `triple` its gcc for that target, if it has one. */
  async openSystemCompiler(triple?: string): Promise<Toolchain | undefined> {
    for (const name of triple === undefined ? ['gcc', 'clang', 'cc'] : [`${triple}-gcc`]) {
      try {
        return await this.open(name);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }
    return undefined;
  }

  async close(): Promise<void> {
    const { workers, scratch, cache } = this.shared;
    await workers.close();
    await scratch.remove();
    cache.trim();
  }

  /** Compilers run in scratch folders, where a relative program or `-B` would name a patch's file. */
  private anchor(commandLine: string): string[] {
    const words = splitWords(commandLine);
    if (words.length === 0) throw new InputError('the command of a compiler or a runner is empty');
    const absolute = (path: string): string =>
      resolve(this.options.cwd, path) + (path.endsWith('/') ? '/' : '');
    return words.map((word, index) => {
      if (/^-B./.test(word)) return `-B${absolute(word.slice(2))}`;
      const isPath = !word.startsWith('-') && word.includes('/');
      return isPath || words[index - 1] === '-B' ? absolute(word) : word;
    });
  }
}
