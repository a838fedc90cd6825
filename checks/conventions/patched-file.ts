import type { FileChange, Hunk } from '../patch/patch.js';
import type { FileKind, Language, Place } from '../profiles/file-kind.js';
import type { ProfileName } from '../profiles/profile.js';
import { countBefore, type Line, Lines } from '../source/lines.js';
import type { Span } from '../source/token.js';

/** The text that rules see: a whole file, or one hunk of it. */
export interface Passage {
  /** With LF line ends. */
  readonly text: string;
  /** The numbers in `text` of the lines that the patch added, in order. */
  readonly added: readonly number[];
  /** Those that made it. */
  readonly hunks: readonly Hunk[];
  /** Those on the lines that the patch removes, anywhere in the file. */
  readonly removedWords: ReadonlySet<string>;
  /** False for a hunk, which may begin and end anywhere, even inside a comment. */
  readonly whole: boolean;
  /** The number in the file of the first line. */
  readonly firstLine: number;
}

/**
 * A file as a patch leaves it. Without a repository each hunk is a `PatchedFile` of its own. Lines
 * and offsets count within `text`, and the engine turns them into places in the file.
 */
export class PatchedFile extends Lines {
  readonly path: string;
  readonly language: Language;
  readonly place: Place;
  readonly whole: boolean;
  readonly addedLines: readonly Line[];
  private readonly addedFlags: Uint8Array;
  private readonly views = new Map<unknown, unknown>();

  constructor(
    readonly change: FileChange,
    kind: FileKind,
    readonly profile: ProfileName,
    readonly passage: Passage,
  ) {
    super(passage.text);
    this.path = change.path;
    this.language = kind.language;
    this.place = kind.place;
    this.whole = passage.whole;
    this.addedLines = passage.added.map((number) => this.line(number));
    this.addedFlags = new Uint8Array(this.lineCount + 2);
    for (const number of passage.added) this.addedFlags[number] = 1;
  }

  /** Whether the patch added this line, or any from `first` to `last`. */
  isAdded(first: number, last: number = first): boolean {
    if (first === last) return this.addedFlags[first] === 1;
    const { added } = this.passage;
    return added[countBefore(added, (number) => number >= first)] <= last;
  }

  /** Whether the patch added any line of the span. */
  touches({ start, end }: Span): boolean {
    return this.isAdded(this.lineNumberAt(start), this.lineNumberAt(Math.max(start, end - 1)));
  }

  /** What `derive` makes of this file, computed once for all the rules that ask. */
  view<T>(derive: (file: PatchedFile) => T): T {
    if (!this.views.has(derive)) this.views.set(derive, derive(this));
    return this.views.get(derive) as T;
  }
}
