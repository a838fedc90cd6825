import { expandTabs } from '../../../checks/text/tabs.js';
import { inertLine } from '../../terminal.js';
import type { Document } from '../document.js';
import { textLines } from '../text.js';

/** Breaks at spaces, and inside a word that is longer than a line. Later lines hang. */
export function wrap(line: string, width: number): string[] {
  const hang = ' '.repeat(Math.min(/^ *(?:- )?/.exec(line)?.[0].length ?? 0, 8) || 2);
  const lines: string[] = [];
  let rest = inertLine(line.trimEnd());
  while (rest.length > width) {
    const space = rest.lastIndexOf(' ', width);
    const end = space > hang.length ? space : width;
    lines.push(rest.slice(0, end).trimEnd());
    rest = hang + inertLine(rest.slice(end).trimStart());
  }
  return [...lines, rest];
}

/** A patch mail may declare no charset, and `git send-email` then stops to ask for one. */
export function asAscii(text: string): string {
  const spelled = (character: string): string => `\\u{${character.codePointAt(0)?.toString(16)}}`;
  return text.replace(/\P{ASCII}/gu, spelled);
}

/** A document within `width` columns. Running text is wrapped; a line of a diff is cut short. */
export function plainLines(
  document: Document,
  width: number,
  spell: (text: string) => string = (text) => text,
): string[] {
  return textLines(document, false).flatMap(({ text, isCode }) => {
    const line = expandTabs(spell(text));
    if (!isCode) return wrap(line, width);
    return line.length > width ? `${line.slice(0, width - 3)}...` : line;
  });
}
