import type { TextLine } from '../../text/decode.js';
import { parseDate } from '../dates.js';
import { type ParsedDiff, parseDiff } from '../diff/parse.js';
import type { Person } from '../patch.js';
import {
  type Header,
  type Headers,
  headerText,
  type MailSubject,
  parsePerson,
  parseSubject,
  readHeaders,
} from './headers.js';
import { decodeMime, needsDecoding } from './mime.js';
import { archiveByline, type Section, splitMessages } from './split.js';
import { readThread, type Thread } from './thread.js';

/** What the headers of a message say. */
interface Envelope {
  readonly title?: MailSubject;
  readonly subjectHeader?: Header;
  readonly author?: Person;
  readonly date?: string;
  /** The commit that the patch was made from. */
  readonly commit?: string;
  readonly thread?: Thread;
}

/** One message of a patch file, with the diff in it. Indexes count in `lines`. */
export interface Letter extends Envelope {
  readonly form: Section['form'];
  readonly lines: readonly TextLine[];
  /** Where `lines` are: from an index of the file on, or in a part that had to be decoded. */
  readonly place: { readonly offset: number } | { readonly part: string };
  /** The lines of the commit message, but for a subject that is in a header. */
  readonly bodyStart: number;
  readonly bodyEnd: number;
  readonly message?: string;
  readonly diff: ParsedDiff;
}

type Place = Letter['place'];

