// Usage: npx tsx bench/simulator-speed.ts
// Times `gnit run` beside qemu on gcc's -O2 code for CPU-bound programs, start-up included.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { installedPath } from '../checks/installation.js';
import { command, compare, gnit } from './compare.js';

const cwd = mkdtempSync(join(tmpdir(), 'gnit-bench-'));
const outputOf = ([program, ...words]: readonly string[]): string =>
  execFileSync(program, words, { cwd, encoding: 'utf8' });

try {
  outputOf(['riscv64-linux-gnu-gcc', '-O2', '-S', installedPath('fixtures/simulator/workloads.c')]);
  outputOf(['riscv64-linux-gnu-gcc', '-static', 'workloads.s', '-lm']);
  for (const name of ['sieve', 'calls', 'floats', 'library']) {
    const simulated = [...gnit, 'run', 'workloads.s', '--', name];
    const emulated = ['qemu-riscv64', 'a.out', name];
    if (outputOf(simulated) !== outputOf(emulated))
      throw new Error(`the outputs of ${name} differ`);
    // qemu comes first, so that the ratio is how many times its time the simulator takes.
    compare(name, command('qemu', emulated, { cwd }), command('gnit run', simulated, { cwd }), 3);
  }
} finally {
  rmSync(cwd, { recursive: true });
}
