// What `gnit verify` and `gnit changelog` share: they go through commits one by one, however many.
import { InputError } from '../errors.js';
import type { Patch } from '../patch/patch.js';
import { isRange, type Repository } from '../patch/repository.js';
import { detectProfile, detectTreeProfile } from '../profiles/detect.js';

/** Newest first and with merges, as `git log` has them. Each revision or range stands alone. */
export async function listCommits(
  repository: Repository,
  revisions: readonly string[],
): Promise<string[]> {
  const together = revisions.some((revision) => revision.startsWith('^'));
  const groups = together ? [revisions] : revisions.map((revision) => [revision]);
  const lists = await Promise.all(
    groups.map(async (group) => {
      if (!group.some(isRange)) return repository.commitIds(group);
      const ids = await repository
        .git(['rev-list', '--end-of-options', ...group, '--'])
        .catch(() => {
          throw new InputError(`'${group.join(' ')}' is no range of this repository`);
        });
      return ids.split('\n').slice(0, -1);
    }),
  );
  return [...new Set(lists.flat())];
}

/**
 * GCC's rules, unless the project is plainly another. Entries behind tabs prove nothing: so looks
 * a GCC patch that touches only `contrib/` or `MAINTAINERS`.
 */
export async function profileToVerify(
  patches: readonly Patch[],
  repository: Repository | undefined,
): Promise<'gcc' | 'gnu'> {
  const trees = (): ReturnType<Patch['trees']> => patches[0].trees();
  const series = { patches, repository, notices: [], trees, close: () => undefined };
  if ((await detectProfile(series)) !== 'gnu') return 'gcc';
  const head = (await repository?.findCommit('HEAD')) && (await repository?.tree('HEAD'));
  if (head && (await head.list('gcc')).length > 0) return 'gcc';
  if (head && (await detectTreeProfile(head)) === 'gnu') return 'gnu';
  const messages = patches.map(({ message = '' }) => message).join('\n');
  return /^\* /m.test(messages) && !/^\t\* |\/ChangeLog:?$/m.test(messages) ? 'gnu' : 'gcc';
}
