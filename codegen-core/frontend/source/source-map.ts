import { lastAtMost, type SourceFile } from './source-file.js';

/** A place in the translation unit. Each inclusion of a file owns a range of these numbers. */
export type Position = number;

export interface Line {
  readonly file: string;
  readonly line: number;
}

export interface Location extends Line {
  readonly column: number;
}

/** A stretch of one inclusion, over which `#line` does not change its mind. */
interface Region {
  readonly source: SourceFile;
  /** The position of the file's first character. */
  readonly base: Position;
  readonly presumedPath: string;
  readonly lineShift: number;
  readonly isSystem: boolean;
}

export class SourceMap {
  private readonly starts: Position[] = [];
  private readonly regions: Region[] = [];
  private end: Position = 0;

  /** Gives one inclusion of a file its positions, and returns the first. */
  add(source: SourceFile, isSystem: boolean): Position {
    const base = this.end;
    this.end += source.text.length + 1;
    this.starts.push(base);
    this.regions.push({ source, base, presumedPath: source.path, lineShift: 0, isSystem });
    return base;
  }

  /** Obeys a `#line` that ends at `position`: the next line has this number. */
  renumber(position: Position, line: number, path?: string): void {
    const { source, base, presumedPath } = this.regionAt(position);
    const lineShift = line - source.lineAt(position - base) - 1;
    this.split(position, { lineShift, presumedPath: path ?? presumedPath });
  }

  /** Makes the rest of the file a system header, or an ordinary one. */
  setSystem(position: Position, isSystem: boolean): void {
    this.split(position, { isSystem });
  }

  isSystem(position: Position): boolean {
    return this.regionAt(position).isSystem;
  }

  lineOf(position: Position): Line {
    const { source, base, presumedPath, lineShift } = this.regionAt(position);
    return { file: presumedPath, line: source.lineAt(position - base) + lineShift };
  }

  locate(position: Position): Location {
    const { source, base, presumedPath, lineShift } = this.regionAt(position);
    const line = source.lineAt(position - base);
    const column = source.columnAt(position - base, line);
    return { file: presumedPath, line: line + lineShift, column };
  }

  private regionAt(position: Position): Region {
    return this.regions[lastAtMost(this.starts, position)];
  }

  private split(position: Position, change: Partial<Region>): void {
    const index = lastAtMost(this.starts, position);
    this.starts.splice(index + 1, 0, position);
    this.regions.splice(index + 1, 0, { ...this.regions[index], ...change });
  }
}
