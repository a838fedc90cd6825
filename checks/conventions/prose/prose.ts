import type { Span } from '../../source/token.js';

/** Stands for each character of code that is embedded in prose. */
export const code = '¤';
/** Stands for each character of markup around words that are still prose: `@emph{` and `}`. */
export const markup = '¦';

/**
 * A stretch of English in a file. What is not English is overwritten, never cut, so an index into
 * `text` plus `start` is an offset in the file.
 */
export interface Prose {
  readonly kind: 'comment' | 'diagnostic' | 'manual';
  readonly start: number;
  readonly text: string;
  /** Tests or a generated file repeat this text, so that changing it here alone is not safe. */
  readonly repeated?: boolean;
}

export interface Match extends Span {
  readonly text: string;
}

/** Overwrites all but the line ends. */
export function overwrite(text: string, filler: string): string {
  return text.includes('\n') ? text.replace(/[^\n]/g, filler) : filler.repeat(text.length);
}

/** The matches of a global pattern, at their offsets in the file. */
export function matchesIn(prose: Pick<Prose, 'start' | 'text'>, pattern: RegExp): Match[] {
  const matches: Match[] = [];
  // `matchAll` would copy the pattern for each of a patch's thousands of comments.
  pattern.lastIndex = 0;
  for (let match = pattern.exec(prose.text); match; match = pattern.exec(prose.text)) {
    const start = prose.start + match.index;
    matches.push({ start, end: start + match[0].length, text: match[0] });
  }
  return matches;
}

/** A hunk may lie inside an example without showing it. Four words in a row are taken for English. */
export function readsAsEnglish(text: string): boolean {
  return (
    /(?:\b[A-Za-z][a-z]{0,30},? (?:¤{1,80},? )?){3}[a-z]{2}/.test(text) && !/[;{]$/m.test(text)
  );
}
