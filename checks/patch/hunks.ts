import type { FileChange, Hunk, HunkLine } from './patch.js';

/** A hunk's lines before or after the patch. */
export function sideOf({ lines }: Hunk, side: 'before' | 'after'): HunkLine[] {
  return lines.filter(({ kind }) => kind !== (side === 'before' ? 'added' : 'removed'));
}

/** The lines of one kind in all hunks of a file. */
export function linesOf({ hunks }: FileChange, kind: HunkLine['kind']): HunkLine[] {
  return hunks.flatMap(({ lines }) => lines.filter((line) => line.kind === kind));
}
