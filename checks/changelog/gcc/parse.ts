import { uniqueBy } from '../../groups.js';
import type { Context } from '../context.js';
import { type Dialect, type Entry, parseEntries, type Word } from '../entries.js';
import { readLines, endsDescription, type LineOf, linesOf, type MessageLine } from './lines.js';

const gccDialect: Dialect = {
  marker: /^\t\* (?! )/,
  listEnd: /[:([<]/,
  file: /[^,\n]+/g,
};

/** The lines that stand together for one ChangeLog file. */
export interface Block {
  readonly heading?: LineOf<'heading'>;
  /** From the heading, or else deduced from the files. Undefined where that fails. */
  readonly folder: string | undefined;
  /** All but blank lines, trailers and prose. */
  readonly lines: readonly MessageLine[];
  /** These two start with what stands above the block for all blocks. */
  readonly authors: readonly LineOf<'author'>[];
  readonly bugs: readonly LineOf<'bug'>[];
  readonly entries: readonly Entry[];
}

/** A commit message as GCC's server reads it. */
export interface Message {
  /** The subject and the free text below it. */
  readonly description: readonly MessageLine[];
  /** All the rest, which must follow the grammar. */
  readonly log: readonly MessageLine[];
  /** The authors and bugs that stand outside any block. */
  readonly shared: readonly MessageLine[];
  /** Those of the shared bugs that count: the ones above the first block. */
  readonly sharedBugs: readonly LineOf<'bug'>[];
  readonly blocks: readonly Block[];
}

export function isWildcard(file: Word): boolean {
  return file.text.endsWith('*');
}

export function filesOf(block: Pick<Block, 'entries'>): Word[] {
  return block.entries.flatMap((entry) => entry.files);
}

/**
 * A heading starts a block, and so does text outside one. A blank line ends a block only once the
 * message has had one without a heading: from there on, it is all that separates them.
 */
function group(log: readonly MessageLine[]): { shared: MessageLine[]; groups: MessageLine[][] } {
  const shared: MessageLine[] = [];
  const groups: MessageLine[][] = [];
  let open: MessageLine[] | undefined;
  let blankEndsBlock = false;
  for (const line of log) {
    if (line.kind === 'heading' || (line.kind === 'text' && !open)) {
      blankEndsBlock ||= line.kind === 'text';
      open = [line];
      groups.push(open);
    } else if (line.kind === 'text' || line.kind === 'author' || line.kind === 'bug') {
      (open ?? shared).push(line);
    } else if (line.kind === 'blank' && blankEndsBlock) {
      open = undefined;
    }
  }
  return { shared, groups };
}

/** The server looks no further than the first changed path that has the name in it. */
function folderSuggestedBy(name: string, { changes, locations }: Context): string | undefined {
  for (const path of changes.keys()) {
    if (path === name) return '';
    const end = path.indexOf(`/${name}`);
    if (end >= 0) return locations.has(path.slice(0, end)) ? path.slice(0, end) : undefined;
  }
  return undefined;
}

function deduceFolder(entries: readonly Entry[], context: Context): string | undefined {
  const suggestions = filesOf({ entries })
    .filter((file) => !isWildcard(file))
    .flatMap((file) => folderSuggestedBy(file.text, context) ?? []);
  // The root gives way to a folder that a later file suggests; nothing else does.
  const agree = suggestions.every(
    (folder, index) => index === 0 || [folder, ''].includes(suggestions[index - 1]),
  );
  return agree ? suggestions.at(-1) : undefined;
}

function authorsOf(
  lines: readonly MessageLine[],
  shared: readonly MessageLine[],
): Block['authors'] {
  const inherited = linesOf(shared, 'author').filter(({ number }) => number < lines[0].number);
  const own = uniqueBy(linesOf(lines, 'author'), ({ person }) => person);
  const isNew = (author: LineOf<'author'>): boolean =>
    inherited.every(({ person }) => person !== author.person);
  return [...inherited, ...own.filter(isNew)];
}

export function parseMessage(texts: readonly string[], context: Context): Message {
  const all = readLines(texts, context.locations);
  const start = all.find(endsDescription)?.number ?? all.length + 1;
  const log = all.slice(start - 1);
  const { shared, groups } = group(log);
  const firstBlock = groups.at(0)?.[0].number ?? Infinity;
  const sharedBugs = uniqueBy(
    linesOf(shared, 'bug').filter(({ number }) => number < firstBlock),
    ({ text }) => text,
  );
  const blocks = groups.map((lines): Block => {
    const heading = linesOf(lines, 'heading').at(0);
    const entries = parseEntries(linesOf(lines, 'text'), gccDialect);
    return {
      heading,
      folder: heading?.folder ?? deduceFolder(entries, context),
      lines,
      authors: authorsOf(lines, shared),
      bugs: [...sharedBugs, ...linesOf(lines, 'bug')],
      entries,
    };
  });
  return { description: all.slice(0, start - 1), log, shared, sharedBugs, blocks };
}
