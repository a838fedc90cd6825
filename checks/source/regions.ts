import { blockComment, character, lineComment, rawString, string } from './lexemes.js';
import { countBefore, type Lines } from './lines.js';
import type { Region } from './scan.js';
import type { Token } from './token.js';

/** A right brace alone in column 0 ends a top-level definition, unless it is in one of the others. */
const landmarks = [/\n\};?(?=\n)/, blockComment, lineComment, rawString, string, character]
  .map(({ source }) => source.replace('(?:u8|[uUL])?', ''))
  .join('|');

/** The offsets of the lines that follow top-level definitions, up to the first past `last`. */
function definitionEnds(text: string, last: number): number[] {
  const ends = [0];
  const pattern = new RegExp(landmarks, 'g');
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    if (text[match.index] !== '\n') continue;
    ends.push(pattern.lastIndex + 1);
    if (pattern.lastIndex >= last) return ends;
  }
  return [...ends, text.length];
}

/**
 * The parts of a whole file that hold the given offsets, cut between top-level definitions. A patch
 * touches a few functions of a file that may have 50,000 lines, and only those need tokens.
 */
export function regionsAround(lines: Lines, offsets: readonly number[]): Region[] {
  const ends = definitionEnds(lines.text, offsets.at(-1) ?? 0);
  const regions: Region[] = [];
  for (const offset of offsets) {
    const last = regions.at(-1);
    if (last && offset < last.end) continue;
    const index = countBefore(ends, (end) => end > offset);
    const [start, end] = [ends[index - 1], ends[index] ?? lines.text.length];
    if (last?.end === start) regions[regions.length - 1] = { ...last, end };
    else regions.push({ start, end, line: lines.lineNumberAt(start) });
  }
  return regions;
}

const endOfCode = /[;{}]$|^#/m;
const runningText = /(?:^|\s)(?:[A-Za-z][a-z]*,? ){3}[a-z]+\b/;
/** A rule, a row of boxes, or words in columns. */
const diagram = /[-=]{6}|^\s*\|.*\|$|\w {3,80}[A-Za-z]\S{0,40} {3,80}[A-Za-z]/;

function looksLikeComment(line: string): boolean {
  const start = line.slice(0, 200);
  return (runningText.test(start) || diagram.test(start)) && !endOfCode.test(line);
}

function beginsInComment(text: string): boolean {
  const [opening, closing] = [text.indexOf('/*'), text.indexOf('*/')];
  if (closing >= 0) return opening < 0 || closing < opening;
  if (opening >= 0) return false;
  // Neither end is in sight, so judge by the look of it.
  const outsideQuotes = text.replace(/"[^"\n]*"|\/\/.*/g, '');
  const lines = outsideQuotes.split('\n').filter((line) => line.trim() !== '');
  const prose = lines.filter(looksLikeComment).length;
  return prose > lines.filter((line) => endOfCode.test(line)).length;
}

/** All of a fragment, with a guess at what it begins inside. */
export function fragmentRegion({ text }: Lines): Region {
  const region = { start: 0, end: text.length, line: 1 };
  if (/^[^"\n]*\\n\\\n/.test(text)) return { ...region, inside: 'string' };
  if (beginsInComment(text)) return { ...region, inside: 'comment' };
  return /^(?![ \t]*#).*\\\n/.test(text) ? { ...region, inside: 'directive' } : region;
}

/** A fragment may begin inside a function, so only a word in column 0 starts a declaration there. */
export function beginsDeclarationInFragment(text: string, { kind, start }: Token): boolean {
  return kind === 'word' && (start === 0 || text[start - 1] === '\n');
}
