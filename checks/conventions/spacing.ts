import { displayWidth, indentationOf, type Line } from '../source/lines.js';
import type { Token } from '../source/token.js';
import { tabWidth } from '../text/tabs.js';
import type { PatchedFile } from './patched-file.js';
import type { Edit, Problem } from './rule.js';

/** Makes the blanks before a token `wanted`. It must have a `gap`. */
export function setGapBefore(token: Token, wanted: string): Edit {
  return { start: token.previous?.end ?? token.start, end: token.start, text: wanted };
}

/** A problem whose repair is other blanks before a token. */
export function wrongGap(token: Token, wanted: string, message: string): Problem {
  const edit = setGapBefore(token, wanted);
  return { at: edit.start, message, edits: [edit] };
}

/** Whether no code follows it on its line. A comment may. */
export function endsLine(token: Token): boolean {
  return token.next?.line !== token.line;
}

/** Blanks that lead from one column to another, with as many tabs as fit. */
export function tabbedBlanks(from: number, to: number): string {
  const tabs = Math.floor(to / tabWidth) - Math.floor(from / tabWidth);
  return '\t'.repeat(tabs) + ' '.repeat(tabs > 0 ? to % tabWidth : to - from);
}

/** Indentation of a given width: GCC's has tabs, and elsewhere that of the line to go by decides. */
export function indentation(file: PatchedFile, width: number, likeLine: number): string {
  const hasTabs = file.profile === 'gcc' || file.line(likeLine).text.startsWith('\t');
  return hasTabs ? tabbedBlanks(0, width) : ' '.repeat(width);
}

export const columnLimit = 80;

/** Whether a line stays within the limit if it grows. */
export function hasRoom({ text }: Line, growth: number): boolean {
  return text.length <= columnLimit && displayWidth(text) + growth <= columnLimit;
}

/** Whether the line above or below has the same character in the same column, as in a table. */
export function isLinedUp(file: PatchedFile, token: Token): boolean {
  const line = file.line(token.line);
  if (token.start - line.start > 2 * columnLimit) return false;
  const column = displayWidth(line.text.slice(0, token.start - line.start));
  return [-1, 1].some((step) => {
    const text = file.line(token.line + step).text.slice(0, 2 * columnLimit);
    return [...text].some(
      (character, index) =>
        character === token.text[0] && displayWidth(text.slice(0, index)) === column,
    );
  });
}

/** Moves a token that ends its line to the start of the next, if only blanks are in the way. */
export function moveToNextLine(file: PatchedFile, token: Token, gap: string = ' '): Edit[] {
  const { previous, next } = token;
  // A backslash would come to join the lines.
  if (!previous || previous.text === '\\' || !next || token.gap === undefined) return [];
  const lineBreak = /^[ \t]*(\n[ \t]*)$/.exec(file.text.slice(token.end, next.start))?.[1];
  if (lineBreak === undefined) return [];
  return [{ start: previous.end, end: next.start, text: lineBreak + token.text + gap }];
}

/** Gives a line another indentation. */
export function reindent(file: PatchedFile, line: number, width: number): Edit {
  const { start, text } = file.line(line);
  return { start, end: start + indentationOf(text).length, text: indentation(file, width, line) };
}

/** A problem, if the line of the token is not indented as wanted. */
export function misindented(
  file: PatchedFile,
  token: Token,
  wanted: number,
  what: string,
): Problem[] {
  const actual = file.indentOf(token.line);
  if (actual === wanted) return [];
  return [{ at: token.start, message: `${what} is indented by ${actual} columns, not ${wanted}` }];
}

/**
 * The tokens begin lines that belong in one column. Of a run that is off, the first is reported,
 * and new lines may follow old ones that are off.
 */
export function newlyMisindented(
  file: PatchedFile,
  tokens: readonly Token[],
  wanted: number,
  what: string,
): Problem[] {
  const columns = tokens.map(({ line }) => file.indentOf(line));
  const established = new Set(columns.filter((_, index) => !file.isAdded(tokens[index].line)));
  return tokens
    .filter((_, index) => columns[index] !== columns[index - 1] && !established.has(columns[index]))
    .flatMap((token) => misindented(file, token, wanted, what));
}

/** Moves a token that starts its line to the end of the one before, if only blanks are in the way. */
export function moveToPreviousLine(file: PatchedFile, token: Token): Edit[] {
  const start = token.previous?.end;
  if (start === undefined || !/^[ \t]*\n[ \t]*$/.test(file.text.slice(start, token.start)))
    return [];
  return [{ start, end: token.start, text: ' ' }];
}
