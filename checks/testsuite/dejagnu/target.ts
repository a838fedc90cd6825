import { memoryTree } from '../../patch/memory-tree.js';
import { remember } from '../../remember.js';
import type { Action, JobResult } from '../../toolchain/job.js';
import type { Toolchain } from '../../toolchain/toolchain.js';
import { Undecidable } from '../tcl/errors.js';
import { matchesGlob, parseList } from '../tcl/values.js';

/** A small program whose fate tells what a target can do. */
export interface Probe {
  readonly action: Action;
  readonly code: string;
  readonly flags?: string;
}

/** A probe names its language in a comment. */
const probeLanguages = { '/* Assembly': '.S', '// C++': '.cc' };
const probeSeconds = 60;

/** Selectors expect the vendor that Debian's and the embedded compiler's triples leave out. */
function canonicalTriplet(triple: string): string {
  const [cpu, ...rest] = triple.split('-');
  if (rest[0] !== 'linux' && rest.length > 1) return triple;
  return [cpu, /^(x86_64|i\d86)$/.test(cpu) ? 'pc' : 'unknown', ...rest].join('-');
}

/** The compiler under test, with the flags of its variation. */
export class Target {
  private readonly probes = new Map<string, Promise<JobResult>>();

  private constructor(
    readonly toolchain: Toolchain,
    readonly triplet: string,
    readonly flags: readonly string[],
  ) {}

  static async open(toolchain: Toolchain, flags: readonly string[] = []): Promise<Target> {
    return new Target(toolchain, canonicalTriplet(await toolchain.target()), flags);
  }

  /** DejaGnu's name for the board and its flags. */
  get variation(): string {
    return ['unix', ...(this.toolchain.targetFlags ?? []), ...this.flags].join('/');
  }

  matches(pattern: string): boolean {
    return matchesGlob(pattern, this.triplet);
  }

  build({ action, code, flags = '' }: Probe): Promise<JobResult> {
    return remember(this.probes, [action, flags, code].join('\0'), () => {
      const language = Object.entries(probeLanguages).find(([mark]) => code.includes(mark));
      const file = `probe${language?.[1] ?? '.c'}`;
      return this.toolchain.perform(memoryTree({ [file]: `${code}\n` }), {
        action,
        files: [file],
        flags: [...this.flags, ...parseList(flags)],
        seconds: probeSeconds,
      });
    });
  }

  /** Whether the probe builds without a message and, if it is to run, exits with 0. */
  async accepts(probe: Probe): Promise<boolean> {
    const { diagnostics, failure, execution } = await this.build(probe);
    // Without a message, it was gnit that declined, and the compiler was never asked.
    if (failure && diagnostics === '') throw new Undecidable(failure.reason);
    if (execution?.status === 'not-run') throw new Undecidable(execution.reason);
    return diagnostics === '' && execution?.status !== 'failed';
  }
}
