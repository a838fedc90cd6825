import { decodeText } from '../../text/decode.js';
import { isoDate } from '../dates.js';
import type { Person } from '../patch.js';
import type { GitObject } from './objects.js';

export interface Commit {
  readonly id: string;
  readonly tree: string;
  /** As the object records them, also where a shallow clone lacks them. */
  readonly parents: readonly string[];
  readonly author: Person;
  readonly date: string;
  readonly commitDate: string;
  readonly message: string;
  /** The lines of the message that are stored with a CRLF. */
  readonly crlfLines: readonly number[];
}

function decodeCommit(content: Buffer): string {
  const headers = content.toString('latin1', 0, content.indexOf('\n\n'));
  const encoding = /^encoding (.+)$/m.exec(headers)?.[1];
  if (encoding === undefined || /^utf-?8$/i.test(encoding)) return decodeText(content);
  try {
    return new TextDecoder(encoding).decode(content);
  } catch {
    return decodeText(content);
  }
}

/** `Name <address> seconds +hhmm` */
function parseSignature(text = ''): { person: Person; date: string } {
  const [, name = '', email = ''] = /^([^<]*)<([^>]*)>/.exec(text) ?? [];
  const [, seconds = '0', zone = '+0000'] = /> (\d{1,11}) ([+-]\d{4})$/.exec(text) ?? [];
  return { person: { name: name.trim(), email }, date: isoDate(Number(seconds) * 1000, zone) };
}

/** Reads the object itself, which no mailmap, note or display setting touches. */
export function parseCommit({ id, content }: GitObject): Commit {
  const text = decodeCommit(content);
  const end = text.includes('\n\n') ? text.indexOf('\n\n') : text.length;
  const headers = text.slice(0, end).split('\n');
  const values = (name: string): string[] =>
    headers
      .filter((line) => line.startsWith(`${name} `))
      .map((line) => line.slice(name.length + 1));
  const author = parseSignature(values('author').at(0));
  const message = text.slice(end + 2);
  return {
    id,
    tree: values('tree')[0],
    parents: values('parent'),
    author: author.person,
    date: author.date,
    commitDate: parseSignature(values('committer').at(0)).date,
    message: message.replaceAll('\r\n', '\n'),
    crlfLines: message.split('\n').flatMap((line, index) => (line.endsWith('\r') ? index + 1 : [])),
  };
}
