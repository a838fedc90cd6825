// What the scripts that run folders of GCC's execution tests share.
import type { CompileResult } from '../codegen-core/compilation.js';
import { simulate } from '../codegen-core/simulator/simulate.js';
import type { VectorOptions } from '../codegen-core/simulator/simulation.js';
import { type RunOptions, runUnderQemu } from '../fixtures/support/cross.js';
import { cached } from './cache.js';

/** For `parseArgs`. */
export const machineOptions = {
  cache: { type: 'string' },
  vlen: { type: 'string' },
  'agnostic-ones': { type: 'boolean' },
  'halve-vl': { type: 'boolean' },
} as const;

interface Machine {
  /** `qemu`, `simulator`, `both` or `none`. */
  readonly run: string;
  readonly target?: string;
  readonly cache?: string;
  readonly vlen?: string;
  readonly 'agnostic-ones'?: boolean;
  readonly 'halve-vl'?: boolean;
}

/** Options under a selector are for other machines, but for `fpic`, which all of ours have. */
export function requestedOptions(text: string): string[] {
  const directive =
    /\{ dg-(?:additional-)?options\s+(?:\{ )?"([^"]*)"(?: \})?\s*(?:\{ target fpic \} )?\}/g;
  return [...text.matchAll(directive)].flatMap(([, words]) => words.split(' ').filter(Boolean));
}

function inSimulator(text: string, vectors: VectorOptions): string | undefined {
  const units = [{ name: 'test.s', text }];
  const { ending } = simulate({ ...vectors, units, arguments: ['test'] });
  if (ending.kind === 'exit' && ending.status === 0) return undefined;
  return ending.message.replace(/^test\.s:\d+: /, '');
}

function underQemu(text: string, options: RunOptions, cache?: string): string | undefined {
  const key = [JSON.stringify(options), text];
  return cached(cache, key, () => runUnderQemu([text], options)).failure;
}

/** Nothing for a test that compiles and then passes. */
export function causeOfFailure(result: CompileResult, machine: Machine): string | undefined {
  const { status, output, diagnostics } = result;
  if (status !== 'ok') {
    const cause = diagnostics.find(({ severity }) => severity === 'error' || severity === 'sorry');
    return `${status}: ${cause?.message.replace(/ on '.*?'/, '')}`;
  }
  if (machine.run === 'none') return undefined;
  const vectors = {
    vectorLength: machine.vlen === undefined ? undefined : Number(machine.vlen),
    agnosticOnes: machine['agnostic-ones'],
    halvesLength: machine['halve-vl'],
  };
  const failure =
    machine.run === 'simulator'
      ? inSimulator(output, vectors)
      : underQemu(output, { ...vectors, triple: machine.target }, machine.cache);
  if (failure) return `WRONG: ${failure}`;
  const disagreement = machine.run === 'both' ? inSimulator(output, vectors) : undefined;
  return disagreement && `only in the simulator: ${disagreement}`;
}

/** Tests by cause. One may be there several times. */
export class Tally {
  private readonly tests = new Map<string, string[]>();

  add(cause: string, name: string): void {
    this.tests.set(cause, [...(this.tests.get(cause) ?? []), name]);
  }

  get size(): number {
    return [...this.tests.values()].flat().length;
  }

  /** Whether the compiler is at fault, and does not merely lack something. */
  get showsBugs(): boolean {
    return [...this.tests.keys()].some((cause) => /^(WRONG|crash)/.test(cause));
  }

  /** The commonest cause first. */
  print(): void {
    const sorted = [...this.tests].sort(([, left], [, right]) => right.length - left.length);
    for (const [cause, names] of sorted) {
      const count = String(names.length).padStart(4);
      process.stdout.write(`${count} ${cause}\n       ${[...new Set(names)].join(' ')}\n`);
    }
  }
}

export function share(part: number, whole: number): string {
  return `${part} of ${whole} (${((100 * part) / (whole || 1)).toFixed(1)}%)`;
}
