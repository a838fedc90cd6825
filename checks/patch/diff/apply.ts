import { byteOrderMark, decodeLines, encodeLines, type TextLine } from '../../text/decode.js';
import { sideOf } from '../hunks.js';
import type { Hunk, HunkLine } from '../patch.js';
import { hasBlobId } from '../trees/node.js';

/** A line of a hunk that fits its file only once some damage is undone. */
export interface Mangling {
  readonly line: HunkLine;
  readonly cause: string;
}

export type HunksOutcome =
  | { readonly applies: true; readonly bytes: Uint8Array }
  | { readonly applies: false; readonly hunk: Hunk; readonly mangling?: Mangling };

/** Damage that leaves a hunk well-formed, each with what makes damaged and sound text equal. */
const manglings: readonly (readonly [cause: string, blur: (text: string) => string])[] = [
  [
    "its white space differs from the file's, as when a mailer turns tabs into spaces",
    (text) => text.replace(/\s+/g, ''),
  ],
  [
    'it has HTML entities, as when it is copied from the source of a web page',
    (text) => text.replace(/&(?:amp|lt|gt|quot|nbsp|#\d+);|[&<>"'\s]/g, ''),
  ],
  [
    'it is still quoted-printable; save the whole mail, with its headers',
    (text) => text.replace(/=(?:3D|20|09)?|\s/g, ''),
  ],
];

const opposites = { added: 'removed', removed: 'added', context: 'context' } as const;

export function reverseHunk(hunk: Hunk): Hunk {
  const lines = hunk.lines.map((line) => {
    return { ...line, kind: opposites[line.kind], oldLine: line.newLine, newLine: line.oldLine };
  });
  return { ...hunk, oldStart: hunk.newStart, newStart: hunk.oldStart, lines };
}

/**
 * The index of the hunk's old lines in `texts`: the nearest to `expected`, from `floor` on. There is
 * no fuzz. Context that is short on one side means that the file ends there.
 */
function locate(
  texts: readonly string[],
  hunk: Hunk,
  old: readonly string[],
  expected: number,
  floor: number,
): number | undefined {
  const last = texts.length - old.length;
  const hasContext = hunk.lines.some(({ kind }) => kind === 'context');
  const atStart = hasContext && hunk.oldStart <= 1 && hunk.lines[0].kind !== 'context';
  const atEnd = hasContext && hunk.lines.at(-1)?.kind !== 'context';
  const fits = (at: number): boolean =>
    at >= floor &&
    at <= last &&
    (!atStart || at === 0) &&
    (!atEnd || at === last) &&
    old.every((text, offset) => texts[at + offset] === text);
  if (old.length === 0) return fits(expected) ? expected : undefined;
  const origin = Math.min(expected, last);
  for (let distance = 0; distance <= texts.length; distance++) {
    if (fits(origin + distance)) return origin + distance;
    if (fits(origin - distance)) return origin - distance;
  }
  return undefined;
}

function findMangling(texts: readonly string[], hunk: Hunk): Mangling | undefined {
  const old = sideOf(hunk, 'before');
  for (const [cause, blur] of manglings) {
    const blurred = old.map(({ text }) => blur(text));
    const at = locate(texts.map(blur), hunk, blurred, hunk.oldStart - 1, 0);
    const line = old.find(({ text }, offset) => at !== undefined && texts[at + offset] !== text);
    if (line) return { line, cause };
  }
  return undefined;
}

/** An added line as the patch spells it, or in the manner of the file that it joins. */
function addedLine(line: HunkLine, manner?: Omit<TextLine, 'text'>): TextLine {
  const spelled = { text: line.text, end: '\n' as const, ...line.exact, ...manner };
  if (!line.noNewline) return spelled;
  return {
    ...spelled,
    text: spelled.text + (!manner && spelled.end === '\r\n' ? '\r' : ''),
    end: '',
  };
}

function splice(
  lines: readonly TextLine[],
  hunks: readonly Hunk[],
  positions: readonly number[],
  manner?: Omit<TextLine, 'text'>,
): Buffer {
  const result: TextLine[] = [];
  let next = 0;
  hunks.forEach((hunk, index) => {
    while (next < positions[index]) result.push(lines[next++]);
    for (const line of hunk.lines) {
      if (line.kind === 'added') result.push(addedLine(line, manner));
      else if (line.kind === 'context') result.push(lines[next++]);
      else next++;
    }
  });
  return encodeLines(result.concat(lines.slice(next)));
}

/**
 * Applies hunks to a file's bytes. Lines match by their text, so a patch that was saved with other
 * line ends or in another encoding still applies; `resultId` then tells how to spell the new lines.
 */
export function applyHunks(
  bytes: Uint8Array,
  hunks: readonly Hunk[],
  resultId?: string,
): HunksOutcome {
  const lines = decodeLines(bytes);
  const texts = lines.map(({ text, end }) => (end === '' ? text.replace(/\r$/, '') : text));
  if (texts[0]?.startsWith(byteOrderMark)) texts[0] = texts[0].slice(1);
  const positions: number[] = [];
  let [floor, drift] = [0, 0];
  for (const hunk of hunks) {
    const old = sideOf(hunk, 'before').map(({ text }) => text);
    const stated = old.length === 0 ? hunk.oldStart : hunk.oldStart - 1;
    const at = locate(texts, hunk, old, stated + drift, floor);
    if (at === undefined) return { applies: false, hunk, mangling: findMangling(texts, hunk) };
    positions.push(at);
    [floor, drift] = [at + old.length, at - stated];
  }
  const literal = splice(lines, hunks, positions);
  const isResult = (result: Buffer): boolean =>
    resultId !== undefined && hasBlobId(result, resultId);
  if (lines.length === 0 && resultId === undefined) return { applies: true, bytes: literal };
  if (isResult(literal)) return { applies: true, bytes: literal };
  const end = lines.at(0)?.end === '\r\n' ? '\r\n' : '\n';
  const latin1 = lines.some((line) => line.latin1);
  const adapted = splice(lines, hunks, positions, { end, latin1 });
  return { applies: true, bytes: lines.length > 0 || isResult(adapted) ? adapted : literal };
}
