import { posix } from 'node:path';
import type { Patch } from '../../patch/patch.js';
import type { Project } from '../../project.js';
import { splitLines } from '../../text/decode.js';
import { judgeAsGcc } from '../gcc/judge.js';
import { linesOf } from '../gcc/lines.js';
import { type Block, isWildcard, type Message } from '../gcc/parse.js';
import type { PlacedEntry } from '../judgement.js';
import { isImported } from '../locations.js';
import { type Bug, bugNotices } from './bugs.js';
import { Draft, type Edited, endOf } from './draft.js';
import { blockParagraphs, bugLines, entryLines, titleLines } from './layout.js';
import { type Merge, mergeEntries } from './merge.js';
import { startOfSubject, withParagraphs } from './paragraphs.js';
import type { Template } from './template.js';

/** The verifier takes a wrong name for the path that it may mean. Here it is stale. */
function literal(entry: PlacedEntry): PlacedEntry {
  const isNamed = (path: string): boolean =>
    entry.files.some(
      (file) => isWildcard(file) || posix.basename(file.text) === posix.basename(path),
    );
  return { ...entry, paths: entry.paths.filter(isNamed) };
}

function placeEntries(draft: Draft, { blocks }: Message, merge: Merge, template: Template): void {
  const missing = merge.missing.filter(({ path }) => !isImported(path));
  const homeOf = (folder: string): Block | undefined =>
    blocks.findLast((block) => block.folder === folder);
  const gone = new Set(
    [...merge.dropped].flatMap(({ lines }) => lines.map(({ number }) => number)),
  );
  for (const block of blocks) {
    const own = missing.filter(({ folder }) => homeOf(folder) === block);
    draft.insertAfter(
      endOf(block),
      own.flatMap((entry) => entryLines(entry, template)),
    );
    const rest = block.lines.filter(({ number }) => !gone.has(number));
    if (own.length === 0 && rest.length === 1 && block.heading) draft.replace(rest, []);
  }
  // After a block without a heading, the server ends every block at its first blank line.
  const isTight = blocks.some(({ heading }) => !heading);
  const homeless = missing.filter(({ folder }) => !homeOf(folder));
  for (const [index, paragraph] of blockParagraphs(homeless, template).entries()) {
    const gap = isTight && index % 2 === 1 ? [] : [''];
    draft.insertAfter(endOf(blocks[blocks.length - 1]), [...gap, ...paragraph]);
  }
}

function placeBugs(draft: Draft, message: Message, bugs: readonly Bug[], template: Template): void {
  if (bugs.length === 0) return;
  const titles = titleLines(bugs);
  if (titles.length > 0) draft.insertAfter(message.log[0].number - 1, [...titles, '']);
  const last = message.sharedBugs.at(-1);
  if (last) draft.insertAfter(last.number, bugLines(bugs, template));
  else draft.insertAfter(message.blocks[0].lines[0].number - 1, [...bugLines(bugs, template), '']);
}

export async function completeAsGcc(
  patch: Patch,
  project: Project,
  template: Template,
): Promise<Edited> {
  const texts = splitLines(patch.message ?? '');
  const { reading, entries } = await judgeAsGcc(patch, { ...project, profile: 'gcc' });
  // The server reads no entries in a revert, or in a commit of ChangeLog files.
  if (!reading) return { lines: texts, notices: [] };
  const { message } = reading;
  const recorded = new Set(linesOf(message.log, 'bug').map(({ id }) => id));
  const bugs = template.bugs.filter(({ id }) => !recorded.has(id));
  const unplaced = template.unplaced.filter((id) => !recorded.has(id));
  const notices = bugNotices({ bugs, unplaced });
  if (message.blocks.length === 0) {
    const titles = recorded.size === 0 ? titleLines(bugs) : [];
    const added = [
      titles,
      bugLines(bugs, template),
      ...blockParagraphs(template.entries, template),
    ];
    return { lines: withParagraphs(texts, added, template), notices };
  }
  const draft = new Draft(texts);
  // Git has stripped the blank line that was left for the subject.
  if (message.description.length === 0) draft.insertAfter(0, [startOfSubject(template), '']);
  const merge = mergeEntries(draft, entries.map(literal), template);
  placeBugs(draft, message, bugs, template);
  placeEntries(draft, message, merge, template);
  return { lines: draft.lines, notices: [...notices, ...merge.notices] };
}
