import type { Fix } from '../finding.js';
import type { Span } from '../source/token.js';
import type { PatchedFile } from './patched-file.js';
import type { Edit, Problem } from './rule.js';

/** The lines that an edit changes. One that replaces whole lines leaves the next line alone. */
export function editedLines(file: PatchedFile, { start, end, text }: Edit): [number, number] {
  const [first, last] = [file.lineAt(start), file.lineAt(end)];
  const replacesWholeLines =
    last.start === end &&
    end > start &&
    (text === '' ? first.start === start : text.endsWith('\n'));
  return [first.number, replacesWholeLines ? last.number - 1 : last.number];
}

function staysOnAddedLines(file: PatchedFile, edit: Edit): boolean {
  const [first, last] = editedLines(file, edit);
  for (let line = first; line <= last; line++) if (!file.isAdded(line)) return false;
  return true;
}

/**
 * The edits of as many problems as can be repaired at once, in order. A repair is taken whole or
 * not at all, and only if it is the patch's own lines that it changes.
 */
export function compatibleEdits(file: PatchedFile, problems: readonly Problem[]): Edit[] {
  const repairs = problems
    .map(({ edits = [] }) => edits)
    .filter((edits) => edits.length > 0 && edits.every((edit) => staysOnAddedLines(file, edit)))
    .sort(([left], [right]) => left.start - right.start);
  const chosen: Edit[] = [];
  for (const edits of repairs) {
    // Two repairs that merely touch could both insert the same space.
    if (edits[0].start <= (chosen.at(-1)?.end ?? -1)) continue;
    for (const edit of edits) chosen.push(edit);
  }
  return chosen;
}

/** A span of the text, with the edits inside it made. */
export function edited(text: string, { start, end }: Span, edits: readonly Edit[]): string {
  let result = '';
  let position = start;
  for (const edit of edits) {
    result += text.slice(position, edit.start) + edit.text;
    position = edit.end;
  }
  return result + text.slice(position, end);
}

/** The lines of a text that is empty or ends with a line end. */
export function wholeLines(text: string): string[] {
  return text.split('\n').slice(0, -1);
}

/** The repair of some problems, as one replacement of lines that the patch added. */
export function fixOf(file: PatchedFile, problems: readonly Problem[]): Fix | undefined {
  const edits = compatibleEdits(file, problems);
  if (edits.length === 0) return undefined;
  const [first] = editedLines(file, edits[0]);
  const [, last] = editedLines(file, edits[edits.length - 1]);
  const span = { start: file.line(first).start, end: file.line(last).end + 1 };
  if (!staysOnAddedLines(file, { ...span, text: '' })) return undefined;
  return {
    line: first + file.passage.firstLine - 1,
    count: last - first + 1,
    lines: wholeLines(edited(file.text, span, edits)),
  };
}
