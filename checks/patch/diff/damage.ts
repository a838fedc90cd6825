import type { TextLine } from '../../text/decode.js';
import { readHeader } from './header.js';
import { hunkHeader, type HunkReading } from './hunk.js';

export interface Diagnosis {
  /** The index of the line at fault among those read. */
  readonly index: number;
  /** About where that is in the patched file. */
  readonly fileLine: number;
  readonly cause: string;
  /** The text ends before the diff does. */
  readonly truncated?: boolean;
}

export interface Damage extends Diagnosis {
  readonly path: string;
}

const signature = /^-- ?$/;

/** Whether a mailer, which breaks lines before column 80, would have moved `rest` down. */
function wasWrapped(previous: string, rest: string): boolean {
  const width = previous.replaceAll('\t', ' '.repeat(8)).length + rest.split(' ')[0].length;
  // Some archives squeeze the indentation afterwards, but keep the space at which they broke.
  return width >= 72 || /\S $/.test(previous);
}

/** Whether a hunk that is complete by its counts goes on at `lines[index]` all the same. */
export function isStrayChange(lines: readonly TextLine[], index: number): boolean {
  const text = lines.at(index)?.text ?? '';
  if (text.trim() === '' || text.startsWith('--') || endsHunk(lines, index)) return false;
  return (
    /^[-+]/.test(text) ||
    (/^\+.{60,}\S $/.test(lines[index - 1].text) && !/^Only in|^Index:/.test(text))
  );
}

function endsHunk(lines: readonly TextLine[], index: number): boolean {
  const { text } = lines[index];
  return (
    text.startsWith('@@') || text.startsWith('diff ') || readHeader(lines, index) !== undefined
  );
}

function restOfHunk(lines: readonly TextLine[], start: number): string[] {
  let end = start + 1;
  while (end < lines.length && !endsHunk(lines, end) && !signature.test(lines[end].text)) end++;
  return lines.slice(start + 1, end).map(({ text }) => text);
}

function causeOfForeignLine(text: string, previous: string, body: readonly string[]): string {
  if (text.startsWith('\u00a0')) return 'a mailer or a web page made its spaces no-break spaces';
  const softBreak = previous.endsWith('=') && body.some((line) => /=(?:20|09|3D)/.test(line));
  if (softBreak || /^=(?:20|09)/.test(text)) {
    return 'the text is still quoted-printable; save the whole mail, with its headers';
  }
  if (!text.startsWith('\t') && wasWrapped(previous, text))
    return 'a mailer wrapped the line before it';
  return "it has lost the space, '+' or '-' that starts every line of a hunk, as on a web page or in a paste";
}

/** Says what happened to the hunk at `lines[start]`, which does not agree with its header. */
export function diagnoseHunk(
  lines: readonly TextLine[],
  start: number,
  reading: HunkReading,
): Diagnosis {
  const index = reading.end;
  const fileLine = reading.intact ? reading.hunk.newStart : reading.newLine;
  const hunk = `the hunk '${/^@@[^@]*@{0,2}/.exec(lines[start].text)?.[0]}'`;
  if (!hunkHeader.test(lines[start].text)) {
    const truncated = start === lines.length - 1;
    return { index, fileLine, truncated, cause: 'the hunk header is malformed' };
  }
  if (index >= lines.length) {
    return { index: index - 1, fileLine, truncated: true, cause: `the text ends inside ${hunk}` };
  }
  const { text } = lines[index];
  if (endsHunk(lines, index) || signature.test(text) || signature.test(lines[index - 1].text)) {
    return { index: start, fileLine, cause: `${hunk} has fewer lines than it says` };
  }
  if (/^[-+ ]|^$/.test(text)) {
    return {
      index,
      fileLine,
      cause: `${hunk} has other lines than it says: one was wrapped or edited`,
    };
  }
  const cause = causeOfForeignLine(text, lines[index - 1].text, restOfHunk(lines, start));
  return { index, fileLine, cause };
}

/** Says why no hunk follows the file header that ends before `lines[index]`. */
export function diagnoseHeader(lines: readonly TextLine[], index: number): Diagnosis {
  const rest = lines.slice(index, index + 3).filter(({ text }) => text.trim() !== '');
  const truncated = index + 3 > lines.length && rest.length <= 2;
  const cause = `${truncated ? 'the text ends' : 'no hunk comes'} after the file's header`;
  return { index: index - 1, fileLine: 1, truncated, cause };
}
