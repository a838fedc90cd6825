import type { Sides } from '../sides.js';
import type { SourcePosition } from './blocks.js';
import type { Edit } from './edits.js';

/** The text of a source line on one side, where the tree has it. */
export type SourceText = (side: keyof Sides<unknown>, at: SourcePosition) => string | undefined;

const contextLines = 3;

interface Hunk {
  readonly oldStart: number;
  readonly newStart: number;
  readonly edits: Edit[];
}

function hunksOf(edits: readonly Edit[]): Hunk[] {
  const hunks: Hunk[] = [];
  let [oldStart, newStart] = [1, 1];
  let current: Hunk | undefined;
  edits.forEach((edit, index) => {
    const nearby = edits.slice(Math.max(0, index - contextLines), index + contextLines + 1);
    if (nearby.every(({ marker }) => marker === ' ')) current = undefined;
    else if (current) current.edits.push(edit);
    else hunks.push((current = { oldStart, newStart, edits: [edit] }));
    if (edit.marker !== '+') oldStart++;
    if (edit.marker !== '-') newStart++;
  });
  return hunks;
}

function header({ oldStart, newStart, edits }: Hunk): string {
  const range = (start: number, otherMarker: string): string => {
    const count = edits.filter(({ marker }) => marker !== otherMarker).length;
    return `${count === 0 ? start - 1 : start},${count}`;
  };
  return `@@ -${range(oldStart, '+')} +${range(newStart, '-')} @@`;
}

function formatHunk(hunk: Hunk, sourceText: SourceText): string[] {
  const lines = [header(hunk)];
  let shown: string | undefined;
  for (const { marker, line } of hunk.edits) {
    if (marker !== ' ' && line.source) {
      const text = sourceText(marker === '-' ? 'before' : 'after', line.source)?.trim();
      const place = `${line.source.file}:${line.source.line}`;
      // A line that only moved needs no second mention.
      if ((text || place) !== shown) lines.push(text ? `# ${place}: ${text}` : `# ${place}`);
      shown = text || place;
    }
    lines.push(marker + (line.kind === 'label' ? `${line.text}:` : `\t${line.text}`));
  }
  return lines;
}

/** A unified diff in which a `# file:line: text` line says where the changes below it come from. */
export function formatEdits(edits: readonly Edit[], sourceText: SourceText): string {
  const lines = hunksOf(edits).flatMap((hunk) => formatHunk(hunk, sourceText));
  return lines.map((line) => `${line}\n`).join('');
}
