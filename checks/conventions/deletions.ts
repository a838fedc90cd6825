import type { Hunk } from '../patch/patch.js';
import { countBefore } from '../source/lines.js';
import type { PatchedFile } from './patched-file.js';

/** Lines that the patch removes, and puts nothing in the place of. */
export interface Deletion {
  /** The line of the passage that now follows them. */
  readonly before: number;
  readonly text: string;
}

function* deletionsIn({ lines }: Hunk, firstLine: number): Generator<Deletion> {
  let text = '';
  for (const line of lines) {
    if (text && line.kind === 'context') yield { before: line.newLine - firstLine + 1, text };
    text = line.kind === 'removed' ? `${text}${line.text}\n` : '';
  }
}

/** For `file.view`, in order. */
export function deletionsOf({ passage }: PatchedFile): readonly Deletion[] {
  return passage.hunks.flatMap((hunk) => [...deletionsIn(hunk, passage.firstLine)]);
}

/** Whether text that matches was deleted between two lines. */
export function isDeletedBetween(
  file: PatchedFile,
  first: number,
  last: number,
  pattern: RegExp,
): boolean {
  const deletions = file.view(deletionsOf);
  if (deletions.length === 0) return false;
  const [from, to] = [first, last].map((line) =>
    countBefore(deletions, ({ before }) => before > line),
  );
  return deletions.slice(from, to).some(({ text }) => pattern.test(text));
}

/** Whether the patch removes a line with this name in it, which makes the name no new one. */
export function wasThereBefore(file: PatchedFile, name: string): boolean {
  return file.passage.removedWords.has(name);
}
