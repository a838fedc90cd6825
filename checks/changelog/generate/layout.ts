// A template as lines: GCC's, with tabs and headings, or a GNU commit message's, at the margin.
import { gccChangeLog } from '../../profiles/changelog.js';
import { widthOf } from '../gcc/lines.js';
import { wrap } from '../gcc/wrap.js';
import { headingFor, nameIn } from '../locations.js';
import { type Bug, bugLine } from './bugs.js';
import type { TemplateItem } from './items.js';
import type { Template, TemplateEntry } from './template.js';

/** With its tab. A GNU entry has to fit into a ChangeLog file. */
const lineLimits = { gcc: gccChangeLog.lineLimit, gnu: 80 } as const;

/** A line that waits for a description leaves room for the shortest. */
const shortestDescription = ' Likewise.';

/** Whether the server takes a line: parentheses must pair up, and no group may be empty. */
function isAcceptable(line: string): boolean {
  let depth = 0;
  for (const [bracket] of line.matchAll(/[()]/g)) {
    depth += bracket === '(' ? 1 : -1;
    if (depth < 0) return false;
  }
  return (
    depth === 0 &&
    widthOf(line) <= lineLimits.gcc &&
    !/ (?:\(\)|\[\]|<>)|\p{Cc}/u.test(line.slice(1))
  );
}

/** A description that the server would not take is left to the author. */
function described(head: string, description: string, { style, context }: Template): string[] {
  const line = `${head} ${description}`;
  const below = wrap(`\t${description}`, context.locations);
  if (description === '' || !below.every(isAcceptable)) return [head];
  return widthOf(line) <= lineLimits[style] ? [line] : [head, ...below];
}

/** `Move to...` and `...here.` make sense only together. */
export function withoutHalves<Part extends { readonly description: string }>(
  parts: readonly Part[],
): Part[] {
  const opens = (index: number): boolean => parts[index]?.description.endsWith('...') === true;
  const closes = (index: number): boolean => parts[index]?.description.startsWith('...') === true;
  return parts.map((part, index) =>
    (opens(index) && !closes(index + 1)) || (closes(index) && !opens(index - 1))
      ? { ...part, description: '' }
      : part,
  );
}

function writable(items: readonly TemplateItem[]): TemplateItem[] {
  return withoutHalves(items.filter(({ name }) => isAcceptable(`\t* (${name}):`)));
}

function styled(lines: string[], { style }: Template): string[] {
  return style === 'gcc' ? lines : lines.map((line) => line.replace(/^\t/, ''));
}

function continuing(items: readonly TemplateItem[], template: Template): string[] {
  return items.flatMap(({ name, description }) => described(`\t(${name}):`, description, template));
}

/** Items that continue a written entry. */
export function itemLines(items: readonly TemplateItem[], template: Template): string[] {
  return styled(continuing(writable(items), template), template);
}

export function entryLines(entry: TemplateEntry, template: Template): string[] {
  const start = `\t* ${nameIn(entry.folder, entry.path)}`;
  const items = writable(entry.items);
  const entryOf = (head: string[], rest: readonly TemplateItem[]): string[] =>
    styled([...head, ...continuing(rest, template)], template);
  // The server lets only a line that is a file and its colon pass the limit.
  if (items.length === 0 || entry.description !== '' || widthOf(start) > lineLimits.gcc) {
    return entryOf(described(`${start}:`, entry.description, template), items);
  }
  const [{ name, description }, ...rest] = items;
  const head = `${start} (${name}):`;
  return widthOf(head + shortestDescription) > lineLimits[template.style]
    ? entryOf([start], items)
    : entryOf(described(head, description, template), rest);
}

export function bugLines(bugs: readonly Bug[], template: Template): string[] {
  return styled(
    bugs.map((bug) => `\t${bugLine(bug)}`),
    template,
  );
}

/** `PR c/123 - Summary`, for the bugs that Bugzilla was asked about. */
export function titleLines(bugs: readonly Bug[]): string[] {
  return bugs.flatMap((bug) =>
    bug.summary === undefined ? [] : `${bugLine(bug)} - ${bug.summary}`,
  );
}

/** The paragraphs for some entries: under GCC's layout, a heading and a list for each folder. */
export function blockParagraphs(entries: readonly TemplateEntry[], template: Template): string[][] {
  return [...new Set(entries.map(({ folder }) => folder))].flatMap((folder) => {
    const own = entries.filter((entry) => entry.folder === folder);
    const lines = own.flatMap((entry) => entryLines(entry, template));
    return template.style === 'gcc' ? [[headingFor(folder)], lines] : [lines];
  });
}

/** The whole template, with a blank line after each paragraph. */
export function formatTemplate(template: Template): string {
  const [titles, bugs] = [titleLines(template.bugs), bugLines(template.bugs, template)];
  const text = [titles, bugs, ...blockParagraphs(template.entries, template)]
    .filter((paragraph) => paragraph.length > 0)
    .map((paragraph) => `${paragraph.join('\n')}\n\n`)
    .join('');
  return titles.length === 0 && bugs.length > 0 ? `\n${text}` : text;
}
