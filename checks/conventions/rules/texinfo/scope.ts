import { gccConventions } from '../../../rule.js';
import type { PatchedFile } from '../../patched-file.js';
import { code, type Match, matchesIn } from '../../prose/prose.js';
import { texinfoOf, type TexinfoParagraph } from '../../prose/texinfo.js';
import type { FileRule, Problem } from '../../rule.js';

/** What the Texinfo rules have in common. */
export const texinfoScope = {
  severity: 'warning',
  source: gccConventions('Spelling, terminology and markup'),
  profiles: ['gcc'],
  languages: ['texinfo', 'definitions'],
  places: ['source', 'runtime'],
} as const satisfies Partial<FileRule>;

/** The file that the examples stand for. */
export const manual = 'gcc/doc/invoke.texi';

export interface TexinfoMatch extends Match {
  /** The match as it is written, commands included. */
  readonly source: string;
  readonly paragraph: TexinfoParagraph;
}

function matchesOf(file: PatchedFile, pattern: RegExp, side: 'text' | 'source'): TexinfoMatch[] {
  return file.view(texinfoOf).flatMap((paragraph) =>
    matchesIn({ start: paragraph.start, text: paragraph[side] }, pattern).map((match) => {
      const source = paragraph.source.slice(
        match.start - paragraph.start,
        match.end - paragraph.start,
      );
      return { ...match, source, paragraph };
    }),
  );
}

/** Where the pattern matches in running text, in which `¤` stands for what is marked up as code. */
export function inText(file: PatchedFile, pattern: RegExp): TexinfoMatch[] {
  return matchesOf(file, pattern, 'text');
}

/** Where the pattern matches the source as it is written, in running text or not. */
export function inSource(file: PatchedFile, pattern: RegExp): TexinfoMatch[] {
  return matchesOf(file, pattern, 'source');
}

/** Where the pattern matches a command that stands directly in running text. */
export function commandsInText(file: PatchedFile, pattern: RegExp): TexinfoMatch[] {
  return inSource(file, pattern).filter(({ start, paragraph }) => {
    const index = start - paragraph.start;
    const startsLine = index === 0 || paragraph.text[index - 1] === '\n';
    // A line that is all code is in an example, unless it is just this command.
    return startsLine
      ? /[^¤\s]/.test(paragraph.text.slice(index).split('\n', 1)[0])
      : paragraph.text[index - 1] !== code;
  });
}

/** Asks for `right` in place of the match, and repairs it unless `tm.texi` repeats the text. */
export function rewrite(match: TexinfoMatch, right: string, message?: string): Problem {
  const { start, end, source, paragraph } = match;
  return {
    at: start,
    message: message ?? `write ${right}, not ${source}`,
    edits: paragraph.repeated ? undefined : [{ start, end, text: right }],
  };
}
