import { InputError } from '../errors.js';
import type { Fix } from '../finding.js';
import { decodeForEditing, encodeFile, type TextLine } from './decode.js';

/**
 * The fixes that can be made together, in the order of their lines. Of two that overlap, the
 * earlier one is kept: the other was computed from text that then no longer exists.
 */
export function compatibleFixes(fixes: readonly Fix[]): Fix[] {
  const kept: Fix[] = [];
  for (const fix of fixes.toSorted((left, right) => left.line - right.line)) {
    const last = kept.at(-1);
    if (!last || (fix.line >= last.line + last.count && fix.line > last.line)) kept.push(fix);
  }
  return kept;
}

/** `texts` as lines that stand in for `replaced`, or that join a file with `neighbor` in it. */
export function linesLike(
  texts: readonly string[],
  replaced: readonly TextLine[],
  neighbor: TextLine | undefined,
): TextLine[] {
  const end = replaced.at(0)?.end || neighbor?.end || '\n';
  const latin1 = replaced.some((line) => line.latin1);
  const kept = new Map(replaced.filter((line) => line.end).map((line) => [line.text, line]));
  return texts.map((text) => kept.get(text) ?? { text, end, latin1 });
}

/**
 * Makes the `compatibleFixes` in a file's bytes. Its encoding, byte-order mark, line ends and
 * every other line stay as they are, and so does the lack of a final line end.
 */
export function applyFixes(bytes: Uint8Array, fixes: readonly Fix[]): Uint8Array {
  const file = decodeForEditing(bytes);
  const pieces: (readonly TextLine[])[] = [];
  let next = 0;
  for (const { line, count, lines } of compatibleFixes(fixes)) {
    if (line < 1 || line + count > file.lines.length + 1) {
      throw new InputError(`cannot fix line ${line}: the file has ${file.lines.length} lines`);
    }
    const replaced = file.lines.slice(line - 1, line - 1 + count);
    pieces.push(file.lines.slice(next, line - 1), linesLike(lines, replaced, file.lines.at(0)));
    next = line - 1 + count;
  }
  const lines = [...pieces, file.lines.slice(next)].flat();
  const usualEnd = file.lines.at(0)?.end || '\n';
  const open = file.lines.at(-1)?.end === '';
  const ended = lines.map((line, index): TextLine => {
    return { ...line, end: open && index === lines.length - 1 ? '' : line.end || usualEnd };
  });
  return encodeFile({ ...file, lines: ended });
}
