import type { Finding } from '../../checks/finding.js';
import type { Series } from '../../checks/patch/series.js';
import { number } from './words.js';

/**
 * What a report says, apart from how a format shows it. Any string in it may come from a patch, so
 * a renderer escapes all of them.
 */
export type Document = readonly Block[];

export type Tone = 'good' | 'bad' | 'caution' | 'quiet';

export type Span =
  string | { readonly code: string } | { readonly tone: Tone; readonly text: string };

/** One line of running text. */
export type Phrase = readonly Span[];

export interface Column {
  readonly title: string;
  readonly numeric?: boolean;
}

export type Block =
  | { readonly kind: 'heading'; readonly level: 1 | 2 | 3; readonly text: Phrase }
  | { readonly kind: 'paragraph'; readonly text: Phrase }
  | { readonly kind: 'list'; readonly items: readonly Phrase[] }
  | {
      readonly kind: 'table';
      readonly columns: readonly Column[];
      readonly rows: readonly Phrase[];
    }
  | { readonly kind: 'findings'; readonly findings: readonly Finding[] }
  | { readonly kind: 'verbatim'; readonly title: Phrase; readonly lines: readonly string[] }
  | { readonly kind: 'diff'; readonly title: Phrase; readonly lines: readonly string[] };

export type BlockOf<Kind extends Block['kind']> = Extract<Block, { kind: Kind }>;

export interface ReportOptions {
  /** Show every row and every diff, whole. */
  readonly full?: boolean;
  /** Tells the reader where to find what is cut. */
  readonly whole?: string;
}

/** The patches of a review, for the formats that quote them. A saved review has none. */
export type Submission = Pick<Series, 'patches' | 'coverLetter'>;

export function heading(level: 1 | 2 | 3, ...text: Span[]): Block {
  return { kind: 'heading', level, text };
}

export function paragraph(...text: Span[]): Block {
  return { kind: 'paragraph', text };
}

export function code(text: string): Span {
  return { code: text };
}

export function toned(tone: Tone, text: string): Span {
  return { tone, text };
}

export function plainText(span: Span): string {
  if (typeof span === 'string') return span;
  return 'code' in span ? span.code : span.text;
}

export function whereIsAll({ whole = '--full shows all' }: ReportOptions): string {
  return `${whole}.`;
}

/** The first items as blocks; then how many were left out, and where they are. */
export function abridged<Item>(
  items: readonly Item[],
  limit: number,
  options: ReportOptions,
  show: (shown: readonly Item[]) => Block[],
): Block[] {
  if (items.length === 0) return [];
  if (options.full || items.length <= limit) return show(items);
  const rest = `${number(items.length - limit)} more: ${whereIsAll(options)}`;
  return [...show(items.slice(0, limit)), paragraph(toned('quiet', rest))];
}
