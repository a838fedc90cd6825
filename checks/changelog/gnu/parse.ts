import type { Context } from '../context.js';
import { type Dialect, type Entry, type Line, parseEntries } from '../entries.js';

const gnuDialect: Dialect = {
  marker: /^\s*\* +/,
  // A bracket that is part of a name, as in `a.[ch]`, follows no space.
  listEnd: /[:(<]|\s\[/,
  file: /(?:\{[^{}]*\}|[^\s,])+/g,
};

/** An entry, and the folder that its names start from. */
export interface GnuEntry extends Entry {
  readonly folder: string;
}

/** A trailer, or the line that git adds to a cherry-pick. */
export function isTrailer(text: string): boolean {
  return /^(?:[A-Z][a-z]+(?:-[A-Za-z]+)+: \S|\(cherry picked from commit )/.test(text);
}

/** A word with a slash or an extension; `e.g.` and a sentence's last word have neither. */
export function looksLikePath(word: string): boolean {
  return /^[\w.+@*?{}[\],/~-]+$/.test(word) && /\/|\.[\w*[{][^.]*$/.test(word);
}

/** Tells `* a.c: Fix.` from a bullet of the description, such as `* faster, and smaller`. */
function isEntry({ files, items, lines }: Entry, { changes }: Context): boolean {
  const names = files.map(({ text }) => text).filter((text) => text !== 'and');
  const isFile = (name: string): boolean => looksLikePath(name) || changes.has(name);
  if (names.length === 0) return false;
  const hasColon = lines.some(({ text }) => text.includes(':'));
  if (changes.has(names[0])) return true;
  return names.every(isFile) && (hasColon || items[0].names.length > 0);
}

/** The entries among some lines, under their headings. An entry ends with its paragraph. */
export function parseGnuEntries(
  lines: readonly Line[],
  root: string,
  context: Context,
): GnuEntry[] {
  const paragraphs = [{ folder: root, lines: [] as Line[] }];
  for (const line of lines) {
    const { folder, lines: open } = paragraphs[paragraphs.length - 1];
    const heading = /^\s*(?:([\w+./-]+)\/)?ChangeLog:?\s*$/.exec(line.text);
    if (heading) paragraphs.push({ folder: heading.at(1) ?? root, lines: [] });
    else if (line.text.trim() === '' || isTrailer(line.text))
      paragraphs.push({ folder, lines: [] });
    else open.push(line);
  }
  return paragraphs.flatMap(({ folder, lines: paragraph }) =>
    parseEntries(paragraph, gnuDialect)
      .filter((entry) => isEntry(entry, context))
      .map((entry) => ({ ...entry, folder })),
  );
}
