// Plants one violation at a time into clean lines of GCC, for each style/ and c++/ rule that has a
// fix, and counts how often the rule finds it and `--fix` gives back the original file.
//
//   npx tsx bench/conventions/planting.ts GCC_REPOSITORY REVISION [--seed S] [--count N] [--rule ID] [--bare]

import { parseArgs } from 'node:util';
import { conventionRules } from '../../checks/conventions/rules/index.js';
import { Repository } from '../../checks/patch/repository.js';
import { classify } from '../../checks/profiles/classify.js';
import { Lines } from '../../checks/source/lines.js';
import { decodeText } from '../../checks/text/decode.js';
import { findingsOf, fixed } from '../../fixtures/support/conventions.js';
import { draw, print } from './corpus.js';
import { masked, type Plant, plants } from './plants.js';

interface Source {
  readonly path: string;
  readonly text: string;
  readonly masks: ReturnType<typeof masked>;
}

interface Site {
  readonly source: Source;
  readonly match: RegExpExecArray;
  readonly plant: Plant;
}

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: {
    seed: { type: 'string', default: '1' },
    count: { type: 'string', default: '100' },
    rule: { type: 'string', default: '' },
    bare: { type: 'boolean' },
  },
});
const { seed, bare } = values;

async function readSources([location, revision]: readonly string[]): Promise<Source[]> {
  const repository = await Repository.open(location);
  const tree = await repository.tree(revision);
  const listing = await repository.git([
    'ls-tree',
    '-r',
    '--name-only',
    revision,
    'gcc',
    'libcpp',
    'libstdc++-v3/include/bits',
  ]);
  const paths = listing.split('\n').filter((path) => {
    const { language, place } = classify(path, 'gcc');
    return language === 'c++' && (place === 'source' || place === 'libstdc++');
  });
  const sources: Source[] = [];
  for (const path of draw(paths, 1200, seed)) {
    const text = decodeText((await tree.read(path)) ?? Buffer.from(''));
    if (text.length < 100_000) sources.push({ path, text, masks: masked(text) });
  }
  repository.close();
  return sources;
}

function sitesOf(rule: string, sources: readonly Source[]): Site[] {
  const isLibraryRule = rule.includes('library');
  return sources
    .filter(({ path }) => path.startsWith('libstdc++') === isLibraryRule)
    .flatMap((source) =>
      plants
        .filter((plant) => plant.rule === rule)
        .flatMap((plant) =>
          [...source.masks[plant.within].matchAll(plant.right)].map((match) => ({
            source,
            match,
            plant,
          })),
        ),
    );
}

/** Lines are clean if a patch that adds them gets no finding. */
async function isClean({ source: { path, text }, match }: Site): Promise<boolean> {
  const lines = new Lines(text);
  const { start } = lines.lineAt(match.index);
  const { end } = lines.lineAt(match.index + match[0].length);
  const before = { [path]: `${text.slice(0, start)}@${text.slice(end)}` };
  return (await findingsOf({ before, after: { [path]: text } })).length === 0;
}

async function outcome({
  source: { path, text },
  match,
  plant,
}: Site): Promise<'restored' | 'found' | 'missed'> {
  const broken =
    text.slice(0, match.index) + plant.wrong(match) + text.slice(match.index + match[0].length);
  const sample = { before: { [path]: text }, after: { [path]: broken } };
  if ((await findingsOf(sample, { rule: plant.rule, bare })).length === 0) return 'missed';
  const repaired = await fixed(sample, { bare });
  return typeof repaired !== 'string' && repaired.after?.[path] === text ? 'restored' : 'found';
}

/** Whether the rule reaches 98%. */
async function measure(rule: string, sources: readonly Source[]): Promise<boolean> {
  const counts = { restored: 0, found: 0, missed: 0 };
  const failures: string[] = [];
  let total = 0;
  for (const site of draw(sitesOf(rule, sources), 3 * Number(values.count), seed)) {
    if (total === Number(values.count)) break;
    if (!(await isClean(site))) continue;
    const result = await outcome(site);
    counts[result]++;
    total++;
    const line = new Lines(site.source.text).lineAt(site.match.index);
    const place = `${site.source.path}:${line.number}:${site.match.index - line.start + 1}`;
    if (result !== 'restored')
      failures.push(
        `  ${result === 'found' ? 'not restored' : result} ${place}: ${line.text.trim()}`,
      );
  }
  print(`${rule}: ${total} planted, ${total - counts.missed} found, ${counts.restored} restored`);
  failures.forEach(print);
  return total > 0 && counts.restored >= 0.98 * total;
}

const sources = await readSources(positionals);
for (const { id, fixes } of conventionRules) {
  const isWanted = fixes && /^(?:style|c\+\+)\//.test(id) && id.includes(values.rule);
  if (isWanted && !(await measure(id, sources))) process.exitCode = 1;
}
