import type { Nodes } from 'mdast';
import remarkParse from 'remark-parse';
import { unified } from 'unified';
import type { PatchedFile } from '../patched-file.js';
import { code, markup, overwrite, type Prose, readsAsEnglish } from './prose.js';

/** Remark takes quadratic time over a long line of brackets or stars, so it never sees one. */
const overlongLine = /^.{5000,}/gm;

/** The descendants of a node that `isWanted` picks, in the order of the text. */
function outermost(root: Nodes, isWanted: (node: Nodes) => boolean): Nodes[] {
  const found: Nodes[] = [];
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (isWanted(node)) found.push(node);
    else if ('children' in node) node.children.toReversed().forEach((child) => pending.push(child));
  }
  return found;
}

function spanOf({ position }: Nodes): { start: number; end: number } {
  return { start: position?.start.offset ?? 0, end: position?.end.offset ?? 0 };
}

function blockProse(block: Nodes, source: string): Prose {
  const { start } = spanOf(block);
  let text = '';
  for (const leaf of outermost(block, (node) => !('children' in node))) {
    const span = spanOf(leaf);
    const content = source.slice(span.start, span.end);
    text += overwrite(source.slice(start + text.length, span.start), markup);
    text += leaf.type === 'text' ? content : overwrite(content, code);
  }
  return { kind: 'manual', start, text };
}

/** The paragraphs and headings that the patch touches. */
export function markdownOf(file: PatchedFile): Prose[] {
  // In a hunk, an unpaired fence may as well close a block of code as open one.
  if (!file.whole && (file.text.match(/^(?:```|~~~)/gm)?.length ?? 0) % 2 === 1) return [];
  const source = file.text.replace(overlongLine, (line) => overwrite(line, ' '));
  const root = unified().use(remarkParse).parse(source);
  return outermost(root, ({ type }) => type === 'paragraph' || type === 'heading')
    .filter((block) => file.touches(spanOf(block)))
    .map((block) => blockProse(block, source))
    .filter(({ text }) => file.whole || readsAsEnglish(text));
}
