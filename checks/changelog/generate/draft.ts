import type { Line } from '../entries.js';

/** A message that is being edited. Lines keep their first numbers, whatever changes around them. */
export class Draft {
  /** What stands for each line, and what follows it. Index 0 is before the first line. */
  private readonly slots: { own: readonly string[]; below: string[] }[];

  constructor(private readonly texts: readonly string[]) {
    this.slots = [[], ...texts.map((text) => [text])].map((own) => ({ own, below: [] }));
  }

  /** As the author wrote it: a parser may have mended the white space of `line.text`. */
  original({ number }: Line): string {
    return this.texts[number - 1];
  }

  replace(lines: readonly Line[], texts: readonly string[]): void {
    for (const [index, { number }] of lines.entries())
      this.slots[number].own = index === 0 ? texts : [];
  }

  insertAfter(number: number, texts: readonly string[]): void {
    this.slots[number].below.push(...texts);
  }

  /** Edits leave no two blank lines together, but the author's stay. */
  get lines(): string[] {
    const lines: string[] = [];
    let isAfterGap = false;
    for (const [number, { own, below }] of this.slots.entries()) {
      isAfterGap ||= number > 0 && own.length === 0;
      for (const text of [...own, ...below]) {
        if (text !== '' || !isAfterGap || lines.at(-1) !== '') lines.push(text);
        isAfterGap &&= text === '';
      }
    }
    return lines;
  }
}

export interface Edited {
  readonly lines: readonly string[];
  /** What is stale, guessed or left out. */
  readonly notices: readonly string[];
}

export function endOf({ lines }: { readonly lines: readonly Line[] }): number {
  return lines[lines.length - 1].number;
}
