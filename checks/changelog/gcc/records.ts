// The text that GCC's nightly update writes for an accepted commit.
import type { Patch } from '../../patch/patch.js';
import type { Repository } from '../../patch/repository.js';
import { nameIn } from '../locations.js';
import { dayOf, headerLines, type LogRecord, signature } from '../records.js';
import type { GccJudgement } from './judge.js';
import { linesOf } from './lines.js';
import type { Block, Message } from './parse.js';
import type { Reading } from './verify.js';

interface Section extends Pick<Block, 'authors' | 'bugs'> {
  readonly folder: string;
  readonly lines: string[];
}

/** The bugs of a block that the server adds: the shared ones, or those that every block has. */
export function commonBugs({ sharedBugs, blocks }: Message): Block['bugs'] {
  const lists = new Set(blocks.map(({ bugs }) => bugs.map(({ text }) => text).join('\n')));
  return sharedBugs.length === 0 && lists.size === 1 ? blocks[0].bugs : sharedBugs;
}

/** The author's blocks, with an entry for each new file that they leave out. */
function sectionsOf({ message, coverage, context }: Reading): Section[] {
  const sections = message.blocks.map(({ folder = '', authors, bugs, lines }): Section => {
    return { folder, authors, bugs, lines: linesOf(lines, 'text').map(({ text }) => text) };
  });
  for (const { path } of message.log.length > 0 ? coverage.unmentioned : []) {
    const folder = context.locations.of(path);
    const line = `\t* ${nameIn(folder, path)}: New file.`;
    const section = sections.find((candidate) => candidate.folder === folder);
    if (section) section.lines.push(line);
    else {
      const authors = linesOf(message.shared, 'author');
      sections.push({ folder, authors, bugs: commonBugs(message), lines: [line] });
    }
  }
  return sections;
}

/** A revert or a backport: its own author line, a label, and then the original's, indented. */
interface Quotation {
  readonly label: string;
  readonly day: string;
}

async function quotationOf(
  patch: Patch,
  message: Message,
  reverted: Patch | undefined,
  repository: Repository | undefined,
): Promise<Quotation | undefined> {
  if (reverted) return { label: 'Revert:', day: dayOf(reverted) };
  const picked = linesOf(message.log, 'cherry-pick').at(0);
  if (!picked) return undefined;
  const original = await repository?.findCommit(picked.commit);
  const day = dayOf(original ? { ...patch, origin: { kind: 'commit', ...original } } : patch);
  return { label: 'Backported from master:', day };
}

export interface RecordOptions {
  readonly repository?: Repository;
  /** Dates every record by its commit, whatever the message says, as the nightly update does. */
  readonly commitDates?: boolean;
}

export async function gccRecords(
  patch: Patch,
  { reading, reverted }: GccJudgement,
  { repository, commitDates = false }: RecordOptions = {},
): Promise<LogRecord[]> {
  if (!reading) return [];
  const coAuthors = linesOf(reading.message.log, 'co-author').map(({ person }) => person);
  const quotation = await quotationOf(patch, reading.message, reverted, repository);

  function header({ authors }: Section, index: number): string[] {
    const named = authors.map(({ person }) => person);
    const people = named.length > 0 ? named : [signature((reverted ?? patch).author)];
    people.push(...[...new Set(coAuthors)].filter((person) => !people.includes(person)));
    const written = commitDates ? undefined : authors.find(({ date }) => date)?.date;
    if (!quotation) return headerLines(written ?? dayOf(patch), people);
    // In GCC's ChangeLogs, only a revert's first record has the day of the reverted commit.
    const quoted = headerLines(reverted && index > 0 ? dayOf(patch) : quotation.day, people);
    return [
      ...headerLines(dayOf(patch), [signature(patch.author)]),
      `\t${quotation.label}`,
      ...quoted.map((line) => line && `\t${line}`),
    ];
  }

  return sectionsOf(reading).map((section, index) => {
    const lines = [...header(section, index), ...section.bugs.map(({ text }) => text)];
    return { folder: section.folder, text: [...lines, ...section.lines].join('\n').trimEnd() };
  });
}
