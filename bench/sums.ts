// Usage: npx tsx bench/sums.ts g++.sum.xz path/to/gcc/contrib/compare_tests
// Makes 52 results worse, checks that gnit reports those alone, and times it beside the peer.
import { execFileSync, spawnSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { TestComparison } from '../checks/testsuite/sums/comparison.js';
import { command, compare, gnit } from './compare.js';

const plantings = [
  { from: 'PASS', to: 'FAIL', count: 40 },
  { from: 'XFAIL', to: 'FAIL', count: 6 },
  { from: 'PASS', to: 'UNRESOLVED', count: 6 },
];

/** Changes evenly spread lines, and returns each as `FROM TO name`. */
function plant(lines: string[]): string[] {
  return plantings.flatMap(({ from, to, count }) => {
    const places = [...lines.keys()].filter((index) => lines[index].startsWith(`${from}: `));
    return Array.from({ length: count }, (_, step) => {
      const index = places[Math.floor(((step + 0.5) * places.length) / count)];
      const name = lines[index].slice(from.length + 2);
      lines[index] = `${to}: ${name}`;
      return `${from} ${to} ${name.trim()}`;
    });
  });
}

function sums(before: string, after: string): { changes: string[]; megabytes: number } {
  const reportMemory = 'process.on("exit", () => console.error(process.resourceUsage().maxRSS))';
  const words = ['--import', `data:text/javascript,${reportMemory}`, gnit[1], 'sums'];
  const { stdout, stderr } = spawnSync(gnit[0], [...words, before, after, '--format', 'json']);
  const { tests } = JSON.parse(stdout.toString()) as { tests: TestComparison };
  const changes = tests.changes.map((change) => `${change.before} ${change.after} ${change.name}`);
  return { changes, megabytes: Math.round(Number(stderr.toString()) / 1024) };
}

/** Ten copies, each with test files of its own. */
function writeTenfold(path: string, text: string): void {
  for (let copy = 0; copy < 10; copy++) {
    appendFileSync(path, text.replace(/^[A-Z]+: /gm, `$&${copy}/`), 'latin1');
  }
}

const [packed, peer] = process.argv.slice(2);
const folder = mkdtempSync(join(tmpdir(), 'gnit-bench-'));
const [before, after, bigBefore, bigAfter] = [...'abcd'].map((name) => join(folder, `${name}.sum`));
try {
  const text = execFileSync('xz', ['-dc', packed], { maxBuffer: Infinity }).toString('latin1');
  const lines = text.split('\n');
  const planted = plant(lines);
  writeFileSync(before, text, 'latin1');
  writeFileSync(after, lines.join('\n'), 'latin1');
  writeTenfold(bigBefore, text);
  writeTenfold(bigAfter, lines.join('\n'));

  const { changes, megabytes } = sums(before, after);
  const found = planted.filter((change) => changes.includes(change)).length;
  process.stdout.write(
    `found ${found} of ${planted.length} planted changes and ${changes.length - found} others, ` +
      `${sums(before, before).changes.length} against itself, in ${megabytes} MB\n`,
  );
  const ours = command('gnit sums', [...gnit, 'sums', before, after]);
  compare('one sum', ours, command('compare_tests', ['sh', peer, before, after]), 3);
  compare('growth', ours, command('ten times the size', [...gnit, 'sums', bigBefore, bigAfter]), 1);
} finally {
  rmSync(folder, { recursive: true });
}
