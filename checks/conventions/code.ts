import type { Language } from '../profiles/file-kind.js';
import { fragmentRegion, regionsAround } from '../source/regions.js';
import { scan } from '../source/scan.js';
import type { Comment, Directive, Scan, Token } from '../source/token.js';
import type { PatchedFile } from './patched-file.js';

/** The languages that have C's comments, strings and directives. */
export const scannedLanguages: readonly Language[] = ['c', 'c++', 'definitions', 'patterns'];

/** The top-level definitions that hold a file's added lines. */
export interface Code extends Scan {
  /** The tokens that begin on added lines. */
  readonly added: readonly Token[];
  /** Those with an added line. */
  readonly addedComments: readonly Comment[];
  readonly addedDirectives: readonly Directive[];
}

/** For `file.view`. */
export function codeOf(file: PatchedFile): Code {
  const starts = file.addedLines.map(({ start }) => start);
  const beginsAtTop = file.whole || file.passage.firstLine === 1;
  const scanned = scan(
    file.text,
    beginsAtTop ? regionsAround(file, starts) : [fragmentRegion(file)],
  );
  const added = new Set(file.passage.added);
  return {
    ...scanned,
    added: scanned.tokens.filter(({ line }) => added.has(line)),
    addedComments: scanned.comments.filter(({ line, endLine }) => file.isAdded(line, endLine)),
    addedDirectives: scanned.directives.filter(({ line, endLine }) => file.isAdded(line, endLine)),
  };
}

function tokensByText(file: PatchedFile): ReadonlyMap<string, readonly Token[]> {
  const index = new Map<string, Token[]>();
  for (const token of file.view(codeOf).added) {
    const alike = index.get(token.text);
    if (alike) alike.push(token);
    else index.set(token.text, [token]);
  }
  return index;
}

/** The tokens on added lines that have one of these spellings. */
export function addedTokens(file: PatchedFile, ...spellings: readonly string[]): readonly Token[] {
  const index = file.view(tokensByText);
  return spellings.flatMap((text) => index.get(text) ?? []);
}
