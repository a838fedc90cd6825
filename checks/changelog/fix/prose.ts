import type { MessageLine } from '../gcc/lines.js';
import type { Message } from '../gcc/parse.js';

/** The lines as paragraphs with one blank line after each. */
function spaced(lines: readonly MessageLine[]): string[] {
  const texts = lines.map(({ text }) => text);
  const squeezed = texts.filter((text, index) => text !== '' || Boolean(texts[index - 1]));
  return squeezed.at(-1) === '' ? squeezed : [...squeezed, ''];
}

/** Moves free text and unknown trailers from among the entries to the end of the description. */
export function liftProse({ description, log }: Message): string[] | undefined {
  if (description.length === 0 || !log.some(({ kind }) => kind === 'prose')) return undefined;
  // A sentence that the server mistakes for a heading has to be reworded.
  if (log[0].kind === 'heading' && /\w/.test(log[0].remark)) return undefined;
  const above = description.map(({ text }) => text);
  return [
    ...(above.at(-1) === '' ? above : [...above, '']),
    ...spaced(log.filter(({ kind }) => kind === 'prose' || kind === 'blank')),
    ...spaced(log.filter(({ kind }) => kind !== 'prose')).slice(0, -1),
  ];
}
