import type { TextLine } from '../../text/decode.js';
import type { Person } from '../patch.js';
import { headerField } from './split.js';

export interface Header {
  readonly value: string;
  /** The indexes of its first line and of the one after its last. */
  readonly start: number;
  readonly end: number;
}

export interface Headers {
  /** By lower-case name; the first of each. */
  readonly fields: ReadonlyMap<string, Header>;
  /** The index of the blank line that ends them. */
  readonly end: number;
}

/** RFC 5322 header fields from `lines[start]` on, unfolded. */
export function readHeaders(lines: readonly TextLine[], start: number): Headers {
  const fields = new Map<string, Header>();
  let end = start;
  while (end < lines.length && lines[end].text.trim() !== '') {
    const first = end++;
    const field = headerField.exec(lines[first].text);
    if (!field) continue;
    let value = field[2];
    for (; /^[ \t]+\S/.test(lines.at(end)?.text ?? ''); end++)
      value += ` ${lines[end].text.trim()}`;
    const name = field[1].toLowerCase();
    if (!fields.has(name)) fields.set(name, { value: value.trim(), start: first, end });
  }
  return { fields, end };
}

/** A header's text, with RFC 2047 encoded words decoded. */
export async function headerText(header: Header | undefined): Promise<string | undefined> {
  if (!header?.value.includes('=?')) return header?.value;
  const { decodeWords } = await import('postal-mime');
  return decodeWords(header.value).replace(/[\r\n]+/g, ' ');
}

/** Text as a header may hold it. RFC 2047 keeps an encoded word to 75 characters, or 45 bytes. */
export function encodeWords(text: string): string {
  if (/^[ -~]*$/.test(text) && !text.includes('=?')) return text;
  const words = text.match(/.{1,11}/gsu) ?? [];
  return words.map((word) => `=?UTF-8?B?${Buffer.from(word).toString('base64')}?=`).join('\n ');
}

/** `Name <address>`, `"Name" <address>`, `address (Name)` or a bare address. */
export function parsePerson(text: string): Person {
  const angled = /^([^<]*)<([^>]*)>/.exec(text);
  const commented = /^(\S+(?:@| at )\S+)(?: \((.*)\))?$/.exec(text);
  const email = (angled?.[2] ?? commented?.[1] ?? '').replace(' at ', '@');
  const name = (angled?.[1] ?? commented?.[2] ?? text).trim();
  const quoted = /^"(.*)"$/.exec(name)?.[1];
  return { name: quoted?.replace(/\\(.)/g, '$1') ?? (name || email), email };
}

export interface MailSubject {
  /** What only the mail has, such as `Re: [PATCH v2 1/3] `. */
  readonly prefix: string;
  readonly subject: string;
  /** Its place in a series; 0 is the cover letter. */
  readonly number?: number;
  readonly total?: number;
}

const mailTag = /patch|\bRF[CA]\b|\b(?:committed|pushed|ping|resend|v\d+)\b|\d+\/\d+/i;

/** Takes off the tags up to the last one that is about the mail: `[RISC-V]` after it stays. */
export function parseSubject(text: string): MailSubject {
  let length = 0;
  for (const { 0: tag, index } of text.matchAll(/(?:\[[^\]]*\]|(?:re|fwd?|aw):)\s*/giy)) {
    if (!tag.startsWith('[') || mailTag.test(tag)) length = index + tag.length;
    // What follows git's own prefix is the commit's, such as `[4/n]`, unless it is a status.
    const isGitPrefix = /^\[PATCH\b[^\]]*\] $/.test(tag);
    if (isGitPrefix && !/^\[(?:pushed|committed|v\d+)\]/i.test(text.slice(length))) break;
  }
  const prefix = text.slice(0, length);
  const place = /(\d+)\/(\d+)/.exec(prefix);
  const numbers = place && { number: Number(place[1]), total: Number(place[2]) };
  return { prefix, subject: text.slice(length), ...numbers };
}
