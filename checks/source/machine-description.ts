import { indentationOf, type Lines } from './lines.js';
import type { Region } from './scan.js';
import type { Span } from './token.js';

/** A left brace or a string that begins a line. `{@` begins a table of alternatives. */
const candidate = /^[ \t]*(?:\{(?!@)|"[^"\\]*")/gm;

/** Unlike an output template or a list of attribute values. */
function isCondition(text: string): boolean {
  return /&&|\|\||^[!(]*TARGET_/.test(text) && !/[{;@]|%\w|^\*/.test(text);
}

/** Undefined for `{ldws|ldw}`, which chooses between dialects in an output template. */
function blockEnd(lines: Lines, first: number): number | undefined {
  const { text, start, end } = lines.line(first);
  const last = text.lastIndexOf('}');
  if (last >= 0) return text.slice(0, last).trimEnd().endsWith(';') ? start + last + 1 : undefined;
  const closing = `${indentationOf(text)}}`;
  let position = end;
  for (let number = first + 1; number <= lines.lineCount; number++) {
    const line = lines.line(number);
    if (line.text.startsWith(closing)) return line.start + closing.length;
    if (/^(?:\(define|;;)/.test(line.text)) break;
    position = line.end;
  }
  return position;
}

function codeAt(lines: Lines, start: number, match: string): Span | undefined {
  if (match.endsWith('{')) {
    const end = blockEnd(lines, lines.lineNumberAt(start));
    return end === undefined ? undefined : { start, end };
  }
  const inside = { start: start + match.indexOf('"') + 1, end: start + match.length - 1 };
  return isCondition(lines.text.slice(inside.start, inside.end)) ? inside : undefined;
}

/** The C in a machine description: the blocks and conditions that begin a line. */
export function codeRegions(lines: Lines): Region[] {
  const regions: Region[] = [];
  for (const { 0: match, index } of lines.text.matchAll(candidate)) {
    const span = index < (regions.at(-1)?.end ?? 0) ? undefined : codeAt(lines, index, match);
    if (span) regions.push({ ...span, line: lines.lineNumberAt(index), iterators: true });
  }
  return regions;
}

/** A line of RTL with its strings and comment overwritten; undefined for any other line. */
export function withoutStrings(line: string): string | undefined {
  if (!/^\s*[([]+[a-z_<]+[\s:>][^;]*$/.test(line.split(/"|;;/, 1)[0])) return undefined;
  return line.replace(/"[^"]*"?|;.*/g, (literal) => '"'.repeat(literal.length));
}
