import { sideOf } from '../patch/hunks.js';
import type { FileChange, HunkLine, Patch } from '../patch/patch.js';
import { UnreadableFileError } from '../patch/tree.js';
import { decodeText } from '../text/decode.js';
import type { PatchContext, PatchProblem } from './rule.js';

export function textOf(lines: readonly HunkLine[]): string {
  return lines.map(({ text }) => `${text}\n`).join('');
}

export function changesPath({ files }: Patch, path: string): boolean {
  return files.some((change) => change.path === path);
}

/** A finding on a line, or else on the first that the patch changes in the file. */
export function problemIn(change: FileChange, message: string, line?: HunkLine): PatchProblem {
  const place = line ?? change.hunks.at(0)?.lines.find(({ kind }) => kind !== 'context');
  return {
    file: change.path,
    line: Math.max(place?.newLine ?? 1, 1),
    column: 1,
    message,
    ...(place?.kind === 'added' && { excerpt: place.text }),
  };
}

/**
 * As much of a file after the patch as can be had: without a repository, what the patch shows of it.
 * Undefined, with a notice, where the repository lacks its content.
 */
export async function readPatched(
  { patch, notice }: PatchContext,
  path: string,
): Promise<string | undefined> {
  const trees = await patch.trees();
  if (!trees.available) {
    const hunks = patch.files.find((change) => change.path === path)?.hunks ?? [];
    return textOf(hunks.flatMap((hunk) => sideOf(hunk, 'after')));
  }
  try {
    return decodeText((await trees.after.read(path)) ?? new Uint8Array());
  } catch (error) {
    if (!(error instanceof UnreadableFileError)) throw error;
    notice(`${path} cannot be read, so nothing was looked up in it`);
    return undefined;
  }
}
