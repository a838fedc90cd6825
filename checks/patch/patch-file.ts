import { stripVTControlCharacters } from 'node:util';
import { InputError } from '../errors.js';
import type { Finding } from '../finding.js';
import { decodeFile, type TextLine } from '../text/decode.js';
import { damagedPatch } from './damage-rule.js';
import type { Damage } from './diff/damage.js';
import { lineIndexes, type ParsedFile } from './diff/parse.js';
import { isInsideTree } from './diff/paths.js';
import { describeLine, type Letter, readLetters } from './mail/letter.js';
import type { Thread } from './mail/thread.js';
import { subjectOf } from './message.js';
import type { HunkLine, Patch } from './patch.js';

export interface CoverLetter {
  readonly subject: string;
  readonly message: string;
  readonly path: string;
  readonly thread?: Thread;
}

/** A patch as its file gives it, before it has a place in a repository. */
export interface Draft {
  readonly patch: Omit<Patch, 'trees'>;
  readonly files: readonly ParsedFile[];
  /** The commit that it was made from, and the one that its series says it applies to. */
  readonly commit?: string;
  readonly baseCommit?: string;
  /** The finding for a line of one of its hunks that turns out to be damaged. */
  readonly blame: (path: string, line: HunkLine, cause: string) => Finding;
}

export interface PatchFile {
  readonly drafts: readonly Draft[];
  readonly coverLetter?: CoverLetter;
  /** A cover letter's `base-commit:`. */
  readonly baseCommit?: string;
  readonly notices: readonly string[];
}

const archiveNotice =
  'a web archive changes white space and cuts long mails, so some findings may be its doing: use the raw message';

const plainText = "holds no diff; for a commit message, run 'gnit check --message FILE'";

export function displayName(path: string): string {
  return path === '-' ? 'standard input' : path;
}

function findLine(letter: Letter, pattern: RegExp): RegExpExecArray | undefined {
  for (const { text } of letter.lines) {
    const match = pattern.exec(text);
    if (match) return match;
  }
  return undefined;
}

function baseCommitOf(letter: Letter): string | undefined {
  return findLine(letter, /^base-commit: ([0-9a-f]{7,64})$/)?.[1];
}

function isSigned(letter: Letter): boolean {
  return findLine(letter, /^-- ?$/) !== undefined;
}

/** No diff program writes spaces after a file's name or a hunk's header. */
function isPadded({ lines, diff }: Letter): boolean {
  const starts = diff.files.flatMap(({ start, hunkStarts }) => [start, ...hunkStarts]);
  return starts.length > 1 && starts.every((index) => lines[index].text.endsWith(' '));
}

export function isCoverLetter({ title }: Letter): boolean {
  return title?.number === 0 && !/^re:/i.test(title.prefix);
}

export function isPatch(letter: Letter): boolean {
  if (isCoverLetter(letter)) return false;
  // An empty commit has no diff; its mail shows that it is whole by ending in git's signature.
  const empty = letter.commit !== undefined && isSigned(letter);
  return letter.diff.files.length > 0 || empty;
}

function damageFinding(letter: Letter, damage: Damage, name: string): Finding {
  return {
    rule: damagedPatch.id,
    severity: damagedPatch.severity,
    message: `${describeLine(letter, damage.index, name)} is damaged: ${damage.cause}`,
    file: damage.path,
    line: Math.max(1, damage.fileLine),
    column: 1,
    excerpt: letter.lines[damage.index].text,
  };
}

/** Says so where the summary that git wrote above the diff counts more files than there are. */
function shortfall(letter: Letter): string | undefined {
  const promised = Number(findLine(letter, /^ (\d+) files? changed/)?.[1] ?? 0);
  const { length } = letter.diff.files;
  const isGits = letter.commit !== undefined || letter.form === 'archive';
  if (!isGits || isCoverLetter(letter) || length >= promised) return undefined;
  return `has ${length} of the ${promised} files in its summary`;
}

/** Only a file's last message can be cut off; one before it that ends early is damaged. */
function refuseTruncated(letter: Letter, name: string): void {
  const { damage } = letter.diff;
  // After other damage, counts that do not add up say nothing about the end.
  if (damage.length === 1 && damage[0].truncated) {
    const { index, cause, path } = damage[0];
    const place = describeLine(letter, index, name);
    throw new InputError(`the patch is truncated at ${place}: ${cause} of ${path}`);
  }
  if (damage.length === 0 && !isSigned(letter) && shortfall(letter)) {
    const place = describeLine(letter, letter.lines.length - 1, name);
    throw new InputError(`the patch is truncated at ${place}: it ${shortfall(letter)}`);
  }
}

function refuseForeignPaths(letter: Letter, name: string): void {
  for (const { change, start } of letter.diff.files) {
    const path = [change.path, change.oldPath].find((text) => !isInsideTree(text));
    if (path === undefined || letter.diff.damage.some((damage) => damage.path === path)) continue;
    const place = describeLine(letter, start, name);
    throw new InputError(`${place} names '${path}', which is no path inside a project`);
  }
}

