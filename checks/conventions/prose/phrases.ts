import type { Severity } from '../../finding.js';
import { tokensSpelled } from '../code.js';
import type { PatchedFile } from '../patched-file.js';
import type { Problem } from '../rule.js';
import { proseOf } from './extract.js';
import { markup, type Match, matchesIn, type Prose } from './prose.js';

/** Words of running English, and what stands around them. */
export interface Phrase extends Match {
  /** `text` on one line, with single spaces. */
  readonly words: string;
  /** The neighboring word in lowercase, or the neighboring sign; empty at a paragraph's end. */
  readonly previous: string;
  readonly next: string;
  /** A plural `s` follows `text`. */
  readonly plural: boolean;
  /** A hyphen or a slash joins it to another word. */
  readonly joined: boolean;
  readonly prose: Prose;
}

/** How far a phrase's surroundings are read, which keeps a huge line linear. */
const reach = 120;
/** Between two words: a space, a line break, or the seam between two string literals. */
const gap = `(?:[ ${markup}]{1,80}|[ \\t]{0,4}\\n[ \\t]{0,80})`;

/** Matches any of the alternatives as whole words, or their plurals. A space matches any gap. */
export function phrasePattern(alternatives: readonly string[], flags: string = 'i'): RegExp {
  const source = alternatives.join('|').replaceAll(' ', gap);
  return new RegExp(`\\b(?:${source})(?=s?\\b)`, `g${flags}`);
}

/** What marks a run of non-blank characters as an identifier, an option, a path or an address. */
const codeSigns =
  /[_=@$%#\\<>[\]{}|+~^]|::|\w[.:]\w|\w\(|^\W*[-/.&]\w|\/\W*$|\/.*\/|-\*|\*-|¤\w|\w¤/;

function isQuoted(before: string): boolean {
  const line = before.slice(before.lastIndexOf('\n') + 1);
  return (
    line.split('"').length % 2 === 0 || /(?:^|[\s(])(?:`+[^`']*|'[^\s']*|[“‘][^”’]*)$/.test(line)
  );
}

function isCode(before: string, text: string, after: string): boolean {
  const head = before.slice(before.search(/(?<!\S)\S*$/));
  const tail = after.slice(0, after.search(/\s|$/)).replace(/^\(s\)|¤¤$/, '');
  return codeSigns.test(head + text + tail) || /^s? \(\)/.test(after) || isQuoted(before);
}

function phraseAt(prose: Prose, match: Match): Phrase | undefined {
  const [start, end] = [match.start - prose.start, match.end - prose.start];
  const before = prose.text.slice(Math.max(0, start - reach), start);
  const after = prose.text.slice(end, end + reach);
  if (isCode(before, match.text, after)) return undefined;
  const plural = after.startsWith('s');
  const rest = after.slice(plural ? 1 : 0).replaceAll(markup, '');
  return {
    ...match,
    words: match.text.replace(/[\s¦]+/g, ' '),
    previous: (
      /(\b\w+|\S)[ \t]*\n?[ \t]*$/.exec(before.replaceAll(markup, ''))?.[1] ?? ''
    ).toLowerCase(),
    next: (/^[ \t]*\n?[ \t]*(\w+|\S)/.exec(rest)?.[1] ?? '').toLowerCase(),
    plural,
    joined: /[\w¤][-/]$/.test(before) || /^[-/][\w¤]/.test(rest),
    prose,
  };
}

function isIdentifier(file: PatchedFile, text: string): boolean {
  const isC = file.language === 'c' || file.language === 'c++';
  return isC && tokensSpelled(file, text).length > 0;
}

/** Where the pattern matches in a file's English: not in code, nor as the name of some nearby. */
export async function findPhrases(file: PatchedFile, pattern: RegExp): Promise<Phrase[]> {
  const phrases: Phrase[] = [];
  for (const prose of await file.view(proseOf)) {
    for (const match of matchesIn(prose, pattern)) {
      const phrase = file.touches(match) && phraseAt(prose, match);
      if (!phrase || (prose.kind === 'comment' && isIdentifier(file, match.text))) continue;
      phrases.push(phrase);
    }
  }
  return phrases;
}

/** A GNU comment writes a parameter's name in capitals; inner capitals mark an identifier. */
export function isOrdinaryCase({ words }: Phrase): boolean {
  return !/\w[A-Z]/.test(words);
}

/** Gives the words of `right` the initial capitals that those of `wrong` have. */
export function withCaseOf(wrong: string, right: string): string {
  if (!/^[A-Z]/.test(wrong)) return right;
  const initials = /[ -][A-Z]/.test(wrong) ? /\b[a-z]/g : /^[a-z]/;
  return right.replace(initials, (letter) => letter.toUpperCase());
}

/** Asks for `right` in place of the phrase, and repairs it where nothing else repeats the text. */
export function respell(phrase: Phrase, right: string, severity?: Severity): Problem {
  const { start, end, text, words, prose } = phrase;
  const ending = phrase.plural ? 's' : '';
  const safe = !prose.repeated && text === words;
  return {
    at: start,
    blame: phrase,
    message: `write '${right}${ending}', not '${words}${ending}'`,
    severity,
    edits: safe ? [{ start, end, text: right }] : undefined,
  };
}
