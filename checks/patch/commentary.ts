// Text in a `git format-patch` file that is for its readers alone: `git am` takes none of it.
import { InputError } from '../errors.js';
import { decodeForEditing, encodeFile, type TextLine } from '../text/decode.js';
import { type Letter, readLetters } from './mail/letter.js';
import { isCoverLetter, isPatch } from './patch-file.js';

/** A box of commentary for one mail of a file. */
export interface Commentary {
  /** A patch's `origin.position`, or the cover letter. */
  readonly position: number | 'cover';
  /** Without them, the box that is there is only taken out. */
  readonly lines?: readonly string[];
}

const boxTop = ',----[ gnit review ]';
const boxBottom = '`----';
// `patch` finds a diff behind any indentation, but not behind this.
const boxSide = '|';

/** The columns that the box leaves of a mail's 72. */
export const commentaryWidth = 70;

/** Where `git am` ends the message. */
const patchBreak = /^(?:---\s*$|--- \S|diff -|Index: )/;

function boxed(lines: readonly string[]): string[] {
  return [boxTop, ...lines.map((line) => `${boxSide} ${line}`.trimEnd()), boxBottom, ''];
}

function indexFrom(lines: readonly TextLine[], start: number, pattern: RegExp): number {
  const index = lines.findIndex(({ text }, place) => place >= start && pattern.test(text));
  return index < 0 ? lines.length : index;
}

/** Takes out the box that stands from `start` on. One that somebody has edited into prose stays. */
function removeBox(lines: TextLine[], start: number): void {
  const top = lines.findIndex(({ text }, place) => place >= start && text === boxTop);
  const bottom = indexFrom(lines, top + 1, /^(?!\|)/);
  if (top < 0 || lines.at(bottom)?.text !== boxBottom) return;
  lines.splice(top, bottom - top + (lines.at(bottom + 1)?.text === '' ? 2 : 1));
}

function withCommentary(letter: Letter, texts: readonly string[] | undefined): TextLine[] {
  const lines = [...letter.lines];
  const isCover = isCoverLetter(letter);
  // A box above the break is part of the commit message, and stays.
  const start = isCover ? letter.bodyStart : indexFrom(lines, letter.bodyStart, patchBreak);
  removeBox(lines, start);
  if (!texts) return lines;
  const insert = (place: number, fresh: readonly string[]): TextLine[] =>
    lines.toSpliced(place, 0, ...fresh.map((text) => ({ text, end: lines[0].end })));
  if (isCover) {
    const place = indexFrom(lines, start, /^(?:base-commit: |-- $)/);
    const last = lines[place - 1];
    lines[place - 1] = { ...last, end: last.end || lines[0].end };
    return insert(place, [...(last.text === '' ? [] : ['']), ...boxed(texts)]);
  }
  if (start === lines.length) throw new InputError('it is an empty commit');
  const hasDashes = lines[start].text.trimEnd() === '---';
  return hasDashes ? insert(start + 1, boxed(texts)) : insert(start, ['---', ...boxed(texts)]);
}

function placeOf(letter: Letter | undefined): { letter: Letter; offset: number } {
  if (!letter) throw new InputError('it has changed since it was read');
  if (!('offset' in letter.place))
    throw new InputError('it is an encoded mail; make it with git format-patch --no-attach');
  if (letter.form !== 'mail') throw new InputError('it is no mail; make it with git format-patch');
  return { letter, offset: letter.place.offset };
}

/** A patch file's bytes with each box put in place of the one before. All other lines stay. */
export async function addCommentary(
  bytes: Uint8Array,
  boxes: readonly Commentary[],
  name: string,
): Promise<Uint8Array> {
  try {
    const file = decodeForEditing(bytes);
    const letters = await readLetters(file.lines, name);
    const edits = boxes.map(({ position, lines }) => ({
      ...placeOf(
        position === 'cover' ? letters.find(isCoverLetter) : letters.filter(isPatch)[position],
      ),
      texts: lines,
    }));
    let { lines } = file;
    for (const { letter, offset, texts } of edits.sort(
      (left, right) => right.offset - left.offset,
    )) {
      const rest = lines.slice(offset + letter.lines.length);
      lines = [...lines.slice(0, offset), ...withCommentary(letter, texts), ...rest];
    }
    return encodeFile({ ...file, lines });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`cannot attach to ${name}: ${error.message}`);
  }
}
