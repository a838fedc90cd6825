// `gnit test` beside the cross gcc and qemu, on every Nth torture test at -O2, each on all cores.
//   npx tsx bench/test-speed.ts gcc/testsuite/gcc.c-torture/execute [N]
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { command, compare, gnit } from './compare.js';

const [folder, stride = '1'] = process.argv.slice(2);
const files = readdirSync(folder)
  .filter((name) => name.endsWith('.c'))
  .filter((_, index) => index % Number(stride) === 0)
  .map((name) => resolve(folder, name));

// The peer is spared DejaGnu, and links statically, which qemu starts fastest.
// Without its directives, a test may loop for ever.
const buildAndRun =
  'riscv64-linux-gnu-gcc -O2 -w -static "$0" -lm -o $$.exe && timeout 2 qemu-riscv64 $$.exe; rm -f $$.exe';
const forEach = `printf '%s\\0' "$@" | xargs -0 -n 1 -P ${availableParallelism()} sh -c "$0"`;

const cwd = mkdtempSync(join(tmpdir(), 'gnit-bench-'));
try {
  const env = { ...process.env, GNIT_CACHE_SIZE: '0' };
  compare(
    `${files.length} torture tests`,
    command('gnit', [...gnit, 'test', '--options=-O2', ...files], { cwd, env }),
    command('gcc and qemu', ['sh', '-c', forEach, buildAndRun, ...files], { cwd }),
    1,
  );
} finally {
  rmSync(cwd, { recursive: true });
}
