// Usage: npx tsx bench/simulator-agreement.ts FOLDER [--flags=-O2] [--cache=FOLDER]
// Runs riscv64 gcc's assembly for each C file of a folder, such as gcc.c-torture/execute, under
// qemu and in the simulator, and lists where the verdicts differ. Directives are ignored.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { simulate } from '../codegen-core/simulator/simulate.js';
import { gccAssembly, runUnderQemu } from '../fixtures/support/cross.js';
import { cached } from './cache.js';

interface Reference {
  /** Absent where gcc rejects the file. */
  readonly text?: string;
  readonly failure?: string;
}

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { flags: { type: 'string', default: '-O2' }, cache: { type: 'string' } },
});

function askReference(file: string): Reference {
  let text: string;
  try {
    text = gccAssembly({ file }, ['-w', ...options.flags.split(' ')]);
  } catch {
    return {};
  }
  return { text, failure: runUnderQemu([text]).failure };
}

const [folder] = positionals;
const counts = { built: 0, agreeing: 0, failing: 0, falsePasses: 0 };
const times: number[] = [];
for (const name of readdirSync(folder).filter((name) => name.endsWith('.c'))) {
  const file = join(folder, name);
  const { text, failure } = cached(options.cache, [file, options.flags], () => askReference(file));
  if (text === undefined) continue;
  const start = performance.now();
  const { ending } = simulate({ units: [{ name, text }] });
  times.push(performance.now() - start);
  const passes = ending.kind === 'exit' && ending.status === 0;
  const agrees = ending.kind !== 'unsupported' && passes === (failure === undefined);
  counts.built++;
  counts.agreeing += Number(agrees);
  counts.failing += Number(failure !== undefined);
  counts.falsePasses += Number(passes && !agrees);
  if (!agrees)
    process.stdout.write(`${name}: qemu: ${failure ?? 'passed'}; ours: ${ending.message}\n`);
}
const median = times.sort((left, right) => left - right)[times.length >> 1];
process.stdout.write(
  `${counts.agreeing} of ${counts.built} programs get qemu's verdict; qemu fails ${counts.failing}, ` +
    `of which ${counts.falsePasses} pass here; median ${median.toFixed(1)} ms a program\n`,
);
process.exitCode = counts.falsePasses > 0 ? 1 : 0;
