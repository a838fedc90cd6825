// Draws error and warning findings at random from GCC's commits with valid ChangeLogs, and prints
// each in its context, to be labelled.
//
//   npx tsx bench/conventions/sample.ts GCC_REPOSITORY BRANCH... [--seed S] [--count N]

import { parseArgs } from 'node:util';
import type { Finding } from '../../checks/finding.js';
import type { Patch } from '../../checks/patch/patch.js';
import { Repository } from '../../checks/patch/repository.js';
import { decodeText, splitLines } from '../../checks/text/decode.js';
import { draw, findingsIn, print, validCommits } from './corpus.js';

const contextLines = 2;

async function contextOf(patch: Patch, { file, line }: Finding): Promise<string[]> {
  const trees = await patch.trees();
  const bytes = file !== null && trees.available ? await trees.after.read(file) : undefined;
  const first = Math.max(1, line - contextLines);
  return splitLines(bytes ? decodeText(bytes) : (patch.message ?? ''))
    .slice(first - 1, line + contextLines)
    .map((text, index) => `${first + index === line ? '>' : ' '}\t${text}`);
}

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { seed: { type: 'string', default: '1' }, count: { type: 'string', default: '200' } },
});
const [path, ...branches] = positionals;
const repository = await Repository.open(path);
const population: [Patch, Finding][] = [];
const commits: string[] = [];
for await (const patch of validCommits(repository, branches)) {
  commits.push(patch.id);
  for (const finding of await findingsIn(patch)) {
    if (finding.severity !== 'note') population.push([patch, finding]);
  }
}
print(`${population.length} errors and warnings in ${commits.length} commits`);
for (const [index, [patch, finding]] of draw(
  population,
  Number(values.count),
  values.seed,
).entries()) {
  const { file, line, column, message, rule } = finding;
  print(
    `${index + 1}. ${patch.id.slice(0, 9)} ${file ?? 'message'}:${line}:${column}: ${message} [${rule}]`,
  );
  (await contextOf(patch, finding)).forEach(print);
}
repository.close();
