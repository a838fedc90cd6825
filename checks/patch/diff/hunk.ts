import { byteOrderMark, type TextLine } from '../../text/decode.js';
import type { Hunk, HunkLine } from '../patch.js';

export const hunkHeader = /^@@ -(\d{1,9})(?:,(\d{1,9}))? \+(\d{1,9})(?:,(\d{1,9}))? @@ ?(.*)$/s;

/** `end` is the index of the first line that is not part of the hunk. */
export type HunkReading =
  | { readonly intact: true; readonly hunk: Hunk; readonly end: number }
  | { readonly intact: false; readonly newLine: number; readonly end: number };

// Editors and mailers strip the space of a blank context line, and git forgives that too.
const kinds: Readonly<Record<string, HunkLine['kind']>> = {
  '': 'context',
  ' ': 'context',
  '+': 'added',
  '-': 'removed',
};

function hunkLine(
  source: TextLine,
  kind: HunkLine['kind'],
  oldLine: number,
  newLine: number,
): HunkLine {
  const spelled = source.text.slice(1);
  const marked = spelled.startsWith(byteOrderMark) && (kind === 'added' ? newLine : oldLine) === 1;
  if (!marked && source.end !== '\r\n' && !source.latin1) {
    return { kind, text: spelled, oldLine, newLine };
  }
  const text = marked ? spelled.slice(1) : spelled;
  return { kind, text, oldLine, newLine, exact: { ...source, text: spelled } };
}

/** Reads the hunk whose header is `lines[start]`, as far as its counts say. */
export function readHunk(lines: readonly TextLine[], start: number): HunkReading {
  const header = hunkHeader.exec(lines[start].text);
  if (!header) return { intact: false, newLine: 1, end: start };
  // Without `| 0`, V8 comes to store the numbers of every line as boxed floats.
  const numbers = header.slice(1, 5).map((digits = '1') => Number(digits) | 0);
  const [oldStart, oldCount, newStart, newCount] = numbers;
  // An empty side names the line before the gap.
  let oldLine = oldCount === 0 ? oldStart + 1 : oldStart;
  let newLine = newCount === 0 ? newStart + 1 : newStart;
  const [oldEnd, newEnd] = [oldLine + oldCount, newLine + newCount];
  const body: HunkLine[] = [];
  let index = start + 1;
  while (oldLine < oldEnd || newLine < newEnd) {
    const source = lines.at(index);
    const kind = source && kinds[source.text.charAt(0)];
    const overruns =
      (kind !== 'added' && oldLine === oldEnd) || (kind !== 'removed' && newLine === newEnd);
    if (!source || !kind || overruns) return { intact: false, newLine, end: index };
    const line = hunkLine(source, kind, oldLine, newLine);
    const noNewline = lines.at(++index)?.text.startsWith('\\ ');
    body.push(noNewline ? { ...line, noNewline } : line);
    if (noNewline) index++;
    if (kind !== 'added') oldLine++;
    if (kind !== 'removed') newLine++;
  }
  const hunk = { oldStart, newStart, heading: header[5], lines: body };
  return { intact: true, hunk, end: index };
}
