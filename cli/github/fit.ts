// The forge refuses a comment or a summary that is too long, so a report is cut to fit. It is cut
// as a document, never as Markdown: the end of a fence must not be lost.
import { type Block, type Document, paragraph } from '../report/document.js';
import { renderMarkdown } from '../report/markdown.js';
import { counted, number } from '../report/words.js';
import { clipped, mapStrings } from './strings.js';

/** All lists and diffs are shortened alike, before the last sections are given up. */
const entryLimits = [Infinity, 30, 10, 3];
const roomForLastLine = 100;

function entryCount(block: Block): number {
  if ('items' in block) return block.items.length;
  if ('rows' in block) return block.rows.length;
  if ('findings' in block) return block.findings.length;
  return 'lines' in block ? block.lines.length : 1;
}

function firstEntries(block: Block, limit: number): Block {
  if ('items' in block) return { ...block, items: block.items.slice(0, limit) };
  if ('rows' in block) return { ...block, rows: block.rows.slice(0, limit) };
  if ('findings' in block) return { ...block, findings: block.findings.slice(0, limit) };
  return 'lines' in block ? { ...block, lines: block.lines.slice(0, limit) } : block;
}

function shortened(block: Block, limit: number): Document {
  const excess = entryCount(block) - limit;
  if (excess <= 0) return [block];
  return [firstEntries(block, limit), paragraph(`${number(excess)} more did not fit.`)];
}

/** The Markdown of as many blocks as fit. */
function leadingBlocks(document: Document, limit: number, room: number): string[] {
  const texts: string[] = [];
  for (const block of document) {
    const text = renderMarkdown(mapStrings(shortened(block, limit), clipped));
    room -= Buffer.byteLength(text) + 1;
    if (room < 0) break;
    texts.push(text);
  }
  return texts;
}

/** The document as Markdown of at most so many bytes. What is left out is counted. */
export function fitMarkdown(document: Document, bytes: number): string {
  let texts: string[] = [];
  for (const limit of entryLimits) {
    texts = leadingBlocks(document, limit, bytes - roomForLastLine);
    if (texts.length === document.length) return texts.join('\n');
  }
  const rest = document.slice(texts.length).reduce((sum, block) => sum + entryCount(block), 0);
  return [...texts, `${counted(rest, 'more line')} did not fit.\n`].join('\n');
}
