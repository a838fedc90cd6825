import { subjectOf } from '../patch/message.js';
import type { Patch, Person } from '../patch/patch.js';
import type { Repository } from '../patch/repository.js';
import type { Series } from '../patch/series.js';

export async function nextAuthor(repository: Repository): Promise<Person | undefined> {
  // Git fails where nobody is configured, and will say so itself when it commits.
  const identity = await repository.git(['var', 'GIT_AUTHOR_IDENT']).catch(() => '');
  const [, name, email] = /^(.*?) ?<(.*)>/.exec(identity) ?? [];
  return name === undefined ? undefined : { name, email };
}

/** The commit that git would make of the index and this message. */
export async function pendingCommit(
  repository: Repository,
  message: string,
  { amend = false } = {},
): Promise<Patch> {
  const [staged, author] = await Promise.all([
    repository.staged({ base: amend ? 'HEAD^' : 'HEAD' }),
    nextAuthor(repository),
  ]);
  return { ...staged, message, subject: subjectOf(message), author };
}

export function seriesOf(patch: Patch, repository: Repository): Series {
  const close = (): void => repository.close();
  return { patches: [patch], repository, notices: [], trees: () => patch.trees(), close };
}

export async function hasStagedChanges(repository: Repository): Promise<boolean> {
  return (await repository.staged({ hunks: false })).files.length > 0;
}
