import { countBefore } from '../source/lines.js';
import type { Span } from '../source/token.js';
import { codeOf, scannedLanguages } from './code.js';
import type { PatchedFile } from './patched-file.js';

function spanAt<T extends Span>(spans: readonly T[], offset: number): T | undefined {
  const span = spans[countBefore(spans, ({ end }) => end > offset)];
  return span?.start <= offset ? span : undefined;
}

function hasCode({ language }: PatchedFile): boolean {
  return language === 'machine-description' || scannedLanguages.includes(language);
}

/** Whether the character is part of a string or character constant, where blanks are data. */
export function isInLiteral(file: PatchedFile, offset: number): boolean {
  if (!hasCode(file)) return false;
  const kind = spanAt(file.view(codeOf).tokens, offset)?.kind;
  return kind === 'string' || kind === 'character';
}

export function isInComment(file: PatchedFile, offset: number): boolean {
  if (!hasCode(file)) return false;
  return spanAt(file.view(codeOf).comments, offset) !== undefined;
}
