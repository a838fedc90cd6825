import { posix } from 'node:path';
import picomatch from 'picomatch';
import type { Context } from '../context.js';
import type { Word } from '../entries.js';
import { type GnuEntry, looksLikePath } from './parse.js';

export interface GnuMention {
  readonly entry: GnuEntry;
  readonly file: Word;
  /** The changed files that it stands for. */
  readonly paths: readonly string[];
}

/** A name may be a file, a folder or a shell pattern. */
function pathsNamed(name: string, { changes }: Context): string[] {
  if (changes.has(name)) return [name];
  const bare = name.replace(/\/$/, '');
  const matches = /[*?[{]/.test(name)
    ? picomatch([bare, `${bare}/**`], { dot: true, bash: true })
    : (path: string) => path.startsWith(`${bare}/`);
  return [...changes.keys()].filter((path) => matches(path));
}

/** Names start at their heading's folder, at the root, or at another ChangeLog's folder. */
export function mentionsIn(entry: GnuEntry, context: Context): GnuMention[] {
  const folders = new Set([entry.folder, '', ...context.locations]);
  return entry.files.flatMap((file) => {
    const paths = [...folders]
      .map((folder) => pathsNamed(posix.join(folder, file.text), context))
      .find((found) => found.length > 0);
    return paths || looksLikePath(file.text) ? { entry, file, paths: paths ?? [] } : [];
  });
}
