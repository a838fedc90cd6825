// Puts each entry under its ChangeLog with the right name, joins repeated files, and adds the rest.
import type { Change, Context } from '../context.js';
import type { Entry, Word } from '../entries.js';
import type { Block } from '../gcc/parse.js';
import { commonBugs } from '../gcc/records.js';
import type { Reading } from '../gcc/verify.js';
import { canContinueEntry, wrap } from '../gcc/wrap.js';
import { canBeNamed, nameIn, pathIn } from '../locations.js';
import { Sections, type Section } from './sections.js';

type Meanings = ReadonlyMap<Word, string | undefined>;

/** What follows the list of files: the rest of that line, then the further lines. */
function tailOf({ files, lines }: Entry): string[] {
  const last = files[files.length - 1];
  const [line, ...further] = lines.filter(({ number }) => number >= last.line);
  return [line.text.slice(last.column - 1 + last.text.length), ...further.map(({ text }) => text)];
}

class Regrouping {
  /** Whether anything but the layout differs from the message. */
  changed = false;
  private readonly soleEntries = new Map<string, { lines: string[]; section: Section }>();

  constructor(
    private readonly draft: Sections,
    private readonly meanings: Meanings,
  ) {}

  place(entry: Entry, home: Section): void {
    const groups = this.namesByFolder(entry, home.folder);
    const written = entry.files.map(({ text }) => text).join();
    for (const [folder, names] of groups) {
      const isIntact = folder === home.folder && names.join() === written;
      const path = names.length === 1 ? pathIn(folder, names[0]) : undefined;
      if (path !== undefined && this.joinEarlier(path, entry, home)) continue;
      const section =
        folder === home.folder ? home : this.draft.sectionFor(folder, home.preamble.values());
      const lines = isIntact ? entry.lines.map(({ text }) => text) : this.renamed(entry, names);
      section.entries.push(lines);
      if (path !== undefined) this.soleEntries.set(path, { lines, section });
      this.changed ||= !isIntact;
    }
  }

  private namesByFolder({ files }: Entry, home: string): Map<string, string[]> {
    const groups = new Map<string, string[]>(files.length === 0 ? [[home, []]] : []);
    for (const file of files) {
      const meant = this.meanings.get(file);
      const folder = meant === undefined ? home : this.draft.context.locations.of(meant);
      const name = meant === undefined ? file.text : nameIn(folder, meant);
      const names = groups.get(folder) ?? [];
      if (!names.includes(name)) groups.set(folder, [...names, name]);
    }
    return groups;
  }

  private renamed(entry: Entry, names: readonly string[]): string[] {
    const [rest, ...further] = tailOf(entry);
    return [...wrap(`\t* ${names.join(', ')}${rest}`, this.draft.context.locations), ...further];
  }

  private joinEarlier(path: string, entry: Entry, home: Section): boolean {
    const earlier = this.soleEntries.get(path);
    if (!earlier || path.endsWith('*') || !earlier.lines.join().includes(':')) return false;
    const [rest, ...further] = tailOf(entry);
    const words = rest.replace(/^\s*:?\s*/, '');
    if (words !== '' && !canContinueEntry(words, this.draft.context.locations)) return false;
    earlier.lines.push(...(words === '' ? [] : [`\t${words}`]), ...further);
    for (const [text, line] of home.preamble) earlier.section.preamble.set(text, line);
    this.changed = true;
    return true;
  }
}

/** What the diff alone proves about a file. */
function describe({ path, status, counterpart }: Change, { locations }: Context): string {
  if (counterpart !== undefined && canBeNamed(counterpart)) {
    const folder = locations.of(path);
    const other = locations.of(counterpart) === folder ? nameIn(folder, counterpart) : counterpart;
    return ` Renamed ${status === 'added' ? 'from' : 'to'} ${other}.`;
  }
  if (status === 'added') return path.includes('testsuite/') ? ' New test.' : ' New file.';
  return status === 'deleted' ? ' Remove.' : '';
}

function addMissing(draft: Sections, { message, coverage, context }: Reading): boolean {
  // While a name is still unexplained, it may be the entry of any of these.
  if (coverage.mentions.some(({ meant }) => meant === undefined)) return false;
  const bugs = message.sharedBugs.length > 0 ? [] : commonBugs(message);
  const missing = coverage.unmentioned.filter(({ path }) => canBeNamed(path));
  for (const change of missing) {
    const folder = context.locations.of(change.path);
    const line = `\t* ${nameIn(folder, change.path)}:${describe(change, context)}`;
    const section = draft.find(folder) ?? draft.sectionFor(folder, bugs);
    section.entries.push(wrap(line, context.locations));
  }
  return missing.length > 0;
}

/** A block without a folder goes with its first file that can be placed. */
function homeOf(block: Block, meanings: Meanings, { locations }: Context): string | undefined {
  const paths = block.entries.flatMap(({ files }) =>
    files.flatMap((file) => meanings.get(file) ?? []),
  );
  return block.folder ?? (paths.length > 0 ? locations.of(paths[0]) : undefined);
}

/** Undefined where there is nothing to do, or the message is too unclear to rearrange. */
export function regroup(reading: Reading): string[] | undefined {
  const { message, coverage, context } = reading;
  const meanings = new Map(
    coverage.mentions.map(({ file, meant }) => [
      file,
      meant && canBeNamed(meant) ? meant : undefined,
    ]),
  );
  const homes = message.blocks.map((block) => homeOf(block, meanings, context));
  const hasProse = message.log.some(
    (line) => line.kind === 'prose' || (line.kind === 'heading' && /\w/.test(line.remark)),
  );
  if (hasProse || homes.length === 0 || homes.includes(undefined)) return undefined;
  if (message.description.length === 0) return undefined;

  const draft = new Sections(message, context);
  const sections = message.blocks.map((block, index) => draft.open(block, homes[index] ?? ''));
  const regrouping = new Regrouping(draft, meanings);
  for (const [index, { entries }] of message.blocks.entries()) {
    for (const entry of entries) regrouping.place(entry, sections[index]);
  }
  const added = addMissing(draft, reading);
  const needsHeading = message.blocks.some(({ folder }) => folder === undefined);
  const changed = regrouping.changed || added || needsHeading || draft.hasEmptySection;
  return changed ? draft.write() : undefined;
}
