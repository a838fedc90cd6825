import type { Language } from '../../profiles/file-kind.js';
import { codeOf } from '../code.js';
import type { PatchedFile } from '../patched-file.js';
import { code, matchesIn, overwrite, type Prose } from './prose.js';

const hashComments = /^[ \t]*#+(?!!)/;

/** In these languages only a comment that has its line to itself can be told without a parser. */
const commentLeaders: Partial<Record<Language, RegExp>> = {
  'machine-description': /^[ \t]*;+/,
  options: /^[ \t]*;+/,
  makefile: hashComments,
  shell: hashComments,
  python: hashComments,
  tcl: hashComments,
  autoconf: /^[ \t]*(?:#+ |dnl )/,
  fortran: /^[ \t]*!+(?!\$)/,
};

/** Comments that start a line, in the C code that other languages embed. */
const embeddedComment = /^[ \t]*(?:\/\*[^]*?(?:\*\/|(?![^]))|\/\/.*)/gm;
const delimiters = /^[ \t]*(?:\/[*/]+|\*+(?=\s))|\*\/$/gm;

function isStatement(line: string): boolean {
  return /[;{]$/.test(line.trimEnd()) && /[=(]|^\s*(?:\w+ [*&]?){1,2}\w+;/.test(line);
}

function comment(start: number, text: string): Prose {
  const lines = text.split('\n').map((line) => (isStatement(line) ? overwrite(line, code) : line));
  return { kind: 'comment', start, text: lines.join('\n') };
}

function cComments(file: PatchedFile): Prose[] {
  const all =
    file.language === 'machine-description' || file.language === 'patterns'
      ? matchesIn({ start: 0, text: file.text }, embeddedComment)
      : file.view(codeOf).comments;
  return (
    all
      .filter((span) => file.touches(span))
      .map(({ start, text }) => comment(start, text.replace(delimiters, blank)))
      // A lone word labels an argument or a field.
      .filter(({ text }) => !/^[a-z]\w*(?: ?=)?$/.test(text.trim()))
  );
}

function blank(text: string): string {
  return overwrite(text, ' ');
}

/** Each run of comment lines with an added line in it, from the line before that one. */
function lineComments(file: PatchedFile, leader: RegExp): Prose[] {
  const comments: Prose[] = [];
  let next = 1;
  for (const { number, text } of file.addedLines) {
    if (number < next || !leader.test(text)) continue;
    const first = file.line(leader.test(file.line(number - 1).text) ? number - 1 : number);
    const lines: string[] = [];
    for (next = first.number; leader.test(file.line(next).text); next++) {
      lines.push(file.line(next).text.replace(leader, blank));
    }
    comments.push(comment(first.start, lines.join('\n')));
  }
  return comments;
}

const cLikeLanguages: readonly Language[] = [
  'c',
  'c++',
  'definitions',
  'patterns',
  'machine-description',
];

export const commentedLanguages: readonly Language[] = [
  ...new Set([...cLikeLanguages, ...(Object.keys(commentLeaders) as Language[])]),
];

/** The comments that the patch touches, without their delimiters and commented-out statements. */
export function commentProse(file: PatchedFile): Prose[] {
  const leader = commentLeaders[file.language];
  return [
    ...(cLikeLanguages.includes(file.language) ? cComments(file) : []),
    ...(leader ? lineComments(file, leader) : []),
  ];
}
