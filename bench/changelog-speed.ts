// Times `gnit verify` and `gnit check` beside GCC's scripts, and `gnit verify` beside itself.
//   npx tsx bench/changelog-speed.ts GCC_REPOSITORY CONTRIB COMMIT RANGE BRANCH
// RANGE holds 100 commits. Growth is measured on the newest 60 and 600 commits of BRANCH.
import { execFileSync, spawnSync } from 'node:child_process';
import { join, resolve } from 'node:path';
import { command, compare, type Contender, gnit } from './compare.js';

const [repository, contrib] = process.argv.slice(2, 4).map((path) => resolve(path));
const [commit, range, branch] = process.argv.slice(4);

function git(...words: string[]): string {
  return execFileSync('git', ['-C', repository, ...words], { encoding: 'utf8' });
}

function python(script: string, ...words: string[]): string[] {
  return ['/usr/bin/python3', join(contrib, script), ...words];
}

function peerVerify(revisions: string): Contender {
  const words = python('gcc-changelog/git_check_commit.py', '-g', repository, revisions);
  return command('git_check_commit.py', words);
}

function verify(...revisions: string[]): string[] {
  return [...gnit, 'verify', '-g', repository, ...revisions];
}

/** What the aliases `git gcc-verify` and `git gcc-style` run, one after the other. */
function bothScripts(): Contender {
  const [program, ...words] = python('check_GNU_style.py', '-');
  const run = (): void => {
    peerVerify(commit).run();
    const { stderr } = spawnSync(program, words, { input: git('show', commit), encoding: 'utf8' });
    if (stderr !== '') throw new Error(`check_GNU_style.py failed: ${stderr}`);
  };
  return { name: 'git_check_commit.py + check_GNU_style.py', run };
}

/** Of the largest process: gnit or one of its gits. */
function peakMegabytes(words: readonly string[]): number {
  const { stderr } = spawnSync('/usr/bin/time', ['-f', '%M', ...words], {
    encoding: 'utf8',
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  return Math.round(Number(stderr.trim().split('\n').at(-1)) / 1000);
}

function compareGrowth(): void {
  const [few, many] = [60, 600].map((count) =>
    verify(...git('rev-list', `--max-count=${count}`, branch).trim().split('\n')),
  );
  compare('ten times the commits', command('60', few), command('600', many), 3);
  process.stdout.write(`memory for 600 commits: ${peakMegabytes(many)} MB\n`);
}

const count = git('rev-list', '--count', range).trim();
compare(
  'one commit',
  command('gnit check', [...gnit, '-C', repository, 'check', commit]),
  bothScripts(),
  11,
);
compareGrowth();
compare(`${count} commits`, command('gnit verify', verify(range)), peerVerify(range), 1);
