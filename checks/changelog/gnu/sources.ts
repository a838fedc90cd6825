// Where a GNU patch has its entries: in the message, and in the ChangeLog files that it edits.
import { posix } from 'node:path';
import { sideOf } from '../../patch/hunks.js';
import type { FileChange, HunkLine, Patch } from '../../patch/patch.js';
import { splitLines } from '../../text/decode.js';
import type { Line } from '../entries.js';
import { isChangeLogFile } from '../locations.js';

export interface Source {
  /** A ChangeLog file, or null for the commit message. */
  readonly file: string | null;
  /** Where the names of its files start. */
  readonly folder: string;
  /** Of a file: its hunks as they read after the patch, with a blank line between two. */
  readonly lines: readonly Line[];
  /** The numbers of the lines that the patch writes. */
  readonly written: ReadonlySet<number>;
  /** Those of them that speak of this patch, and do not correct or fill in history. */
  readonly current: ReadonlySet<number>;
}

/** Whether a line of a ChangeLog file starts a record, in today's format or in `date`'s. */
export function startsRecord(text: string): boolean {
  return /^(?:\d{4}[-/]\d\d?[-/]\d\d?\s|[A-Z][a-z]{2},? [A-Z][a-z]{2} +\d)/.test(text);
}

function numbersOf(lines: readonly HunkLine[]): Set<number> {
  return new Set(lines.map(({ newLine }) => newLine));
}

/** The first record's worth of lines that are added and replace none. */
function newRecord({ hunks }: FileChange): HunkLine[] {
  const lines = hunks.at(0)?.lines ?? [];
  const start = lines.findIndex(({ kind }) => kind !== 'context');
  const end = lines.findIndex(({ kind }, index) => index >= start && kind !== 'added');
  const run = lines.slice(start, end < 0 ? undefined : end);
  const firstText = run.findIndex(({ text }) => /^\s+\S/.test(text));
  const next = run.findIndex(({ text }, index) => index > firstText && startsRecord(text));
  return next < 0 ? run : run.slice(0, next);
}

function sourceOf(change: FileChange, describesPatch: boolean): Source {
  const after = change.hunks.map((hunk) => sideOf(hunk, 'after'));
  return {
    file: change.path,
    folder: posix.dirname(change.path).replace(/^\.$/, ''),
    lines: after.flatMap((lines) => [
      ...lines.map(({ newLine, text }) => ({ number: newLine, text })),
      { number: 0, text: '' },
    ]),
    written: numbersOf(after.flat().filter(({ kind }) => kind === 'added')),
    current: numbersOf(describesPatch ? newRecord(change) : []),
  };
}

export function editedLogs({ files }: Patch): FileChange[] {
  return files.filter(({ path, status }) => isChangeLogFile(path) && status !== 'deleted');
}

export function sourcesOf(patch: Patch): Source[] {
  // A patch of nothing but ChangeLog files records earlier work.
  const hasWork = patch.files.some(({ path }) => !isChangeLogFile(path));
  const logs = editedLogs(patch).map((change) => sourceOf(change, hasWork));
  if (patch.message === undefined) return logs;
  const lines = splitLines(patch.message).map((text, index) => ({ number: index + 1, text }));
  const written = new Set(lines.map(({ number }) => number));
  const current = hasWork ? written : new Set<number>();
  return [{ file: null, folder: '', lines, written, current }, ...logs];
}
