const trigraphs: Readonly<Record<string, string>> = {
  '=': '#',
  '(': '[',
  '/': '\\',
  ')': ']',
  "'": '^',
  '<': '{',
  '!': '|',
  '>': '}',
  '-': '~',
};

export function replaceTrigraphs(text: string): string {
  return text.replace(/\?\?([=(/)'<!>-])/g, (_, last: string) => trigraphs[last]);
}

/** The index of the last element that is at most `value`, in an ascending list. */
export function lastAtMost(ascending: readonly number[], value: number): number {
  let low = 0;
  let high = ascending.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (ascending[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** A file after translation phase 2, so that the lexer never meets a backslash-newline. */
export class SourceFile {
  readonly text: string;
  /** Where in `text` a backslash-newline was taken out. */
  private readonly splices: number[] = [];
  private lineStarts: number[] | undefined = undefined;

  constructor(
    readonly path: string,
    original: string,
  ) {
    let removed = 0;
    this.text = original.replace(/\\[ \t]*\n/g, (splice, offset: number) => {
      this.splices.push(offset - removed);
      removed += splice.length;
      return '';
    });
  }

  /** The physical line, counted from 1. */
  lineAt(offset: number): number {
    this.lineStarts ??= this.findLineStarts();
    return lastAtMost(this.lineStarts, offset) + 1;
  }

  /** The column as an editor shows it: tabs stop every eight, and UTF-8 counts characters. */
  columnAt(offset: number, line: number): number {
    this.lineStarts ??= this.findLineStarts();
    let width = 0;
    for (let index = this.lineStarts[line - 1]; index < offset; index++) {
      const code = this.text.charCodeAt(index);
      if (code === 9) width += 8 - (width % 8);
      else if ((code & 0xc0) !== 0x80) width++;
    }
    return width + 1;
  }

  private findLineStarts(): number[] {
    const starts = [0];
    for (let end = this.text.indexOf('\n'); end >= 0; end = this.text.indexOf('\n', end + 1)) {
      starts.push(end + 1);
    }
    if (this.splices.length === 0) return starts;
    return starts.concat(this.splices).sort((left, right) => left - right);
  }
}
