// The instructions that ordinary loops execute as vector code, beside our scalar code and clang's.
//   npx tsx bench/vector-loops.ts [--clang=clang-22] [--count=1000] [--vlen=128] [--flags=MORE]
// All three run in the simulator on `count` elements, at most 1,024, and their results must agree.
// A loop that a compiler leaves scalar counts as it is.
import { execFileSync } from 'node:child_process';
import { parseArgs } from 'node:util';
import { installedPath } from '../checks/installation.js';
import { simulate } from '../codegen-core/simulator/simulate.js';
import { DEFAULT_TRIPLE, ourAssembly } from '../fixtures/support/cross.js';

const { values: options } = parseArgs({
  options: {
    clang: { type: 'string', default: 'clang-22' },
    count: { type: 'string', default: '1000' },
    vlen: { type: 'string', default: '128' },
    flags: { type: 'string', default: '' },
  },
});

const VECTOR_FLAGS = ['-O2', '-march=rv64gcv'];
const file = installedPath('fixtures/vectors/kernels.c');
const driver = ourAssembly({ file: installedPath('fixtures/vectors/run-kernels.c') }, ['-O2']);

interface Run {
  /** One for each kernel, which it names first. */
  readonly lines: readonly string[];
  readonly executed: ReadonlyMap<string, number>;
}

function run(kernels: string): Run {
  const { ending, output, functions } = simulate({
    units: [
      { name: 'kernels.s', text: kernels },
      { name: 'driver.s', text: driver },
    ],
    arguments: ['kernels', options.count],
    vectorLength: Number(options.vlen),
  });
  if (ending.kind !== 'exit') throw new Error(ending.message);
  return { lines: Buffer.from(output).toString().trimEnd().split('\n'), executed: functions };
}

function clangAssembly(): string {
  const words = [`--target=${DEFAULT_TRIPLE}`, ...VECTOR_FLAGS, '-S', '-o-', file];
  return execFileSync(options.clang, words, { encoding: 'utf8' });
}

function say(name: string, cells: readonly (string | number)[]): void {
  const row = cells.map((cell) => String(cell).padStart(15)).join('');
  process.stdout.write(`${name.padEnd(22)}${row}\n`);
}

function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

const runs = [
  ourAssembly({ file }, ['-O2']),
  ourAssembly({ file }, [...VECTOR_FLAGS, ...options.flags.split(' ').filter(Boolean)]),
  clangAssembly(),
].map(run);

say('', ['scalar', 'vector', 'clang', 'scalar/vector', 'vector/clang']);
const ratios = runs[0].lines.map((line, index) => {
  const [name] = line.split(' ');
  if (runs.some(({ lines }) => lines[index] !== line)) throw new Error(`${name}: results differ`);
  const [scalar, vector, clang] = runs.map(({ executed }) => executed.get(name)!);
  const row = [scalar / vector, vector / clang];
  say(name, [scalar, vector, clang, ...row.map((ratio) => ratio.toFixed(2))]);
  return row;
});
const means = [0, 1].map((column) => geometricMean(ratios.map((row) => row[column])).toFixed(2));
say(`geometric mean of ${ratios.length}`, ['', '', '', ...means]);
