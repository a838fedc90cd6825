import { displayWidth, type Line } from '../source/lines.js';
import type { Span } from '../source/token.js';
import { isInLiteral } from './literals.js';
import type { PatchedFile } from './patched-file.js';
import type { Edit } from './rule.js';
import { tabbedBlanks } from './spacing.js';

/** A run of spaces and tabs, and the columns that it leads from and to. */
export interface Blanks extends Span {
  readonly text: string;
  readonly from: number;
  readonly to: number;
}

function* blanksOf(line: Line): Generator<Blanks> {
  let [position, to] = [0, 0];
  for (const { 0: text, index } of line.text.matchAll(/[ \t]+/g)) {
    const from = displayWidth(line.text.slice(position, index), to);
    to = displayWidth(text, from);
    position = index + text.length;
    yield { start: line.start + index, end: line.start + position, text, from, to };
  }
}

/** The runs of blanks on added lines that contain `part`, lead to more text, and are not data. */
export function* innerBlanks(file: PatchedFile, part: string): Generator<Blanks> {
  for (const line of file.addedLines) {
    if (!line.text.includes(part)) continue;
    for (const blanks of blanksOf(line)) {
      // In a machine description, anything past the indentation may be in an output template.
      if (file.language === 'machine-description' && blanks.from > 0) break;
      const isInner = blanks.end < line.end && blanks.text.includes(part);
      if (isInner && !isInLiteral(file, blanks.start)) yield blanks;
    }
  }
}

/** Reaches the same column with as many tabs as fit. */
export function retabbed({ start, end, from, to }: Blanks): Edit {
  return { start, end, text: tabbedBlanks(from, to) };
}
