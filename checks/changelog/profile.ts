import type { Patch } from '../patch/patch.js';
import type { Repository } from '../patch/repository.js';
import { detectProfile, detectTreeProfile } from '../profiles/detect.js';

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
  const head = await repository?.headTree();
  if (head && (await head.list('gcc')).length > 0) return 'gcc';
  if (head && (await detectTreeProfile(head)) === 'gnu') return 'gnu';
  const messages = patches.map(({ message = '' }) => message).join('\n');
  return /^\* /m.test(messages) && !/^\t\* |\/ChangeLog:?$/m.test(messages) ? 'gnu' : 'gcc';
}
