import { indentationOf, type Lines } from './lines.js';
import type { Region } from './scan.js';

/** `{@` begins a table of alternatives, and is not C. */
const blockStart = /^[ \t]*\{(?!@)/gm;

function blockEnd(lines: Lines, first: number): number {
  const { text, start, end } = lines.line(first);
  if (text.includes('}')) return start + text.lastIndexOf('}') + 1;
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

/** The blocks of C in a machine description: those whose left brace begins a line. */
export function codeBlocks(lines: Lines): Region[] {
  const blocks: Region[] = [];
  for (const { index: start } of lines.text.matchAll(blockStart)) {
    if (start < (blocks.at(-1)?.end ?? 0)) continue;
    const line = lines.lineNumberAt(start);
    blocks.push({ start, end: blockEnd(lines, line), line });
  }
  return blocks;
}
