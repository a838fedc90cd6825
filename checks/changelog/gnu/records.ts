import type { Patch } from '../../patch/patch.js';
import { splitLines } from '../../text/decode.js';
import { dayOf, headerLines, type LogRecord, signature } from '../records.js';

const coAuthor = /^Co-authored-by:\s*(.*?)\s*<([^<>]*)>/i;
const tinyChange = /^(?:Copyright-paperwork-exempt|Tiny-change):\s*Yes\s*$/i;
const signOff = /^Signed-off-by:/i;

/** The whole message under its author line, as GNU packages turn their git log into a ChangeLog. */
export function gnuRecords(patch: Patch): LogRecord[] {
  const texts = splitLines(patch.message ?? '').map((text) => text.trimEnd());
  const coAuthors = texts.flatMap((text) => {
    const [, name, email] = coAuthor.exec(text) ?? [];
    return name ? signature({ name, email }) : [];
  });
  const remark = texts.some((text) => tinyChange.test(text)) ? '  (tiny change)' : '';
  const body = texts
    .filter((text) => ![coAuthor, tinyChange, signOff].some((trailer) => trailer.test(text)))
    .filter((text, index) => index !== 1 || text !== '')
    .map((text) => (text === '' || text.startsWith('\t') ? text : `\t${text}`));
  if (body.length === 0) return [];
  const header = headerLines(dayOf(patch), [signature(patch.author) + remark, ...coAuthors]);
  return [{ folder: '', text: [...header, ...body].join('\n').trimEnd() }];
}
