import type { Heading, RootContent } from 'mdast';
import remarkGfm from 'remark-gfm';
import remarkParse from 'remark-parse';
import { unified } from 'unified';

/** The first and last line of a block, from 1. */
function linesOf({ position }: RootContent): [first: number, last: number] {
  return [position?.start.line ?? 1, position?.end.line ?? 0];
}

function opensMessage(block: RootContent): block is Heading {
  const words = block.type === 'heading' ? block.children[0] : undefined;
  return words?.type === 'text' && /^(?:change ?log|commit message):?$/i.test(words.value);
}

/** What stands under a heading that names the message, or else everything. */
function messageBlocks(blocks: readonly RootContent[]): readonly RootContent[] {
  const opening = blocks.find(opensMessage);
  if (!opening) return blocks;
  const rest = blocks.slice(blocks.indexOf(opening) + 1);
  const end = rest.findIndex((block) => block.type === 'heading' && block.depth <= opening.depth);
  return end < 0 ? rest : rest.slice(0, end);
}

/** The lines of a block that are part of the message, as the author typed them. */
function ownLines(block: RootContent, lines: readonly string[]): readonly string[] {
  const [first, last] = linesOf(block);
  const source = lines.slice(first - 1, last);
  switch (block.type) {
    case 'thematicBreak':
      return [];
    case 'html':
      // Up to the next blank line, Markdown counts what follows a tag as HTML too.
      return source
        .join('\n')
        .replace(
          /<!--[^]*?(?:-->|$)|<summary>[^<]*<\/summary>|<\/?(?:details|div|p|pre|br)\b[^<>]*>/g,
          '',
        )
        .split('\n')
        .filter((line) => line.trim() !== '');
    case 'heading':
      // Text above a rule reads as a heading, with the rule as its last line.
      return source.slice(0, -1);
    case 'list':
      return block.children.some(({ checked }) => typeof checked === 'boolean') ? [] : source;
    case 'code':
      return /^ {0,3}(?:```|~~~)/.test(source[0]) ? block.value.split('\n') : source;
    default:
      return source;
  }
}

/**
 * The message of the commit that a squash merge should make. A description is Markdown: entries
 * stand in fences to keep their tabs, and a template leaves comments, headings and checklists.
 */
export function squashMessage(title: string, description: string): string {
  const text = description.replace(/\r\n?/g, '\n');
  const lines = text.split('\n');
  const body: string[] = [];
  let previousEnd = -1;
  for (const block of messageBlocks(
    unified().use(remarkParse).use(remarkGfm).parse(text).children,
  )) {
    const own = ownLines(block, lines);
    if (own.length === 0) continue;
    const [first, last] = linesOf(block);
    // To Markdown, `gcc/ChangeLog:` and a list right below it are two blocks.
    body.push(...(first > previousEnd + 1 ? [''] : []), ...own);
    previousEnd = last;
  }
  return [title.trim(), ...body].map((line) => `${line.trimEnd()}\n`).join('');
}
