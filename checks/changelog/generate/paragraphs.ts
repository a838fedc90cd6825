// Where new paragraphs go in a message that has no entries yet.
import { meaningOf } from '../gcc/lines.js';
import { looksLikeTrailer } from '../gcc/spacing.js';
import type { Template } from './template.js';

/** With one bug, the subject can start as `c++: [PR123]`. */
export function startOfSubject({ bugs, style }: Template): string {
  const component = style === 'gcc' && bugs.length === 1 ? bugs[0].component : undefined;
  return component === undefined ? '' : `${component}: [PR${bugs[0].id}]`;
}

/** On the first line, `tree-ssa: Fix it` is a subject, but a sign-off is not. */
function isTrailer(text: string, index: number): boolean {
  if (index === 0) return /^(?:[\w-]+-by: .*<.*>|Change-Id: \w+)$/i.test(text);
  return looksLikeTrailer(text) || text.startsWith('(cherry picked from commit ');
}

export function splitTrailers(texts: readonly string[]): { body: string[]; trailers: string[] } {
  const lines = texts.slice(Math.max(0, texts.findIndex(Boolean)));
  const end = lines.findLastIndex((text, index) => text !== '' && !isTrailer(text, index)) + 1;
  return { body: lines.slice(0, end), trailers: lines.slice(end).filter(Boolean) };
}

/** The trailers stay last, but for those that GCC's server takes only above the entries. */
export function withParagraphs(
  texts: readonly string[],
  added: readonly (readonly string[])[],
  template: Template,
): string[] {
  const { body, trailers } = splitTrailers(texts);
  const isForeign = (text: string): boolean =>
    template.style === 'gcc' && meaningOf(text, template.context.locations).kind === 'prose';
  const paragraphs = [
    body.length > 0 ? body : [startOfSubject(template)],
    trailers.filter(isForeign),
    ...added,
    trailers.filter((text) => !isForeign(text)),
  ];
  return paragraphs.flatMap((paragraph) => (paragraph.length > 0 ? [...paragraph, ''] : []));
}
