import type { TextLine } from '../../text/decode.js';
import type { FileChange, Hunk, HunkLine } from '../patch.js';
import { type Damage, diagnoseHeader, diagnoseHunk, isStrayChange } from './damage.js';
import { type FileHeader, readHeader } from './header.js';
import { readHunk } from './hunk.js';

export interface ParsedFile {
  readonly change: FileChange;
  /** Indexes among the lines read: of the file's header, and of each intact hunk's. */
  readonly start: number;
  readonly hunkStarts: readonly number[];
  /** The lines of a `GIT binary patch`. */
  readonly binaryData?: readonly string[];
}

export interface ParsedDiff {
  readonly files: readonly ParsedFile[];
  readonly damage: readonly Damage[];
}

/** Where each line of a file's hunks stands among the lines read. */
export function lineIndexes({ change, hunkStarts }: ParsedFile): Map<HunkLine, number> {
  const indexes = new Map<HunkLine, number>();
  for (const [position, hunk] of change.hunks.entries()) {
    let index = hunkStarts[position] + 1;
    for (const line of hunk.lines) {
      indexes.set(line, index);
      index += line.noNewline ? 2 : 1;
    }
  }
  return indexes;
}

const binaryLine = /^(?:(?:literal|delta) \d+|[A-Za-z][!-~]{5,}|)$/;

class DiffParser {
  readonly files: ParsedFile[] = [];
  readonly damage: Damage[] = [];
  private index: number;

  constructor(
    private readonly lines: readonly TextLine[],
    start: number,
  ) {
    this.index = start;
    while (this.index < lines.length) {
      const header = readHeader(lines, this.index);
      if (header) this.files.push(this.readFile(header));
      else this.index++;
    }
  }

  private readFile(header: FileHeader): ParsedFile {
    const start = this.index;
    this.index = header.end;
    if (header.change.binary) return { ...header, start, hunkStarts: [], ...this.readBinary() };
    const { path } = header.change;
    const hunks: Hunk[] = [];
    const hunkStarts: number[] = [];
    const known = this.damage.length;
    while (this.findHunk()) {
      const hunkStart = this.index;
      const reading = readHunk(this.lines, hunkStart);
      if (reading.intact && !isStrayChange(this.lines, reading.end)) {
        hunks.push(reading.hunk);
        hunkStarts.push(hunkStart);
        this.index = reading.end;
      } else {
        this.damage.push({ path, ...diagnoseHunk(this.lines, hunkStart, reading) });
        this.index = hunkStart + 1;
      }
    }
    if (header.needsHunks && hunks.length === 0 && this.damage.length === known) {
      this.damage.push({ path, ...diagnoseHeader(this.lines, header.end) });
    }
    const damaged = this.damage.length > known && { incomplete: 'the patch is damaged there' };
    return { change: { ...header.change, hunks, ...damaged }, start, hunkStarts };
  }

  /** Moves to the file's next hunk. Mails have remarks between hunks, so it need not be adjacent. */
  private findHunk(): boolean {
    for (let index = this.index; index < this.lines.length; index++) {
      if (/^@@ ?-\d/.test(this.lines[index].text)) {
        this.index = index;
        return true;
      }
      if (readHeader(this.lines, index)) break;
    }
    return false;
  }

  private readBinary(): Pick<ParsedFile, 'binaryData'> {
    if (!this.lines[this.index - 1].text.startsWith('GIT')) return {};
    const binaryData: string[] = [];
    while (this.index < this.lines.length && binaryLine.test(this.lines[this.index].text)) {
      binaryData.push(this.lines[this.index++].text);
    }
    return { binaryData };
  }
}

/** Reads every unified diff in `lines` from `start` on, and skips the text around them. */
export function parseDiff(lines: readonly TextLine[], start = 0): ParsedDiff {
  const { files, damage } = new DiffParser(lines, start);
  return { files, damage };
}
