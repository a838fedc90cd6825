import type { Finding } from '../finding.js';
import type { Sides } from '../sides.js';
import type { TextLine } from '../text/decode.js';
import type { Thread } from './mail/thread.js';
import type { Tree } from './tree.js';

export interface HunkLine {
  readonly kind: 'context' | 'added' | 'removed';
  /** Decoded, without the diff's marker and without a line end (LF or CRLF). */
  readonly text: string;
  /** The line's number on each side; where it is not on a side, that of the next line there. */
  readonly oldLine: number;
  readonly newLine: number;
  /** The file ends here without a line end. */
  readonly noNewline?: boolean;
  /** The line as the diff spells it, where it has a CRLF, a byte-order mark or Latin-1. */
  readonly exact?: TextLine;
}

export interface Hunk {
  readonly oldStart: number;
  readonly newStart: number;
  /** The text after the second `@@`: the diff program's guess at the enclosing definition. */
  readonly heading: string;
  readonly lines: readonly HunkLine[];
}

export interface FileChange {
  readonly status: 'added' | 'deleted' | 'modified' | 'renamed' | 'copied';
  /** The path after the patch; for a deleted file, the one that it had. */
  readonly path: string;
  /** Differs from `path` for a rename or a copy. */
  readonly oldPath: string;
  /** Git's octal modes, where the input states them. */
  readonly oldMode?: string;
  readonly newMode?: string;
  /** Git's blob ids, where the input states them; a patch file abbreviates them. */
  readonly oldId?: string;
  readonly newId?: string;
  /** Always false in a series read without hunks, which looks at no content. */
  readonly binary: boolean;
  /** Empty for a binary file, a pure rename or mode change, and a series read without hunks. */
  readonly hunks: readonly Hunk[];
  /** Why some or all hunks are missing: a damaged mail, a blob that the clone lacks. */
  readonly incomplete?: string;
}

export interface Person {
  readonly name: string;
  readonly email: string;
}

export type Origin =
  | {
      readonly kind: 'commit';
      readonly parents: readonly string[];
      /** ISO 8601, in the committer's time zone. */
      readonly commitDate: string;
      /** The lines of the message that git stores with a CRLF, if there are any. */
      readonly crlfLines?: readonly number[];
    }
  | { readonly kind: 'index' }
  /** `path` is `-` for standard input; `position` counts the patches of one file from 0. */
  | {
      readonly kind: 'file';
      readonly path: string;
      readonly position: number;
      readonly thread?: Thread;
    };

/** The files around a patch, or why they cannot be had: no repository, or it does not apply. */
export type Trees =
  | ({ readonly available: true } & Sides<Tree>)
  | {
      readonly available: false;
      readonly reason: string;
      /** What is checked out. It tells how the project is laid out, but not what the patch edits. */
      readonly head?: Tree;
    };

export interface Patch {
  /** A commit's full hash, `staged`, or the name of a patch file. */
  readonly id: string;
  readonly origin: Origin;
  /** Without a mail's `[PATCH 1/2]` prefix. Empty where there is no message. */
  readonly subject: string;
  /**
   * The commit message as git would store it: subject, blank line, body, with LF line ends.
   * Absent for the index and for a bare diff.
   */
  readonly message?: string;
  readonly author?: Person;
  /** The author's date: ISO 8601, in the author's time zone. */
  readonly date?: string;
  /** For a merge, the changes against its first parent. */
  readonly files: readonly FileChange[];
  /** What a mailer or an archive did to the patch. Whatever is intact is in `files`. */
  readonly damage: readonly Finding[];
  /** The mail breaks off or lacks files of its summary, so `files` may not be all. */
  readonly isPartial?: boolean;
  /** Computed once, on first use. */
  trees(): Promise<Trees>;
}
