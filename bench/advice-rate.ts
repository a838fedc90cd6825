// How often the advice fires on commits whose entries are valid.
//
//   npx tsx bench/advice-rate.ts REPOSITORY REVISION [--limit N] [--list]
import { parseArgs } from 'node:util';
import { adviceOn } from '../checks/changelog/advice/advice.js';
import { verdictOn } from '../checks/changelog/verdict.js';
import { remember } from '../checks/remember.js';
import { acceptedCommits } from './accepted-commits.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { limit: { type: 'string' }, list: { type: 'boolean' } },
});
const [folder, revision] = positionals;

const commitsByRule = new Map<string, Set<string>>();
const commits = new Set<string>();
for await (const { patch, project } of acceptedCommits(folder, revision, values.limit)) {
  commits.add(patch.id);
  for (const { rule, severity, message, line } of await adviceOn(
    await verdictOn(patch, project),
    patch,
    project,
  )) {
    remember(commitsByRule, `${rule} (${severity})`, () => new Set()).add(patch.id);
    const text = patch.message
      ?.split('\n')
      .at(line - 1)
      ?.trim();
    if (values.list) process.stdout.write(`${rule} ${patch.id.slice(0, 9)} ${message} | ${text}\n`);
  }
}
for (const [rule, { size }] of commitsByRule) {
  process.stdout.write(`${rule}: ${size} of ${commits.size} commits\n`);
}
