import type { DefinitionKind } from '../outline.js';

export type NamedKind =
  | DefinitionKind
  | 'member'
  | 'pattern'
  | 'iterator'
  | 'attribute'
  | 'constraint'
  | 'predicate'
  | 'option'
  | 'node'
  | 'target'
  | 'module'
  | 'type'
  | 'field'
  | 'case'
  /** Anything else that has a name. */
  | 'item';

/** A part of a file that a ChangeLog entry can name. Lines count from 1; ranges may nest. */
export interface Named {
  readonly kind: NamedKind;
  /** As an entry writes it: `fold`, `table::find`, `struct node`, `*movsi`. */
  readonly name: string;
  /** Where its leading comment begins, or else `line`. */
  readonly firstLine: number;
  readonly line: number;
  readonly lastLine: number;
}

export interface Search {
  /** Sorted line numbers. What is far from all of them may be left out. */
  readonly near: readonly number[];
  /** Present for a hunk: the line that diff quotes above it, which counts as line 0. */
  readonly heading?: string;
}

/** Where something starts, by the index of its line. Without a name it only ends what is before. */
export interface Start {
  readonly index: number;
  readonly kind: NamedKind;
  readonly name: string | undefined;
}

/** For what was found in a text with one more line at its top. */
export function movedUp(named: Named): Named {
  const { firstLine, line, lastLine } = named;
  return { ...named, firstLine: firstLine - 1, line: line - 1, lastLine: lastLine - 1 };
}

export function isBlank(line: string): boolean {
  return line.trim() === '';
}

export function indentOf(line: string): number {
  return line.replaceAll('\t', ' '.repeat(8)).search(/\S/);
}

type LineTest = (line: string) => boolean;

/** The index of the first line from `start` on that passes a test, or else the number of lines. */
export function indexPast(lines: readonly string[], start: number, test: LineTest): number {
  let index = start;
  while (index < lines.length && !test(lines[index])) index++;
  return index;
}

/** As `indexPast`, but the last line stands in where none passes. */
export function indexFrom(lines: readonly string[], start: number, test: LineTest): number {
  return Math.min(indexPast(lines, start, test), lines.length - 1);
}

/** The lines from one index to another, with the comment above them, at most one blank line away. */
export function spanning(
  lines: readonly string[],
  { index, kind, name }: Start,
  last: number,
  comment?: RegExp,
): Named[] {
  if (!name) return [];
  const isComment = (at: number): boolean => at >= 0 && comment?.test(lines[at]) === true;
  let first = index > 0 && isBlank(lines[index - 1]) && isComment(index - 2) ? index - 1 : index;
  while (isComment(first - 1)) first--;
  const isLicense = lines.slice(first, index).some((line) => /\bCopyright\b/.test(line));
  const firstLine = (isLicense ? index : first) + 1;
  return [{ kind, name, firstLine, line: index + 1, lastLine: last + 1 }];
}

/** The index of the last line before `limit` that is neither blank nor a comment. */
export function lastCodeLine(lines: readonly string[], limit: number, comment?: RegExp): number {
  let last = limit - 1;
  while (last > 0 && (isBlank(lines[last]) || comment?.test(lines[last]))) last--;
  return last;
}

/** For files in which each thing runs until the next one starts. */
export function untilNext(
  lines: readonly string[],
  starts: readonly Start[],
  comment?: RegExp,
): Named[] {
  return starts.flatMap((start, position) => {
    const last = lastCodeLine(lines, starts.at(position + 1)?.index ?? lines.length, comment);
    return spanning(lines, start, Math.max(start.index, last), comment);
  });
}

/** Each line that matches, as the match and the line's index. */
export function matching(
  lines: readonly string[],
  pattern: RegExp,
): { match: RegExpExecArray; index: number }[] {
  return lines.flatMap((line, index) => {
    const match = pattern.exec(line);
    return match ? { match, index } : [];
  });
}
