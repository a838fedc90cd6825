import type { LineMark, Location } from './object.js';
import { unescape } from './text.js';

/** What `.file` and `.loc` say. A line that is not understood costs a place in a backtrace only. */
export class LineTable {
  readonly marks: LineMark[] = [];
  private readonly files = new Map<number, string>();

  /** `NUMBER ["FOLDER"] "NAME"`. The name stays as the compiler was given it. */
  nameFile(text: string): void {
    const name = text.match(/"(?:[^"\\]|\\.)*"/g)?.at(-1);
    if (name) this.files.set(parseInt(text), Buffer.from(unescape(name.slice(1, -1))).toString());
  }

  /** `FILE LINE [COLUMN] [OPTION...]`. */
  mark(text: string, location: Location): void {
    const [number, line] = text.split(/\s+/, 2).map(Number);
    const file = this.files.get(number);
    if (file !== undefined && line > 0) this.marks.push({ location, file, line, inlinedCalls: [] });
  }

  /** `CALLEE FILE LINE`, for the last mark. */
  addInlinedCall(text: string): void {
    const [callee, number, line] = text.split(' ');
    const file = this.files.get(Number(number));
    if (file !== undefined)
      this.marks.at(-1)?.inlinedCalls.push({ callee, file, line: Number(line) });
  }
}