function toDraft(letter: Letter, path: string, position: number, alone: boolean): Draft {
  const name = displayName(path);
  const { message, author, date, diff, commit } = letter;
  const patch = {
    id: alone ? name : `${name}#${position + 1}`,
    origin: { kind: 'file', path, position, thread: letter.thread } as const,
    subject: subjectOf(message ?? ''),
    message,
    author,
    date,
    files: diff.files.map(({ change }) => change),
    isPartial: diff.damage.some(({ truncated }) => truncated) || shortfall(letter) !== undefined,
    damage: diff.damage.map((damage) => damageFinding(letter, damage, name)),
  };
  const blame = (file: string, line: HunkLine, cause: string): Finding => {
    const index = diff.files.map((parsed) => lineIndexes(parsed).get(line)).find(Boolean) ?? 0;
    return damageFinding(letter, { path: file, index, fileLine: line.newLine, cause }, name);
  };
  return { patch, files: diff.files, commit, baseCommit: baseCommitOf(letter), blame };
}

/** Mails arrive in any order, and `git log` lists the newest first. */
function oldestFirst(letters: readonly Letter[]): readonly Letter[] {
  if (letters.every(({ form }) => form === 'log')) {
    const [first, last] = [letters.at(0), letters.at(-1)].map((l) => Date.parse(l?.date ?? ''));
    return first < last ? letters : letters.toReversed();
  }
  const numbers = new Set(letters.map(({ title }) => title?.number));
  const totals = new Set(letters.map(({ title }) => title?.total));
  if (numbers.has(undefined) || numbers.size < letters.length || totals.size > 1) return letters;
  return letters.toSorted((left, right) => (left.title?.number ?? 0) - (right.title?.number ?? 0));
}

/** Undefined for text that shows no trace of a patch. */
function whyNoPatch(letters: readonly Letter[]): string | undefined {
  const has = (pattern: RegExp): boolean => letters.some((letter) => findLine(letter, pattern));
  if (letters.length === 0) return 'is empty';
  if (has(/^diff --(?:cc|combined) /)) return "holds a merge's combined diff; name the commit";
  if (has(/^\*\*\* \d+(?:,\d+)? \*\*\*\*/)) return 'holds a context diff; make it with diff -u';
  if (has(/^> ?(?:diff --git |@@ -\d)/)) return 'only quotes a patch; use the mail that it answers';
  if (has(/^\s+(?:diff --git |@@ -\d)/)) return 'holds a diff that is indented, as by a paste';
  if (has(/<(?:html|pre)\b/i)) return "is a web page; use the archive's raw message or mbox";
  if (has(/\0/)) return 'is not text; a compressed patch must be unpacked first';
  const isCutOff = has(/^(?:@@ -\d|diff --git )/) || letters.some(({ form }) => form !== 'bare');
  return isCutOff ? 'holds no diff: it is no patch, or it is truncated' : undefined;
}

/** With `color.ui=always`, git colors what it writes to a pipe, from its first line on. */
function withoutColor(lines: readonly TextLine[]): readonly TextLine[] {
  if (!lines.at(0)?.text.startsWith('\x1b[')) return lines;
  return lines.map((line) => ({ ...line, text: stripVTControlCharacters(line.text) }));
}

export async function holdsPatch(bytes: Uint8Array, path: string): Promise<boolean> {
  return (await readLetters(decodeFile(bytes).lines, displayName(path))).some(isPatch);
}

/** Whether it is no mail, log or diff, not even one that is damaged or of a kind not read. */
export async function isPlainText(bytes: Uint8Array, path: string): Promise<boolean> {
  const letters = await readLetters(decodeFile(bytes).lines, displayName(path));
  return !letters.some(isPatch) && whyNoPatch(letters) === undefined;
}

/** Reads a diff, a mail, an mbox or a log. `path` is `-` for standard input. */
export async function parsePatchFile(bytes: Uint8Array, path: string): Promise<PatchFile> {
  const name = displayName(path);
  const { lines } = decodeFile(bytes);
  if (lines.length === 1 && /\r(?:@@|---) /.test(lines[0].text)) {
    throw new InputError(`${name} ends its lines with a lone CR; save it with LF or CRLF`);
  }
  const letters = await readLetters(withoutColor(lines), name);
  for (const letter of letters.slice(-1)) refuseTruncated(letter, name);
  for (const letter of letters) refuseForeignPaths(letter, name);
  const patches = letters.filter(isPatch);
  const cover = letters.find(isCoverLetter);
  if (patches.length === 0 && !cover) {
    throw new InputError(`${name} ${whyNoPatch(letters) ?? plainText}`);
  }
  const ordered = oldestFirst(patches);
  const positions = new Map(patches.map((letter, position) => [letter, position]));
  const drafts = ordered.map((letter) =>
    toDraft(letter, path, positions.get(letter) ?? 0, patches.length === 1),
  );
  const skipped = letters.filter((letter) => !isPatch(letter) && !isCoverLetter(letter)).length;
  const subject = cover?.title?.subject ?? '';
  return {
    drafts,
    coverLetter: cover && { subject, message: cover.message ?? '', path, thread: cover.thread },
    baseCommit: cover && baseCommitOf(cover),
    notices: [
      ...(skipped > 0 ? [`messages without a diff in ${name} were skipped: ${skipped}`] : []),
      ...ordered.flatMap((letter, index) => {
        const lack = shortfall(letter);
        return lack ? `${drafts[index].patch.id} ${lack}` : [];
      }),
      ...(patches.some(isPadded) ? [`${name} has spaces after each line, as from a terminal`] : []),
      ...(patches.some(({ form }) => form === 'archive') ? [archiveNotice] : []),
    ],
  };
}
