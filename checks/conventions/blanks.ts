import { displayWidth, indentationOf, type Line } from '../source/lines.js';
import { withoutStrings } from '../source/machine-description.js';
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

function* blanksOf(line: Line, searched: string): Generator<Blanks> {
  let [position, to] = [0, 0];
  for (const { 0: text, index } of searched.matchAll(/[ \t]+/g)) {
    const from = displayWidth(line.text.slice(position, index), to);
    to = displayWidth(text, from);
    position = index + text.length;
    yield { start: line.start + index, end: line.start + position, text, from, to };
  }
}

/** In a machine description, what follows the indentation may be part of an output template. */
function textWithoutData({ language }: PatchedFile, { text }: Line): string {
  if (language !== 'machine-description') return text;
  return withoutStrings(text) ?? indentationOf(text);
}

/** The runs of blanks on added lines that contain `part`, lead to more text, and are not data. */
export function* innerBlanks(file: PatchedFile, part: string): Generator<Blanks> {
  for (let at = file.text.indexOf(part); at >= 0;) {
    const line = file.lineAt(at);
    at = file.text.indexOf(part, line.end);
    if (!file.isAdded(line.number)) continue;
    for (const blanks of blanksOf(line, textWithoutData(file, line))) {
      const isInner = blanks.end < line.end && blanks.text.includes(part);
      if (isInner && !isInLiteral(file, blanks.start)) yield blanks;
    }
  }
}

/** Reaches the same column with as many tabs as fit. */
export function retabbed({ start, end, from, to }: Blanks): Edit {
  return { start, end, text: tabbedBlanks(from, to) };
}
