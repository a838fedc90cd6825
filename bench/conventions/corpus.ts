import { hash } from 'node:crypto';
import { checkChangeLog } from '../../checks/changelog/check.js';
import { checkConventions } from '../../checks/conventions/check.js';
import type { Finding } from '../../checks/finding.js';
import type { Patch } from '../../checks/patch/patch.js';
import type { Repository } from '../../checks/patch/repository.js';
import type { Project } from '../../checks/project.js';

export const gcc: Project = { profile: 'gcc', settings: {} };

/** The commits of GCC's branches that have a valid ChangeLog, without merges and first commits. */
export async function* validCommits(
  repository: Repository,
  branches: readonly string[],
): AsyncGenerator<Patch> {
  const listing = await repository.git(['rev-list', '--no-merges', '--min-parents=1', ...branches]);
  for await (const patch of repository.readCommits(listing.trim().split('\n'), { hunks: false })) {
    const { findings } = await checkChangeLog(patch, gcc, repository);
    if (findings.every(({ severity }) => severity !== 'error')) yield repository.commit(patch.id);
  }
}

export async function findingsIn(patch: Patch): Promise<readonly Finding[]> {
  return (await checkConventions(patch, gcc)).findings;
}

/** `count` of the items, drawn without replacement. The seed alone decides which. */
export function draw<Item>(items: readonly Item[], count: number, seed: string): Item[] {
  return items
    .map((item, index) => ({ item, key: hash('sha1', `${seed}:${index}`) }))
    .sort((left, right) => (left.key < right.key ? -1 : 1))
    .slice(0, count)
    .map(({ item }) => item);
}

export function print(line: string): void {
  process.stdout.write(`${line}\n`);
}
