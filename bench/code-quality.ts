// Our code and compile time beside the cross gcc's, over real programs.
//   npx tsx bench/code-quality.ts PROGRAM... [--flags="-O2"] [--functions=N] [--cache=FOLDER]
// A PROGRAM is a folder of C files, with optional files `flags`, `arguments` and `input`. Both
// results run in the simulator, and their outputs must agree.
// Instructions are those of the machine: a pseudo-instruction counts for all that it stands for.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { tuneEngineForCompiler } from '../checks/toolchain/engine.js';
import { readFileIfPresent } from '../checks/toolchain/runtime-files.js';
import { simulate } from '../codegen-core/simulator/simulate.js';
import { DEFAULT_TRIPLE, gccAssembly, ourAssembly } from '../fixtures/support/cross.js';
import { cached } from './cache.js';

const { values: options, positionals: programs } = parseArgs({
  allowPositionals: true,
  options: {
    flags: { type: 'string', default: '-O2' },
    functions: { type: 'string', default: '0' },
    cache: { type: 'string' },
  },
});

interface Measures {
  readonly executed: number;
  readonly static: number;
  readonly seconds: number;
}

interface Build extends Measures {
  readonly output: string;
  readonly functions: readonly (readonly [string, number])[];
}

function wordsIn(program: string, name: string): string[] {
  return (
    Buffer.from(readFileIfPresent(join(program, name)) ?? [])
      .toString()
      .match(/\S+/g) ?? []
  );
}

/** Of all threads of this process, and of the children that have ended: proc(5), fields 14 to 17. */
function processorSeconds(): number {
  const ticks = readFileSync('/proc/self/stat', 'latin1')
    .replace(/.*\) /, '')
    .split(' ')
    .slice(11, 15);
  return ticks.reduce((sum, count) => sum + Number(count), 0) / 100;
}

function countInstructions(assembly: string): number {
  const folder = mkdtempSync(join(tmpdir(), 'gnit-bench-'));
  const object = join(folder, 'unit.o');
  const assembler = spawnSync(`${DEFAULT_TRIPLE}-as`, ['-o', object], { input: assembly });
  // With all the local labels, objdump takes minutes over a large file.
  spawnSync(`${DEFAULT_TRIPLE}-objcopy`, ['--strip-all', object]);
  const listing = spawnSync(`${DEFAULT_TRIPLE}-objdump`, ['-d', object], {
    encoding: 'latin1',
    maxBuffer: 2 ** 30,
  });
  rmSync(folder, { recursive: true });
  if (assembler.status !== 0) throw new Error(String(assembler.error ?? assembler.stderr));
  return listing.stdout.match(/^ +[\da-f]+:\t/gm)?.length ?? 0;
}

function build(program: string, translate: (file: string, flags: string[]) => string): Build {
  const flags = ['-w', ...options.flags.split(' '), ...wordsIn(program, 'flags')];
  const names = readdirSync(program).filter((name) => name.endsWith('.c'));
  const start = processorSeconds();
  const units = names.map((name) => ({ name, text: translate(join(program, name), flags) }));
  const seconds = processorSeconds() - start;
  const { ending, output, instructions, functions } = simulate({
    units,
    arguments: ['program', ...wordsIn(program, 'arguments')],
    input: readFileIfPresent(join(program, 'input')),
  });
  if (ending.kind !== 'exit') throw new Error(`${program}: ${ending.message}`);
  return {
    executed: instructions,
    static: units.reduce((sum, { text }) => sum + countInstructions(text), 0),
    seconds,
    output: `${Buffer.from(output).toString()}${ending.message}`,
    functions: [...functions],
  };
}

function printFunctions(ours: Build, theirs: Build): void {
  const others = new Map<string, number>();
  for (const [name, count] of theirs.functions) {
    // gcc names its specialized copies `f.part.0` and the like.
    const [original] = name.split('.');
    others.set(original, (others.get(original) ?? 0) + count);
  }
  const busiest = ours.functions.toSorted(([, left], [, right]) => right - left);
  for (const [name, count] of busiest.slice(0, Number(options.functions))) {
    process.stdout.write(`    ${name}: ${count} against ${others.get(name) ?? 'none'}\n`);
  }
}

tuneEngineForCompiler();
const MEASURES = ['executed', 'static', 'seconds'] as const;
const ratios = programs.map((program) => {
  const ours = build(program, (file, flags) => ourAssembly({ file }, flags));
  const theirs = cached(options.cache, [program, options.flags], () =>
    build(program, (file, flags) => gccAssembly({ file }, flags)),
  );
  if (ours.output !== theirs.output) throw new Error(`${program}: the outputs differ`);
  const row = MEASURES.map((measure) => ours[measure] / theirs[measure]);
  const cells = MEASURES.map((measure, index) => {
    const amount = ours[measure].toFixed(measure === 'seconds' ? 2 : 0);
    return `${measure} ${amount.padStart(9)} (${row[index].toFixed(3)})`;
  });
  process.stdout.write(`${basename(program).padEnd(12)}${cells.join('  ')}\n`);
  printFunctions(ours, theirs);
  return row;
});
const means = MEASURES.map((measure, index) => {
  const product = ratios.reduce((total, row) => total * row[index], 1);
  return `${measure} ${(product ** (1 / ratios.length)).toFixed(3)}`;
});
process.stdout.write(`geometric mean, as a share of gcc's: ${means.join(', ')}\n`);
