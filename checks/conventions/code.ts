import type { Language } from '../profiles/file-kind.js';
import type { Declaration } from '../source/declarations.js';
import { isName, leadingKeywords } from '../source/keywords.js';
import { codeRegions } from '../source/machine-description.js';
import { codeBefore, isMacroHead, isOneOf } from '../source/navigate.js';
import { beginsDeclarationInFragment, fragmentRegion, regionsAround } from '../source/regions.js';
import { type Region, scan } from '../source/scan.js';
import { readStructure, type Structure } from '../source/structure.js';
import { TokenIndex } from '../source/token-index.js';
import type { Comment, Directive, Scan, Token } from '../source/token.js';
import { wordSet } from '../text/words.js';
import { deletionsOf } from './deletions.js';
import type { PatchedFile } from './patched-file.js';

/** The languages that have C's comments, strings and directives. */
export const scannedLanguages: readonly Language[] = ['c', 'c++', 'definitions', 'patterns'];

/** The top-level definitions that hold a file's added lines. */
export interface Code extends Scan {
  /** The tokens of C or C++ that begin on added lines. */
  readonly added: readonly Token[];
  /** Those with an added line. */
  readonly addedComments: readonly Comment[];
  readonly addedDirectives: readonly Directive[];
}

/** The directives that hold expressions. What follows `#error` or `#pragma` is not C. */
const codeDirectives = wordSet('define if elif');

/** Macros and operators to which the blanks inside their argument matter. */
const spellsArgument =
  /(?:__has_include|STRINGI[FZ]|stringi[fz])\w{0,20} ?\(|\b(?:_{0,2}STR|_{0,2}X?STRING[XI]?) ?\(/g;

function beginsAtTop(file: PatchedFile): boolean {
  return file.whole || file.passage.firstLine === 1;
}

function regionsToScan(file: PatchedFile): Region[] {
  if (file.language === 'machine-description') {
    return codeRegions(file).filter((region) => file.touches(region));
  }
  if (!beginsAtTop(file)) return [fragmentRegion(file)];
  const changed = [...file.passage.added, ...file.view(deletionsOf).map(({ before }) => before)];
  const starts = changed.map((number) => file.line(number).start);
  return regionsAround(
    file,
    starts.sort((left, right) => left - right),
  );
}

/** `.section`, where C would have `.member = value` or `object.member`. */
function beginsAssemblerDirective(token: Token): boolean {
  const before = codeBefore(token);
  const beginsStatement = !before || isOneOf(before, ';', ':');
  return token.text === '.' && beginsStatement && token.next?.kind === 'word';
}

function holdsCode({ name, tokens }: Directive): boolean {
  return (name === '' || codeDirectives.has(name)) && !tokens.some(beginsAssemblerDirective);
}

function addedCode(file: PatchedFile, { tokens, directives }: Scan): Token[] {
  const withCode = new Set(directives.filter(holdsCode));
  const spelledOut = new Set(
    [...file.text.matchAll(spellsArgument)].map(({ 0: call, index }) => index + call.length - 1),
  );
  return tokens.filter(
    ({ line, directive, parent }) =>
      file.isAdded(line) &&
      (!directive || withCode.has(directive)) &&
      !(parent && spelledOut.has(parent.start)),
  );
}

/** For `file.view`. */
export function codeOf(file: PatchedFile): Code {
  const scanned = scan(file.text, regionsToScan(file));
  return {
    ...scanned,
    added: addedCode(file, scanned),
    addedComments: scanned.comments.filter(({ line, endLine }) => file.isAdded(line, endLine)),
    addedDirectives: scanned.directives.filter(({ line, endLine }) => file.isAdded(line, endLine)),
  };
}

function indexOf(file: PatchedFile): TokenIndex {
  return new TokenIndex(file.view(codeOf).tokens);
}

function addedIndexOf(file: PatchedFile): TokenIndex {
  return new TokenIndex(file.view(codeOf).added);
}

/** The tokens in sight that have this spelling, whether or not the patch adds them. */
export function tokensSpelled(file: PatchedFile, text: string): readonly Token[] {
  return file.view(indexOf).spelled(text);
}

/** The tokens on added lines that have one of these spellings. */
export function addedTokens(file: PatchedFile, ...spellings: readonly string[]): readonly Token[] {
  const index = file.view(addedIndexOf);
  // `flatMap` is several times slower.
  return ([] as Token[]).concat(...spellings.map((text) => index.spelled(text)));
}

/** For `file.view`. */
export function structureOf(file: PatchedFile): Structure {
  const { tokens } = file.view(codeOf);
  if (file.language !== 'c' && file.language !== 'c++') return readStructure(tokens, () => false);
  if (beginsAtTop(file)) return readStructure(tokens);
  return readStructure(tokens, (token) => beginsDeclarationInFragment(file.text, token));
}

/** The declarations of these kinds that are in sight, whether or not the patch touches them. */
export function declarationsOf(
  file: PatchedFile,
  ...kinds: readonly Declaration['kind'][]
): Declaration[] {
  return file.view(structureOf).declarations.filter(({ kind }) => kinds.includes(kind));
}

/** The names on added lines that call one of these functions, and not a member of that name. */
export function addedCalls(file: PatchedFile, ...names: readonly string[]): Token[] {
  return addedTokens(file, ...names).filter((token) => {
    const before = codeBefore(token);
    const isMember =
      isOneOf(before, '.', '->') ||
      (before?.text === '::' && before.previous?.text !== 'std' && isName(before.previous));
    const isDeclared = before?.kind === 'word' && !leadingKeywords.has(before.text);
    return token.next?.text === '(' && !isMember && !isDeclared && !isMacroHead(token);
  });
}

/** The `#include` directives on added lines that name one of these headers. */
export function addedIncludes(file: PatchedFile, ...headers: readonly string[]): Token[] {
  return file
    .view(codeOf)
    .addedDirectives.filter(({ name }) => name === 'include')
    .flatMap(({ tokens }) => tokens.filter(({ text }) => headers.includes(text.slice(1, -1))));
}

export function isHeader({ path }: PatchedFile): boolean {
  return /\.(?:h|hh|hpp|hxx|H)$/.test(path);
}
