// Times `gnit review` on one commit beside rebuilding both of its sides with gcc.
//   npx tsx bench/review.ts REPOSITORY COMMIT "CFLAGS" [GCC]
// The peer compiles every top-level .c file of each side to assembly: as plain make would,
// and then on all cores.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { splitWords } from '../checks/toolchain/flags.js';
import { command, compare, type Contender, gnit } from './compare.js';

const [repository, commit, cflags, compiler = 'riscv64-linux-gnu-gcc'] = process.argv.slice(2);
const scratch = mkdtempSync(join(tmpdir(), 'gnit-bench-'));
const cache = join(scratch, 'cache');

function unpack(revision: string, name: string): string {
  const cwd = join(scratch, name);
  mkdirSync(cwd);
  const input = execFileSync('git', ['-C', repository, 'archive', revision], {
    maxBuffer: 2 ** 30,
  });
  execFileSync('tar', ['-x'], { cwd, input });
  return cwd;
}

function rebuild(cwd: string, jobs: number): void {
  const input = readdirSync(cwd)
    .filter((name) => name.endsWith('.c'))
    .join('\0');
  const words = ['-0', '-n1', `-P${jobs}`, compiler, '-S', '-w'];
  execFileSync('xargs', [...words, ...splitWords(cflags)], { cwd, input });
}

const sides = [unpack(`${commit}^`, 'before'), unpack(commit, 'after')];

function peer(jobs: number): Contender {
  return { name: `${compiler} -j${jobs}`, run: () => sides.forEach((side) => rebuild(side, jobs)) };
}

function review(...words: string[]): Contender {
  const line = [...gnit, '-C', repository, 'review', commit, `--cflags=${cflags}`, ...words];
  return command('gnit review', line, { env: { ...process.env, XDG_CACHE_HOME: cache } });
}

function cold({ name, run }: Contender): Contender {
  const runCold = (): void => {
    rmSync(cache, { recursive: true, force: true });
    run();
  };
  return { name, run: runCold };
}

for (const gcc of [peer(1), peer(availableParallelism())]) {
  compare('Assembly, empty cache', cold(review('--only=assembly')), gcc, 3);
  compare('All parts, empty cache', cold(review()), gcc, 3);
  compare('All parts, from the cache', review(), gcc, 3);
}
rmSync(scratch, { recursive: true });
