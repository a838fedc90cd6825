import { tabWidth } from '../text/tabs.js';
import type { Span } from './token.js';

/** One line, without its line end. Numbers count from 1. */
export interface Line extends Span {
  readonly number: number;
  readonly text: string;
}

/** How many of the sorted items come before the first for which `isPast` holds. */
export function countBefore<T>(items: readonly T[], isPast: (item: T) => boolean): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isPast(items[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** A text with LF line ends, addressed by line. */
export class Lines {
  readonly text: string;
  private readonly starts: number[] = [0];
  private readonly indents: (number | undefined)[];

  constructor(text: string) {
    this.text = text;
    for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', end + 1)) {
      this.starts.push(end + 1);
    }
    this.indents = new Array<number>(this.starts.length + 1);
  }

  /** A final line end starts no further line. */
  get lineCount(): number {
    return this.starts.length - (this.starts.at(-1) === this.text.length ? 1 : 0);
  }

  /** A line past either end of the text is empty. */
  line(number: number): Line {
    const { text, starts } = this;
    if (number < 1) return { number, start: 0, end: 0, text: '' };
    const start = starts[number - 1] ?? text.length;
    const end = number < starts.length ? starts[number] - 1 : text.length;
    return { number, start, end, text: text.slice(start, end) };
  }

  /** The column in which a line's text begins, from 0. */
  indentOf(number: number): number {
    return (this.indents[number] ??= displayWidth(indentationOf(this.line(number).text)));
  }

  lineNumberAt(offset: number): number {
    return countBefore(this.starts, (start) => start > offset);
  }

  lineAt(offset: number): Line {
    return this.line(this.lineNumberAt(offset));
  }
}

/** The column, from 0, after a text that begins in column `from`. A tab runs to the next stop. */
export function displayWidth(text: string, from: number = 0): number {
  const cells = /[\u0300-\uffff]/.test(text)
    ? text.replace(/\p{Mark}/gu, '').replace(/[^\t]/gu, ' ')
    : text;
  let [width, position] = [from, 0];
  for (let tab = cells.indexOf('\t'); tab >= 0; tab = cells.indexOf('\t', position)) {
    width += tab - position;
    width += tabWidth - (width % tabWidth);
    position = tab + 1;
  }
  return width + cells.length - position;
}

/** The blanks at the start of a line. */
export function indentationOf(text: string): string {
  return text.slice(0, text.search(/[^ \t]|$/));
}
