import type { Code, List, PhrasingContent, Root, RootContent, Table, TableRow } from 'mdast';
import remarkGfm from 'remark-gfm';
import remarkStringify from 'remark-stringify';
import { unified } from 'unified';
import type { Finding } from '../../checks/finding.js';
import { inertLine, printableLine } from '../terminal.js';
import { backtraceLines } from './backtraces.js';
import { placeOf } from './diagnostic.js';
import { type Block, code, type Column, type Document, plainText, toned } from './document.js';
import type { Phrase, Span } from './document.js';

// A forge turns these into notifications, links and pictures after it has parsed the Markdown, so
// no escape stops it. It leaves code alone.
const activeText = /([\w.+-]{0,64}@[\w/.-]+|(?:#|\bGH-)\d+|\b(?:https?:\/\/|www\.)\S+|:[a-z_]+:)/;

function inert(text: string): PhrasingContent[] {
  return inertLine(printableLine(text))
    .split(activeText)
    .map((value, index) => ({ type: index % 2 === 0 ? 'text' : 'inlineCode', value }) as const)
    .filter(({ value }) => value !== '');
}

function span(part: Span): PhrasingContent[] {
  if (typeof part === 'string' || plainText(part) === '') return inert(plainText(part));
  if ('code' in part) return [{ type: 'inlineCode', value: inertLine(printableLine(part.code)) }];
  return part.tone === 'bad' ? [{ type: 'strong', children: inert(part.text) }] : inert(part.text);
}

/** Two code spans in a row would run their backquotes together, so they become one. */
function phrase(parts: Phrase): PhrasingContent[] {
  const nodes: PhrasingContent[] = [];
  for (const node of parts.flatMap(span)) {
    const last = nodes.at(-1);
    if (last?.type === 'inlineCode' && node.type === 'inlineCode') last.value += node.value;
    else nodes.push(node);
  }
  return nodes;
}

function fenced(lines: readonly string[], lang?: string): Code {
  return { type: 'code', lang, value: lines.map(printableLine).map(inertLine).join('\n') };
}

interface Item {
  readonly text: Phrase;
  readonly below?: readonly Code[];
}

function list(items: readonly Item[]): List {
  const children = items.map(({ text, below = [] }): List['children'][number] => ({
    type: 'listItem',
    spread: false,
    children: [{ type: 'paragraph', children: phrase(text) }, ...below],
  }));
  return { type: 'list', spread: false, children };
}

function table(columns: readonly Column[], rows: readonly Phrase[]): Table {
  const row = (cells: Phrase): TableRow => ({
    type: 'tableRow',
    children: cells.map((cell) => ({ type: 'tableCell', children: phrase([cell]) })),
  });
  return {
    type: 'table',
    align: columns.map(({ numeric }) => (numeric ? 'right' : null)),
    children: [columns.map(({ title }) => title), ...rows].map(row),
  };
}

function findingItem(finding: Finding): Item {
  const { severity, message, rule, excerpt } = finding;
  const label = severity === 'error' ? toned('bad', severity) : severity;
  const passages = [excerpt?.trim() ? [excerpt.slice(0, 200)] : [], backtraceLines(finding)];
  return {
    text: [code(placeOf(finding)), ' ', label, `: ${message} `, code(rule)],
    below: passages.filter((lines) => lines.length > 0).map((lines) => fenced(lines)),
  };
}

function nodes(block: Block): RootContent[] {
  switch (block.kind) {
    case 'heading':
      return [{ type: 'heading', depth: block.level, children: phrase(block.text) }];
    case 'paragraph':
      return [{ type: 'paragraph', children: phrase(block.text) }];
    case 'list':
      return [list(block.items.map((text) => ({ text })))];
    case 'table':
      return [table(block.columns, block.rows)];
    case 'findings':
      return [list(block.findings.map(findingItem))];
    case 'verbatim':
      return [{ type: 'paragraph', children: phrase(block.title) }, fenced(block.lines)];
    case 'diff':
      return [{ type: 'paragraph', children: phrase(block.title) }, fenced(block.lines, 'diff')];
  }
}

/** Built as a tree, so that text from a patch cannot become markup. */
export function renderMarkdown(document: Document): string {
  const root: Root = { type: 'root', children: document.flatMap(nodes) };
  return unified()
    .use(remarkGfm, { tablePipeAlign: false })
    .use(remarkStringify, { bullet: '-' })
    .stringify(root);
}
