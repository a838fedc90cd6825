import picocolors from 'picocolors';
import type { Finding } from '../../checks/finding.js';
import { inertLine, printableLine } from '../terminal.js';
import { backtraceLines, messageWithBacktraces } from './backtraces.js';
import { placeOf } from './diagnostic.js';
import {
  type Block,
  type BlockOf,
  type Document,
  type Phrase,
  plainText,
  type Span,
} from './document.js';

type Colors = ReturnType<typeof picocolors.createColors>;

const toneColors = { good: 'green', bad: 'red', caution: 'yellow', quiet: 'dim' } as const;
const severityColors = { error: 'red', warning: 'yellow', note: 'cyan' } as const;
const markerColors: Readonly<Record<string, 'green' | 'red' | 'cyan' | 'dim' | undefined>> = {
  '+': 'green',
  '-': 'red',
  '@': 'dim',
  '#': 'cyan',
};
const excerptWidth = 120;

function span(part: Span, colors: Colors): string {
  const text = printableLine(plainText(part));
  return typeof part === 'object' && 'tone' in part ? colors[toneColors[part.tone]](text) : text;
}

function phrase(parts: Phrase, colors: Colors): string {
  return parts.map((part) => span(part, colors)).join('');
}

function table({ columns, rows }: BlockOf<'table'>, colors: Colors): string[] {
  const titles = columns.map(({ title }): Span => ({ tone: 'quiet', text: title }));
  const all = [titles, ...rows];
  const widthOf = (cell: Span): number => printableLine(plainText(cell)).length;
  const widths = columns.map((_, index) =>
    all.reduce((widest, row) => Math.max(widest, widthOf(row[index])), 0),
  );
  const cell = (part: Span, index: number): string => {
    const padding = ' '.repeat(widths[index] - widthOf(part));
    return columns[index].numeric ? padding + span(part, colors) : span(part, colors) + padding;
  };
  return all.map((row) => `  ${row.map(cell).join('  ')}`.trimEnd());
}

/** The line with a caret under the column; of a very long line, the part around the column. */
function excerpt({ excerpt: text, column }: Finding, colors: Colors): string[] {
  if (!text?.trim()) return [];
  const start = column > excerptWidth ? column - excerptWidth / 2 : 0;
  const indent = printableLine(text.slice(start, column - 1)).replace(/[^\t]/gu, ' ');
  // Eight columns of margin leave the tab stops where the author saw them.
  const margin = colors.dim('      | ');
  const shown = printableLine(text.slice(start, start + excerptWidth));
  return [margin + shown, margin + indent + colors.green('^')];
}

function diagnostic(one: Finding, colors: Colors): string {
  const place = colors.bold(`${printableLine(placeOf(one))}:`);
  const severity = colors[severityColors[one.severity]](`${one.severity}:`);
  return `${place} ${severity} ${printableLine(one.message)} ${colors.dim(`[${one.rule}]`)}`;
}

function finding(one: Finding, colors: Colors): string[] {
  const backtraces = backtraceLines(one).map((line) => `    ${printableLine(line)}`);
  return [diagnostic(one, colors), ...excerpt(one, colors), ...backtraces];
}

function diffLine(line: string, colors: Colors): string {
  const color = markerColors[line[0]];
  return `  ${color ? colors[color](printableLine(line)) : printableLine(line)}`;
}

function lines(block: Block, colors: Colors): string[] {
  switch (block.kind) {
    case 'heading':
      return [colors.bold(phrase(block.text, colors))];
    case 'paragraph':
      return [phrase(block.text, colors)];
    case 'list':
      return block.items.map((item) => `  - ${phrase(item, colors)}`);
    case 'table':
      return table(block, colors);
    case 'findings':
      return block.findings.flatMap((one) => finding(one, colors));
    case 'verbatim':
      return [colors.bold(phrase(block.title, colors)), ...block.lines.map(printableLine)];
    case 'diff':
      return [
        colors.bold(phrase(block.title, colors)),
        ...block.lines.map((line) => diffLine(line, colors)),
      ];
  }
}

function startsParagraph(block: Block, previous: Block | undefined): boolean {
  if (!previous) return false;
  return (
    block.kind === 'heading' ||
    'title' in block ||
    'title' in previous ||
    previous.kind === 'findings'
  );
}

/** `isCode`: breaking the line would change what it says. */
export function textLines(document: Document, color: boolean): { text: string; isCode: boolean }[] {
  const colors = picocolors.createColors(color);
  return document.flatMap((block, index) => [
    ...(startsParagraph(block, document[index - 1]) ? [{ text: '', isCode: false }] : []),
    ...lines(block, colors).map((text, place) => ({
      text: inertLine(text),
      isCode: 'title' in block && place > 0,
    })),
  ]);
}

export function renderText(document: Document, color: boolean): string {
  return textLines(document, color)
    .map(({ text }) => `${text}\n`)
    .join('');
}

/** One diagnostic a line and nothing else, for programs that take any output as a complaint. */
export function renderDiagnostics(findings: readonly Finding[]): string {
  const colors = picocolors.createColors(false);
  return findings
    .map((one) => diagnostic({ ...one, message: messageWithBacktraces(one) }, colors))
    .map((line) => `${inertLine(line)}\n`)
    .join('');
}