const scissors = /^[-# ]*-- ?(?:>8|8<|>%|%<) ?--[- ]*$/;
const diffStart = /^(?:--- ?$|diff -|Index: \S|Only in \S.*: |-- $)/;
const diffstatLine = /^ \S.* \| +(?:\d+|Bin)\b/;

async function readEnvelope({ fields }: Headers): Promise<Envelope> {
  const subject = await headerText(fields.get('subject'));
  const from = await headerText(fields.get('from') ?? fields.get('author'));
  const date = (fields.get('date') ?? fields.get('authordate'))?.value;
  return {
    ...(subject !== undefined && {
      title: parseSubject(subject),
      subjectHeader: fields.get('subject'),
    }),
    ...(from !== undefined && { author: parsePerson(from) }),
    ...(date !== undefined && { date: parseDate(date) }),
  };
}

function skipBlank(lines: readonly TextLine[], start: number): number {
  let index = start;
  while (lines.at(index)?.text.trim() === '') index++;
  return index;
}

/** As for `git am`, the message ends at `---` or where the diff begins. */
function messageEnd(lines: readonly TextLine[], start: number, diff: ParsedDiff): number {
  const limit = diff.files.at(0)?.start ?? lines.length;
  for (let index = start; index < limit; index++) {
    if (diffStart.test(lines[index].text) || diffstatLine.test(lines[index].text)) return index;
  }
  return limit;
}

function composeMessage(subject: string | undefined, body: readonly string[]): string | undefined {
  const first = body.findIndex((line) => line.trim() !== '');
  const last = body.findLastIndex((line) => line.trim() !== '');
  const paragraphs = [subject, first < 0 ? undefined : body.slice(first, last + 1).join('\n')];
  const present = paragraphs.filter((text) => text !== undefined);
  return present.length > 0 ? `${present.join('\n\n')}\n` : undefined;
}

/** A body may open with its own `From:`, `Date:` or `Subject:`, or have them after scissors. */
async function readBody(
  base: Pick<Letter, 'form' | 'lines' | 'place'> & Envelope,
  start: number,
): Promise<Letter> {
  const { lines } = base;
  const diff = parseDiff(lines, start);
  const preamble = lines.slice(start, diff.files.at(0)?.start);
  const cut = preamble.findIndex(({ text }) => scissors.test(text));
  let bodyStart = skipBlank(lines, start + cut + 1);
  let envelope: Envelope = {};
  if (/^(?:>?From [0-9a-f]{40}|From: .*@|Subject: \S)/.test(lines.at(bodyStart)?.text ?? '')) {
    const headers = readHeaders(lines, bodyStart);
    envelope = await readEnvelope(headers);
    bodyStart = Math.min(headers.end + 1, lines.length);
  }
  const bodyEnd = Math.max(bodyStart, messageEnd(lines, bodyStart, diff));
  const body = lines.slice(bodyStart, bodyEnd).map(({ text }) => text.replace(/^>(?=From )/, ''));
  const message = composeMessage((envelope.title ?? base.title)?.subject, body);
  return { ...base, ...envelope, bodyStart, bodyEnd, message, diff };
}

async function readMimeMail(
  mail: readonly TextLine[],
  envelope: Envelope,
  name: string,
): Promise<Letter[]> {
  const { body, attachments } = await decodeMime(mail, name);
  const place = { part: 'the decoded mail' };
  const outer = await readBody({ ...envelope, form: 'mail', lines: body, place }, 0);
  const attached = await Promise.all(
    attachments.map(({ name: part, lines }) => readLetters(lines, name, { part })),
  );
  const { title, author, date, commit, message, thread } = outer;
  const patches = attached
    .flat()
    .filter(({ diff }) => diff.files.length > 0)
    .map((inner) =>
      inner.message === undefined
        ? { ...inner, title, author, date, commit, message, thread }
        : { author, date, ...inner, thread },
    );
  return outer.diff.files.length > 0 || patches.length === 0 ? [outer, ...patches] : patches;
}

async function readMail(lines: readonly TextLine[], place: Place, name: string): Promise<Letter[]> {
  const headers = readHeaders(lines, 0);
  const commit = /^From\s([0-9a-f]{40,64})\s/.exec(lines[0].text)?.[1];
  const envelope = { ...(await readEnvelope(headers)), commit, thread: await readThread(headers) };
  if (needsDecoding(headers, lines)) {
    return readMimeMail(lines.slice(lines[0].text.startsWith('From ') ? 1 : 0), envelope, name);
  }
  return [await readBody({ ...envelope, form: 'mail', lines, place }, headers.end)];
}

/** Git indents a message by four spaces. */
async function readLogEntry(lines: readonly TextLine[], place: Place): Promise<Letter> {
  const headers = readHeaders(lines, 1);
  const bodyStart = Math.min(headers.end + 1, lines.length);
  let bodyEnd = bodyStart;
  while (bodyEnd < lines.length && /^(?: {4}|$)/.test(lines[bodyEnd].text)) bodyEnd++;
  // `git show` expands tabs. An entry's tab comes back; other text cannot tell.
  const body = lines.slice(bodyStart, bodyEnd).map(({ text }) => text.slice(4));
  const expanded = !body.some((line) => line.includes('\t'));
  const restored = expanded ? body.map((line) => line.replace(/^ {8}/, '\t')) : body;
  const message = composeMessage(undefined, restored) ?? '';
  const commit = lines[0].text.split(' ')[1];
  const diff = parseDiff(lines, bodyEnd);
  const envelope = await readEnvelope(headers);
  return { ...envelope, form: 'log', lines, place, commit, bodyStart, bodyEnd, message, diff };
}

function readArchiveEntry(lines: readonly TextLine[], place: Place): Promise<Letter> {
  const [, day, name] = archiveByline.exec(lines[2].text) ?? [];
  const envelope = {
    title: parseSubject(lines[0].text),
    author: { name, email: '' },
    date: parseDate(day),
  };
  return readBody({ ...envelope, form: 'archive', lines, place }, 3);
}

/** Every message in a patch file's lines, with or without a diff. `name` is for errors. */
export async function readLetters(
  fileLines: readonly TextLine[],
  name: string,
  within?: Place,
): Promise<Letter[]> {
  const letters: Letter[] = [];
  for (const { form, start, end } of splitMessages(fileLines)) {
    const lines = fileLines.slice(start, end);
    const place = within ?? { offset: start };
    if (form === 'mail') letters.push(...(await readMail(lines, place, name)));
    else if (form === 'log') letters.push(await readLogEntry(lines, place));
    else if (form === 'archive') letters.push(await readArchiveEntry(lines, place));
    else letters.push(await readBody({ form, lines, place }, 0));
  }
  return letters;
}

/** Names a line of a letter as the user can find it. */
export function describeLine({ place }: Letter, index: number, name: string): string {
  if ('offset' in place) return `line ${place.offset + index + 1} of ${name}`;
  return `line ${index + 1} of ${place.part} in ${name}`;
}
