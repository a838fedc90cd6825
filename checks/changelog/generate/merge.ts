// Brings written entries up to date with a patch. No word of the author's is lost.
import { gccChangeLog } from '../../profiles/changelog.js';
import { countBefore } from '../../source/lines.js';
import { wordsIn } from '../../text/words.js';
import type { Item, Line } from '../entries.js';
import { widthOf } from '../gcc/lines.js';
import { entriesByPath, type PlacedEntry } from '../judgement.js';
import type { Draft } from './draft.js';
import { entryLines, itemLines, withoutHalves } from './layout.js';
import type { TemplateItem } from './items.js';
import { lastPartOf, NameIndex } from './names.js';
import { staleTest } from './stale.js';
import type { Template, TemplateEntry } from './template.js';

export interface Merge {
  /** The template's entries for files that have none yet. */
  readonly missing: readonly TemplateEntry[];
  /** Written entries that were nothing but a stale placeholder. */
  readonly dropped: ReadonlySet<PlacedEntry>;
  readonly notices: readonly string[];
}

/** `(new_name): Rename from old_name.` accounts for both names. */
function unwritten(
  { items, file }: TemplateEntry,
  written: readonly PlacedEntry[],
): TemplateItem[] {
  const own = written.flatMap((entry) => entry.items);
  const named = new NameIndex(items).namedBy(own.flatMap(({ names }) => names));
  const words = wordsIn(own.map(({ description }) => description));
  const removed = new Set(
    file.touches.flatMap(({ name, status }) => (status === 'removed' ? name : [])),
  );
  return items.filter(
    (item) => !named.has(item) && !(removed.has(item.name) && words.has(lastPartOf(item.name))),
  );
}

function linesOf({ line, lastLine }: Item, { lines }: PlacedEntry): Line[] {
  const countUpTo = (last: number): number => countBefore(lines, ({ number }) => number > last);
  return lines.slice(countUpTo(line - 1), countUpTo(lastLine));
}

class Merger {
  readonly notices: string[] = [];
  readonly dropped = new Set<PlacedEntry>();

  constructor(
    private readonly draft: Draft,
    private readonly template: Template,
  ) {}

  /** An entry whose files the patch does not change. */
  retire(entry: PlacedEntry): void {
    const files = entry.files.map(({ text }) => text).join(', ');
    const isEmpty = entry.items.every(({ description }) => description === '');
    this.flag(`the patch does not change '${files}'`, isEmpty);
    if (!isEmpty) return;
    this.draft.replace(entry.lines, []);
    this.dropped.add(entry);
  }

  /** An entry of one file, which is to get the items of `wanted`. */
  update(entry: PlacedEntry, wanted: TemplateEntry): void {
    const isStale = staleTest(wanted.file);
    const kept = entry.items.filter((item) => this.keeps(item, wanted.path, isStale));
    const [first] = entry.items;
    const isBare = kept.length === 1 && kept[0].names.length === 0 && kept[0].description === '';
    if (kept.length === 0 || (isBare && entry.lines[0].text.endsWith(`${entry.files[0].text}:`))) {
      this.draft.replace(entry.lines, entryLines(wanted, this.template));
      return;
    }
    const lines = kept
      .flatMap((item) => linesOf(item, entry))
      .map((line) => this.draft.original(line));
    const start = kept[0] === first ? lines : this.restarted(entry, lines);
    this.draft.replace(entry.lines, [...start, ...itemLines(wanted.items, this.template)]);
  }

  private keeps(
    { names, description }: Item,
    path: string,
    isStale: (name: string) => boolean,
  ): boolean {
    const stale = names.filter(({ text }) => isStale(text));
    const goes = description === '' && names.length > 0 && stale.length === names.length;
    for (const { text } of stale) this.flag(`the patch does not touch '${text}' in ${path}`, goes);
    return !goes;
  }

  private flag(fact: string, goes: boolean): void {
    this.notices.push(`stale: ${fact}; ${goes ? 'its empty entry is removed' : 'check its entry'}`);
  }

  /** Puts `* file` before what is now the first item. */
  private restarted(
    { lines, files: [file] }: PlacedEntry,
    [next, ...rest]: readonly string[],
  ): string[] {
    const start = lines[0].text.slice(0, file.column - 1 + file.text.length);
    const joined = `${start} ${next.trimStart()}`;
    return widthOf(joined) <= gccChangeLog.lineLimit ? [joined, ...rest] : [start, next, ...rest];
  }
}

export function mergeEntries(
  draft: Draft,
  written: readonly PlacedEntry[],
  template: Template,
): Merge {
  const merger = new Merger(draft, template);
  const byPath = entriesByPath(written);
  for (const entry of written) {
    if (entry.paths.length === 0 && entry.files.length > 0) merger.retire(entry);
  }
  for (const wanted of template.entries) {
    const own = byPath.get(wanted.path) ?? [];
    const items = unwritten(wanted, own);
    // What is said of several files at once is left alone.
    const sole = own.filter(
      ({ files }) => files.length === 1 && wanted.path.endsWith(files[0].text),
    );
    for (const entry of sole) {
      merger.update(entry, { ...wanted, items: entry === sole.at(-1) ? items : [] });
    }
  }
  const missing = withoutHalves(template.entries.filter(({ path }) => !byPath.has(path)));
  return { missing, dropped: merger.dropped, notices: merger.notices };
}
