import { gccChangeLog } from '../../profiles/changelog.js';
import type { Line } from '../entries.js';
import type { Locations } from '../locations.js';

/** `gcc/ChangeLog:`, `gcc/` or `gcc`. */
interface Heading {
  readonly kind: 'heading';
  readonly folder: string;
  /** Whatever follows on the line. The server does not read it. */
  readonly remark: string;
}

/** `2024-05-06  Name  <address>`, or a further author below it, behind a tab and four spaces. */
export interface Author {
  readonly kind: 'author';
  /** `Name  <address>`. */
  readonly person: string;
  readonly date?: string;
}

/** `PR component/123`, or `DR 123` for a defect report against a language standard. */
export interface Bug {
  readonly kind: 'bug';
  readonly tracker: 'PR' | 'DR';
  readonly component?: string;
  readonly id: string;
}

type Meaning =
  | Heading
  | Author
  | Bug
  | { readonly kind: 'co-author'; readonly person: string }
  | { readonly kind: 'cherry-pick'; readonly commit: string }
  /** `text` is part of an entry, behind its tab; `prose` is a line that fits nothing. */
  | { readonly kind: 'blank' | 'trailer' | 'text' | 'prose' };

/** A line, and what GCC's server takes it for if it stands among the entries. */
export type MessageLine = Line & Meaning;

export type LineOf<Kind extends Meaning['kind']> = MessageLine & { readonly kind: Kind };

function asHeading(text: string, locations: Locations): Heading | undefined {
  const named = /^(?:[Ff]or +)?([a-z\d+,./-]*)ChangeLog:?(.*)/s.exec(text);
  if (named) return { kind: 'heading', folder: named[1].replace(/\/+$/, ''), remark: named[2] };
  const folder = text.replace(/^\t/, '').replace(/\/?:?$/, '');
  return locations.has(folder) ? { kind: 'heading', folder, remark: '' } : undefined;
}

function asTrailer(text: string): Meaning | undefined {
  const [, key = '', value = ''] = /^([\w-]+): (.*)/s.exec(text) ?? [];
  const is = (name: string): boolean => name.toLowerCase() === key.toLowerCase();
  if (is('Co-authored-by')) return { kind: 'co-author', person: value.replaceAll('<', ' <') };
  if (gccChangeLog.trailers.some(is)) return { kind: 'trailer' };
  const commit = /cherry picked from commit (\w+)/.exec(text)?.[1];
  return commit === undefined ? undefined : { kind: 'cherry-pick', commit };
}

/** The text up to its last `>`, if two spaces and a `<` come before that. */
export function leadingPerson(text: string): string | undefined {
  const person = text.slice(0, text.lastIndexOf('>') + 1);
  return person.includes('  <') ? person : undefined;
}

function asAuthor(text: string): Author | undefined {
  const lead = /^(?:(\d{4}-\d\d-\d\d) {2}|\t {4}(?! ))/.exec(text);
  const person = lead && leadingPerson(text.slice(lead[0].length));
  return person ? { kind: 'author', person, date: lead[1] } : undefined;
}

function asBug(text: string): Bug | undefined {
  const problem = /^\tPR (?:([a-z\d+-]+)\/)?(\d+)$/.exec(text);
  if (problem) return { kind: 'bug', tracker: 'PR', component: problem[1], id: problem[2] };
  const defect = /^\tDR (\d+)$/.exec(text);
  return defect ? { kind: 'bug', tracker: 'DR', id: defect[1] } : undefined;
}

export function meaningOf(text: string, locations: Locations): Meaning {
  if (text === '') return { kind: 'blank' };
  const special = asHeading(text, locations) ?? asTrailer(text) ?? asAuthor(text) ?? asBug(text);
  return special ?? { kind: text.startsWith('\t') ? 'text' : 'prose' };
}

export function readLines(texts: readonly string[], locations: Locations): MessageLine[] {
  return texts.map((text, index) => ({ number: index + 1, text, ...meaningOf(text, locations) }));
}

/** Whether the description ends before this line. Even the subject can be such a line. */
export function endsDescription(line: MessageLine): boolean {
  if (line.kind === 'author') return line.date !== undefined;
  return ['heading', 'bug', 'co-author'].includes(line.kind) || line.text.startsWith('\t*');
}

export function linesOf<Kind extends Meaning['kind']>(
  lines: readonly MessageLine[],
  kind: Kind,
): LineOf<Kind>[] {
  return lines.filter((line): line is LineOf<Kind> => line.kind === kind);
}

/** The server counts eight columns for a tab, wherever it stands. */
export function widthOf(text: string): number {
  return [...text.replaceAll('\t', ' '.repeat(8))].length;
}
