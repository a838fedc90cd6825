import { indentOf, indexFrom, indexPast, matching, type Named, spanning } from './named.js';

const comment = /^\s*--/;
const header =
  /^\s*(?:(?:not )?overriding )?(?:(?:procedure|function) +([\w.]+|"[^"]+")|(?:sub)?type +(\w+))/i;

const mostHeaderLines = 100;

/** A declaration ends at its semicolon. A body or a record starts before that, and needs an `end`. */
function readHeader(lines: readonly string[], start: number): { last: number; opens: boolean } {
  let text = '';
  const last =
    start +
    indexFrom(lines.slice(start, start + mostHeaderLines), 0, (line) => {
      text += ` ${line.replace(/--.*|"[^"]*"|'.'/g, '')}`;
      while (/\([^()]*\)/.test(text)) text = text.replace(/\([^()]*\)/g, '@');
      return !text.includes('(') && text.includes(';');
    });
  const isType = /^\s*(?:sub)?type\b/i.test(text);
  const opener = isType
    ? /(?<!null )\brecord\b/i
    : /\bis\b(?!\s*(?:@|<>|(?:new|null|abstract|separate)\b))/i;
  return { last, opens: opener.test(text.split(';')[0]) };
}

export function findInAda(lines: readonly string[]): Named[] {
  return matching(lines, header).flatMap(({ match: [, subprogram, type], index }) => {
    const { last, opens } = readHeader(lines, index);
    const name = subprogram ?? type;
    const kind = type ? 'type' : opens ? 'function' : 'prototype';
    if (opens) {
      const depth = indentOf(lines[index]);
      const closes = (line: string): boolean =>
        type ? /\bend record\b/i.test(line) : /^\s*end\b/i.test(line) && indentOf(line) <= depth;
      return spanning(
        lines,
        { index, kind, name },
        indexFrom(lines, index, closes),
        type ? undefined : comment,
      );
    }
    // A declaration's comment follows it.
    const next = indexPast(lines, last + 1, (line) => !comment.test(line));
    return spanning(lines, { index, kind, name }, next - 1);
  });
}
