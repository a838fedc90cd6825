import type { Tree } from '../patch/tree.js';
import type { Project } from '../project.js';
import { ignoredPaths, matchesGlobs } from '../settings/ignore.js';
import { unitLanguage } from '../toolchain/languages.js';
import type { AffectedUnit } from './affected.js';

// GCC's own sources need a configured build; these tests need nothing.
export const gccCorpus = ['gcc/testsuite/gcc.c-torture/execute/*.c'];

/** The sources on which two compilers are compared: those that the globs name, or else all. */
export async function findCorpus(
  tree: Tree,
  { profile, settings }: Project,
  globs: readonly string[] = settings.build?.corpus ?? (profile === 'gcc' ? gccCorpus : ['**']),
): Promise<AffectedUnit[]> {
  const [isChosen, isIgnored] = await Promise.all([matchesGlobs(globs), ignoredPaths(settings)]);
  return [...(await tree.paths())]
    .filter((path) => unitLanguage(path) && isChosen(path) && !isIgnored(path))
    .sort()
    .map((file) => ({ file, paths: { before: file, after: file } }));
}
