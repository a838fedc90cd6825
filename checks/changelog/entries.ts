import { countBefore } from '../source/lines.js';

/** A line of a message or of a ChangeLog file. Lines and columns count from 1. */
export interface Line {
  readonly number: number;
  readonly text: string;
}

/** A file or a name as the author wrote it, and where it starts. */
export interface Word {
  readonly text: string;
  readonly line: number;
  readonly column: number;
}

/** `(names) <part> [condition]: description`. An entry's first item may have no names. */
export interface Item {
  readonly line: number;
  readonly lastLine: number;
  readonly names: readonly Word[];
  /** On one line, and empty where none is written. */
  readonly description: string;
}

/** `* files item item...`: from one asterisk to the next. */
export interface Entry {
  /** Relative to the ChangeLog's folder. Wildcards are among them. */
  readonly files: readonly Word[];
  /** At least one. */
  readonly items: readonly Item[];
  readonly lines: readonly Line[];
}

/** How a project writes the start of an entry. */
export interface Dialect {
  /** All that stands before the first file. */
  readonly marker: RegExp;
  /** The first thing that is no longer part of the list of files. */
  readonly listEnd: RegExp;
  /** One file of the list. Global. */
  readonly file: RegExp;
}

/** An entry's lines as one string, since its lists run over line ends. */
class Passage {
  readonly text: string;
  readonly lineStarts: readonly number[];

  constructor(private readonly lines: readonly Line[]) {
    this.text = lines.map((line) => line.text).join('\n');
    let next = 0;
    this.lineStarts = lines.map(({ text }) => (next += text.length + 1) - text.length - 1);
  }

  private indexAt(offset: number): number {
    return Math.max(0, countBefore(this.lineStarts, (start) => start > offset) - 1);
  }

  lineAt(offset: number): number {
    return this.lines[this.indexAt(offset)].number;
  }

  /** A stretch on one line, without the white space around it. */
  word(start: number, end: number): Word {
    const raw = this.text.slice(start, end);
    const offset = end - raw.trimStart().length;
    return {
      text: raw
        .split('\n')
        .map((part) => part.trim())
        .join(' ')
        .trim(),
      line: this.lineAt(offset),
      column: offset - this.lineStarts[this.indexAt(offset)] + 1,
    };
  }
}

const closers: Readonly<Partial<Record<string, string>>> = { '(': ')', '[': ']', '<': '>' };

/** The offset of the bracket that closes the one at `start`, or the end of the text. */
function closingOf(text: string, start: number): number {
  let depth = 0;
  for (let offset = start; offset < text.length; offset++) {
    if (text[offset] === text[start]) depth++;
    else if (text[offset] === closers[text[start]] && --depth === 0) return offset;
  }
  return text.length;
}

/** The names of a list. Commas in `f (int, int)` and `pair<A, B>` separate nothing. */
function namesBetween(passage: Passage, start: number, end: number): Word[] {
  const list = passage.text.slice(start, end);
  const names: Word[] = [];
  let from = 0;
  for (let offset = 0; offset <= list.length; offset++) {
    if (offset === list.length || list[offset] === ',') {
      names.push(passage.word(start + from, start + offset));
      from = offset + 1;
    } else if (closers[list[offset]] && !/operator\s?<?$/.test(list.slice(from, offset))) {
      offset = Math.min(closingOf(list, offset), list.length - 1);
    }
  }
  return names.filter((name) => name.text !== '');
}

/** What stands before an item's description. */
interface Head {
  readonly start: number;
  readonly end: number;
  readonly names: readonly Word[];
  readonly hasColon: boolean;
}

function readHead(passage: Passage, start: number): Head {
  const { text } = passage;
  const lists: Word[][] = [];
  let end = start;
  for (let offset = start; offset < text.length; offset++) {
    if (text[offset] === ':')
      return { start, end: offset + 1, names: lists.flat(), hasColon: true };
    if (/[\s,]/.test(text[offset])) continue;
    if (!closers[text[offset]]) break;
    const closing = closingOf(text, offset);
    if (closing === text.length) return { start, end: closing, names: [], hasColon: false };
    if (text[offset] === '(') lists.push(namesBetween(passage, offset + 1, closing));
    offset = closing;
    end = closing + 1;
  }
  return { start, end, names: lists.flat(), hasColon: false };
}

/** A later item starts a line with a bracket, and has a colon: anything else is description. */
function readHeads(passage: Passage, first: Head): Head[] {
  const heads = [first];
  const bracket = /[ \t]*[([<]/y;
  let seen = first.end;
  for (const start of passage.lineStarts) {
    bracket.lastIndex = start;
    if (start < seen || !bracket.test(passage.text)) continue;
    const head = readHead(passage, start);
    if (head.hasColon) heads.push(head);
    seen = head.end;
  }
  return heads;
}

function readEntry(lines: readonly Line[], dialect: Dialect): Entry {
  const passage = new Passage(lines);
  const listStart = dialect.marker.exec(lines[0].text)?.[0].length ?? 0;
  const [list] = passage.text.slice(listStart).split(dialect.listEnd, 1);
  const files = [...list.matchAll(dialect.file)]
    .map(({ 0: text, index }) => passage.word(listStart + index, listStart + index + text.length))
    .filter((file) => file.text !== '');
  const heads = readHeads(passage, { ...readHead(passage, listStart + list.length), start: 0 });
  const items = heads.map(({ start, end, names }, index) => {
    const next = heads.at(index + 1)?.start ?? passage.text.length;
    return {
      line: passage.lineAt(start),
      lastLine: passage.lineAt(next - 1),
      names,
      description: passage.word(end, next).text,
    };
  });
  return { files, items, lines };
}

/** The entries among some lines. What stands before the first asterisk belongs to none. */
export function parseEntries(lines: readonly Line[], dialect: Dialect): Entry[] {
  const groups: Line[][] = [];
  for (const line of lines) {
    if (dialect.marker.test(line.text)) groups.push([line]);
    else groups.at(-1)?.push(line);
  }
  return groups.map((group) => readEntry(group, dialect));
}
