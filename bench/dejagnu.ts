// How many result lines of `gnit test` are those of real DejaGnu, on every Nth test that a glob matches.
//   npx tsx bench/dejagnu.ts TESTSUITE REFERENCE.sum N GLOB...
// REFERENCE.sum must come from the same sources and the same version of gcc. `N+K` starts at the Kth.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { matchesGlobs } from '../checks/settings/ignore.js';
import { readSums } from '../checks/testsuite/sums/files.js';
import { formatResult } from '../checks/testsuite/sums/lines.js';
import { parseSum } from '../checks/testsuite/sums/parse.js';
import type { Sum } from '../checks/testsuite/sums/result.js';
import { gnit } from './compare.js';

function linesAbout(files: ReadonlySet<string>, { runs }: Sum): string[] {
  return runs
    .filter(({ tool, variation }) => tool === 'gcc' && variation === 'unix')
    .flatMap(({ suites }) => suites)
    .flatMap(({ results }) => [...results])
    .filter(({ name }) => files.has(name.split(/[ ,:]/)[0]))
    .map(formatResult);
}

/** The lines that `others` does not have as often. */
function surplus(lines: readonly string[], others: readonly string[]): string[] {
  const counts = new Map<string, number>();
  for (const line of others) counts.set(line, (counts.get(line) ?? 0) + 1);
  return lines.filter((line) => {
    const count = counts.get(line) ?? 0;
    counts.set(line, count - 1);
    return count <= 0;
  });
}

const [testsuite, reference, sample, ...globs] = process.argv.slice(2);
const [stride, offset = 0] = sample.split('+').map(Number);
const isChosen = await matchesGlobs(globs);
const candidates = readdirSync(testsuite, { recursive: true, encoding: 'utf8' }).filter(
  (path) => path.endsWith('.c') && isChosen(path),
);
const files = new Set(candidates.sort().filter((_, index) => index % stride === offset));

const run = spawnSync(gnit[0], [gnit[1], 'test', '--cc', 'gcc', ...files], {
  cwd: testsuite,
  maxBuffer: 2 ** 30,
  stdio: ['ignore', 'pipe', 'inherit'],
});
const ours = linesAbout(files, parseSum(run.stdout, 'the output of gnit'));
const theirs = linesAbout(files, await readSums([reference]));
const [missing, extra] = [surplus(theirs, ours), surplus(ours, theirs)];
const differences = [...missing.map((line) => `- ${line}`), ...extra.map((line) => `+ ${line}`)];
const fileOf = (line: string): string => line.split(' ')[2];
differences.sort((left, right) => fileOf(left).localeCompare(fileOf(right)));
process.stdout.write(differences.join(''));

const agreed = theirs.length - missing.length;
const percent = ((100 * agreed) / Math.max(ours.length, theirs.length)).toFixed(2);
process.stdout.write(
  `${files.size} tests: DejaGnu has ${theirs.length} lines, gnit ${ours.length}; ` +
    `${agreed} agree (${percent}%)\n`,
);
