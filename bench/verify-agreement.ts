// Compares `gnit verify -p` with GCC's scripts: verdicts, and the printed text byte for byte.
//   npx tsx bench/verify-agreement.ts GCC_REPOSITORY CONTRIB CACHE REVISION...
// The scripts take minutes, so their answers are kept in the folder CACHE.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { gnit } from './compare.js';

interface Answer {
  readonly verdict: 'OK' | 'FAILED' | 'crashed';
  readonly text: string;
}

const [repository, contrib, cache] = process.argv.slice(2, 5).map((path) => resolve(path));
const revisions = process.argv.slice(5);

function run([program, ...words]: readonly string[]): { stdout: string; stderr: string } {
  return spawnSync(program, words, { cwd: cache, encoding: 'utf8', maxBuffer: 2 ** 30 });
}

/** A verdict is on the first line; the text of the records follows, up to any warnings. */
function answerIn(output: string): Answer {
  const verdict = /^(?:Checking .*: )?OK\n/.test(output) ? 'OK' : 'FAILED';
  const text = output.slice(output.indexOf('\n') + 1).replace(/^Warnings:\n.*/ms, '');
  return { verdict, text: verdict === 'OK' ? text : '' };
}

function askPeer(name: string, script: string, ...words: string[]): Answer {
  const path = join(cache, `${name}.json`);
  if (!existsSync(path)) {
    const { stdout, stderr } = run([
      '/usr/bin/python3',
      '-B',
      join(contrib, 'gcc-changelog', script),
      ...words,
    ]);
    const crash = { verdict: 'crashed', text: stderr.trim().split('\n').at(-1) };
    const answer = stderr.includes('Traceback') ? crash : answerIn(stdout);
    writeFileSync(path, JSON.stringify(answer));
  }
  return JSON.parse(readFileSync(path, 'utf8')) as Answer;
}

function tally(
  title: string,
  pairs: readonly { name: string; ours: Answer; peer: Answer }[],
): void {
  const differing = pairs.filter(({ ours, peer }) => ours.verdict !== peer.verdict);
  const accepted = pairs.filter(({ ours, peer }) => ours.verdict === 'OK' && peer.verdict === 'OK');
  const misprinted = accepted.filter(({ ours, peer }) => ours.text !== peer.text);
  const lines = [
    `${title}: same verdict on ${pairs.length - differing.length} of ${pairs.length}, ` +
      `same text on ${accepted.length - misprinted.length} of the ${accepted.length} that both accept`,
    ...differing.map(
      ({ name, ours, peer }) =>
        `  ${name}: gnit ${ours.verdict}, peer ${peer.verdict} ${peer.text.slice(0, 60)}`,
    ),
    ...misprinted.map(({ name }) => `  ${name}: other text`),
  ];
  process.stdout.write(`${lines.join('\n')}\n`);
}

function compareCommits(): void {
  const ids = run(['git', '-C', repository, 'rev-list', ...revisions])
    .stdout.trim()
    .split('\n');
  const outputs = run([...gnit, 'verify', '-p', '-g', repository, ...ids]).stdout.split(
    /^(?=Checking \w{40}: )/m,
  );
  const pairs = ids.map((name, index) => {
    const peer = askPeer(name, 'git_check_commit.py', '-p', '-g', repository, name);
    return { name, peer, ours: answerIn(outputs[index]) };
  });
  tally('commits', pairs);
}

function compareCases(): void {
  const cases = readFileSync(join(contrib, 'gcc-changelog/test_patches.txt'), 'utf8').split(
    /^===/m,
  );
  const pairs = cases.slice(1).map((text, index) => {
    const name = `${index + 1}-${text.split(/\s/)[1]}`;
    writeFileSync(join(cache, name), text.slice(text.indexOf('\n') + 1));
    const { stdout } = run([...gnit, 'verify', name]);
    const ours: Answer = stdout === '' ? { verdict: 'crashed', text: '' } : answerIn(stdout);
    return { name, ours, peer: askPeer(name, 'git_email.py', name) };
  });
  tally('test_patches.txt', pairs);
}

mkdirSync(cache, { recursive: true });
compareCommits();
compareCases();
