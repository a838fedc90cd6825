// Plants one violation at a time into real GCC lines, for the prose and test rules that repair.
//
//   npx tsx bench/conventions/prose-recall.ts GCC_REPOSITORY REVISION [PLANTS_PER_RULE] [RULE]

import { Repository } from '../../checks/patch/repository.js';
import type { Tree } from '../../checks/patch/tree.js';
import { decodeText } from '../../checks/text/decode.js';
import { findingsOf, fixed } from '../../fixtures/support/conventions.js';
import { draw, print } from './corpus.js';
import { type Ground, type Plant, plants } from './prose-plants.js';

interface Site {
  readonly path: string;
  readonly lines: readonly string[];
  readonly index: number;
}

type Outcome = 'restored' | 'not restored' | 'missed';

const seed = 'prose';

/** The lines between two marks. gnit's own readers are under test, so they do not pick the sites. */
function between(lines: readonly string[], opening: RegExp, closing: RegExp): boolean[] {
  let isOpen = false;
  return lines.map((line) => {
    const isInside = isOpen || opening.test(line);
    isOpen = isInside && !closing.test(line);
    return isInside;
  });
}

function commentLines(lines: readonly string[]): boolean[] {
  return between(lines, /^\s*\/\* /, /\*\//);
}

function runningText(lines: readonly string[]): boolean[] {
  const literal =
    '(?:small)?(?:example|lisp|display|format)|verbatim|menu|ignore|tex|macro|direntry';
  const inExample = between(
    lines,
    new RegExp(`^ *@(?:${literal})\\b`),
    new RegExp(`^ *@end (?:${literal})\\b`),
  );
  return lines.map((line, index) => !inExample[index] && /^[A-Za-z(]/.test(line));
}

async function sitesIn(
  tree: Tree,
  paths: readonly string[],
  pick: (lines: readonly string[]) => boolean[],
): Promise<Site[]> {
  const sites: Site[][] = [];
  for (const path of paths) {
    const lines = decodeText((await tree.read(path)) ?? new Uint8Array()).split('\n');
    sites.push(pick(lines).flatMap((isSite, index) => (isSite ? { path, lines, index } : [])));
  }
  return sites.flat();
}

async function groundsOf(tree: Tree): Promise<Record<Ground, Site[]>> {
  const paths = [...(await tree.paths())].sort();
  const some = (pattern: RegExp): string[] =>
    draw(
      paths.filter((path) => pattern.test(path)),
      300,
      seed,
    );
  const manual = await sitesIn(tree, some(/^gcc\/doc\/(?!tm\.)[^/]*\.texi$/), runningText);
  const comments = await sitesIn(
    tree,
    some(/^gcc\/(?:cp\/|config\/\w+\/)?[^/]*\.cc$/),
    commentLines,
  );
  const test = await sitesIn(tree, some(/^gcc\/testsuite\/gcc\.dg\/[^/]*\.c$/), commentLines);
  return { english: [...manual, ...comments], manual, test };
}

/** Undefined where the line was not clean to begin with. */
async function tryPlant(
  rule: string,
  site: Site,
  [right, wrong]: Plant,
): Promise<Outcome | undefined> {
  const { path, lines, index } = site;
  const line = lines[index].replace(right, wrong);
  const [clean, planted] = [lines, lines.with(index, line)].map((all) => ({
    [path]: all.join('\n'),
  }));
  if ((await findingsOf({ before: planted, after: clean }, { rule })).length > 0) return undefined;
  const patch = { before: clean, after: planted };
  const isFound = (await findingsOf(patch, { rule })).length > 0;
  const repaired = await fixed(patch, { rule });
  if (typeof repaired !== 'string' && repaired.after?.[path] === clean[path]) return 'restored';
  const outcome = isFound ? 'not restored' : 'missed';
  print(`  ${outcome}: ${path}:${index + 1}: ${line.trim()}`);
  return outcome;
}

function summary(name: string, outcomes: readonly Outcome[]): string {
  const found = outcomes.filter((outcome) => outcome !== 'missed').length;
  const restored = outcomes.filter((outcome) => outcome === 'restored').length;
  return `${name}: ${outcomes.length} planted, ${found} found, ${restored} restored`;
}

const [folder, revision, count = '100', only = ''] = process.argv.slice(2);
const repository = await Repository.open(folder);
const grounds = await groundsOf(await repository.tree(revision));
const all: Outcome[] = [];
for (const [rule, [ground, ...kinds]] of Object.entries(plants)) {
  if (!rule.includes(only)) continue;
  const candidates = kinds.flatMap((plant) =>
    grounds[ground]
      .filter(({ lines, index }) => plant[0].test(lines[index]))
      .map((site) => ({ site, plant })),
  );
  const outcomes: Outcome[] = [];
  for (const { site, plant } of draw(candidates, Number(count), seed)) {
    const outcome = await tryPlant(rule, site, plant);
    if (outcome) outcomes.push(outcome);
  }
  print(summary(rule, outcomes));
  all.push(...outcomes);
}
print(summary('all', all));
repository.close();
