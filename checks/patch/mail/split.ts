import { textAt, type TextLine } from '../../text/decode.js';

/** One message of a file: the lines from `start` up to `end`. */
export interface Section {
  /**
   * `mail`: headers and a body. `log`: a commit as `git show` prints it. `archive`: a mail as a web
   * archive lists it, under its subject and a byline. `bare`: a diff, perhaps after some text.
   */
  readonly form: 'mail' | 'log' | 'archive' | 'bare';
  readonly start: number;
  readonly end: number;
}

export const headerField = /^([A-Za-z][\w-]*):[ \t]*(.*)$/s;
export const archiveByline = /^(\d{4}-\d\d-\d\d) Thread (.+)$/;

const mboxSeparator = /^From\s\S.*\s\d\d?:\d\d(?::\d\d)?\s.*\d{4}/;
const commitLine = /^commit [0-9a-f]{7,64}(?: \(.*\))?$/;

/** The run of lines from `start` up to a blank one. */
function paragraph(lines: readonly TextLine[], start: number): string[] {
  let end = start;
  while (textAt(lines, end) !== '') end++;
  return lines.slice(start, end).map(({ text }) => text);
}

function formAt(lines: readonly TextLine[], index: number): Section['form'] | undefined {
  const { text } = lines[index];
  if (mboxSeparator.test(text) && headerField.test(textAt(lines, index + 1))) return 'mail';
  if (commitLine.test(text) && paragraph(lines, index).some((line) => /^author:? /i.test(line))) {
    return 'log';
  }
  return archiveByline.test(textAt(lines, index + 2)) && text !== '' ? 'archive' : undefined;
}

function startsWithHeaders(lines: readonly TextLine[], start: number): boolean {
  const block = paragraph(lines, start);
  return headerField.test(block[0]) && block.some((line) => /^(subject|from):/i.test(line));
}

/** Finds the messages of an mbox, a `git log` or an archive's page. */
export function splitMessages(lines: readonly TextLine[]): Section[] {
  const first = lines.findIndex(({ text }) => text.trim() !== '');
  if (first < 0) return [];
  const firstForm = formAt(lines, first) ?? (startsWithHeaders(lines, first) ? 'mail' : 'bare');
  const starts = [{ form: firstForm, start: first }];
  let boundary: string | undefined;
  for (let index = first + 1; index < lines.length; index++) {
    const { text } = lines[index];
    // An attached patch has a `From` line of its own, inside the mail that carries it.
    boundary ??= /^(?:content-type:.*;|\s)\s*boundary="?([^";]+)/i.exec(text)?.[1];
    if (boundary !== undefined && text.startsWith(`--${boundary}--`)) boundary = undefined;
    const form = boundary === undefined ? formAt(lines, index) : undefined;
    // A message may quote a commit; only a log has commits as its messages.
    const fits = form === firstForm || firstForm === 'bare';
    if (form && fits) starts.push({ form, start: index });
  }
  return starts.map((section, index) => ({
    ...section,
    end: starts.at(index + 1)?.start ?? lines.length,
  }));
}
