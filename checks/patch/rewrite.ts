import { readFile } from 'node:fs/promises';
import { InputError } from '../errors.js';
import type { Fix } from '../finding.js';
import { decodeForEditing, encodeFile, splitLines, type TextLine } from '../text/decode.js';
import { writeAtomically } from '../text/write.js';
import { fixHunks, type Splice } from './diff/fix-hunks.js';
import { encodeWords } from './mail/headers.js';
import { type Letter, readLetters } from './mail/letter.js';
import { isPatch } from './patch-file.js';

/** What to change in one patch of a file. */
export interface PatchEdit {
  /** The patch's `origin.position`. */
  readonly position: number;
  readonly message?: string;
  /** By path. Lines are numbered as in the patched file, and must be ones that the patch adds. */
  readonly fixes?: ReadonlyMap<string, readonly Fix[]>;
}

/** Lines that stay keep their own spelling; new ones are spelled like their neighbors. */
function replacement(letter: Letter, start: number, end: number, texts: readonly string[]): Splice {
  const old = letter.lines.slice(start, end);
  const manner = { end: letter.lines[0].end || '\n', latin1: old.some((line) => line.latin1) };
  const kept = new Map(old.map((line) => [line.text, line]));
  return { start, end, lines: texts.map((text) => kept.get(text) ?? { text, ...manner }) };
}

function subjectSplices(letter: Letter, subject: string): Splice[] {
  const { title, subjectHeader } = letter;
  if (!title || title.subject === subject) return [];
  if (!subjectHeader) throw new InputError('it has no Subject header');
  const texts = `Subject: ${title.prefix}${encodeWords(subject)}`.split('\n');
  return [replacement(letter, subjectHeader.start, subjectHeader.end, texts)];
}

function messageSplices(letter: Letter, message: string): Splice[] {
  const { form, lines, title, bodyStart, bodyEnd } = letter;
  const texts = splitLines(message.trimEnd());
  if (form === 'log') {
    const indented = texts.map((text) => `    ${text}`);
    return [replacement(letter, bodyStart, bodyEnd, [...indented, ''])];
  }
  const body = title ? texts.slice(texts.at(1) === '' ? 2 : 1) : texts;
  const spaced = bodyEnd > bodyStart && lines[bodyEnd - 1].text === '';
  return [
    ...subjectSplices(letter, texts.at(0) ?? ''),
    replacement(letter, bodyStart, bodyEnd, spaced ? [...body, ''] : body),
  ];
}

function splicesFor(letter: Letter | undefined, { message, fixes }: PatchEdit): Splice[] {
  if (!letter) throw new InputError('it has changed since it was read');
  const { place, lines, diff } = letter;
  if (!('offset' in place)) {
    throw new InputError('it is an encoded mail; apply it with git am, and fix the commit');
  }
  const splices = message === undefined ? [] : messageSplices(letter, message);
  for (const [path, fileFixes] of fixes ?? []) {
    const file = diff.files.findLast(({ change }) => change.path === path);
    if (!file) throw new InputError(`it does not change ${path}`);
    if (file.change.incomplete) throw new InputError(`its diff of ${path} is damaged`);
    splices.push(...fixHunks(lines, file, fileFixes));
  }
  return splices.map(({ start, end, lines: fresh }) => {
    return { start: start + place.offset, end: end + place.offset, lines: fresh };
  });
}

function spliced(lines: readonly TextLine[], splices: readonly Splice[]): TextLine[] {
  const pieces: (readonly TextLine[])[] = [];
  let next = 0;
  for (const splice of splices.toSorted((left, right) => left.start - right.start)) {
    pieces.push(lines.slice(next, splice.start), splice.lines);
    next = splice.end;
  }
  return [...pieces, lines.slice(next)].flat();
}

/** A message reads back as it was given unless one of its lines looks like the end of a message. */
function checkReadsBack(letters: readonly Letter[], edits: readonly PatchEdit[]): void {
  const words = (text = ''): string => text.replace(/\s+/g, ' ').trim();
  for (const { position, message } of edits) {
    if (message !== undefined && words(letters.at(position)?.message) !== words(message)) {
      throw new InputError('a line of the new message would be taken for part of the diff');
    }
  }
}

/** A patch file's bytes with the edits made. Encoding, line ends and all other lines stay. */
export async function rewritePatch(
  bytes: Uint8Array,
  edits: readonly PatchEdit[],
  name: string,
): Promise<Uint8Array> {
  try {
    const file = decodeForEditing(bytes);
    const letters = (await readLetters(file.lines, name)).filter(isPatch);
    const splices = edits.flatMap((edit) => splicesFor(letters.at(edit.position), edit));
    const lines = spliced(file.lines, splices);
    checkReadsBack((await readLetters(lines, name)).filter(isPatch), edits);
    return encodeFile({ ...file, lines });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`cannot rewrite ${name}: ${error.message}`);
  }
}

/** Makes all of the edits atomically, or none: an `InputError` then says why. */
export async function rewritePatchFile(path: string, edits: readonly PatchEdit[]): Promise<void> {
  const bytes = await readFile(path);
  const rewritten = await rewritePatch(bytes, edits, path);
  if (!bytes.equals(rewritten)) await writeAtomically(path, rewritten);
}
