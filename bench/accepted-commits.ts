import { isChangeLogFile } from '../checks/changelog/locations.js';
import { verdictOn } from '../checks/changelog/verdict.js';
import type { Patch } from '../checks/patch/patch.js';
import { Repository } from '../checks/patch/repository.js';
import { detectTreeProfile } from '../checks/profiles/detect.js';
import type { Project } from '../checks/project.js';

/** Among the newest commits of a branch, those with valid entries whose files the clone has. */
export async function* acceptedCommits(
  folder: string,
  revision: string,
  limit = '1000',
): AsyncGenerator<{ patch: Patch; project: Project }> {
  const repository = await Repository.open(folder);
  const project = {
    profile: await detectTreeProfile(await repository.tree(revision)),
    settings: {},
  };
  const listing = ['rev-list', '--no-merges', '--min-parents=1', `--max-count=${limit}`, revision];
  const ids = (await repository.git(listing)).trim().split('\n');
  for await (const brief of repository.readCommits(ids, { hunks: false })) {
    const { accepted, entries } = await verdictOn(brief, project, repository);
    if (!accepted || entries.length === 0) continue;
    const patch = await repository.commit(brief.id);
    const work = patch.files.filter(({ path }) => !isChangeLogFile(path));
    if (work.every(({ incomplete }) => incomplete === undefined)) yield { patch, project };
  }
  repository.close();
}
