import { InputError } from '../../errors.js';
import type { Fix } from '../../finding.js';
import { byteOrderMark, type TextLine } from '../../text/decode.js';
import { compatibleFixes, linesLike } from '../../text/fix.js';
import { lineIndexes, type ParsedFile } from './parse.js';

/** Puts `lines` in place of those from index `start` up to `end`. */
export interface Splice {
  readonly start: number;
  readonly end: number;
  readonly lines: readonly TextLine[];
}

/** The splices for a fix, if all the lines that it touches are among `indexes`. */
function fixSplices(
  lines: readonly TextLine[],
  indexes: ReadonlyMap<number, number>,
  fix: Fix,
): Splice[] | undefined {
  const numbers = Array.from({ length: Math.max(1, fix.count) }, (_, step) => fix.line + step);
  const places = numbers.flatMap((number) => indexes.get(number) ?? []);
  if (places.length < numbers.length) return undefined;
  const old = places.slice(0, fix.count).map((index) => lines[index]);
  const mark = old.at(0)?.text.startsWith(`+${byteOrderMark}`) ? byteOrderMark : '';
  const texts = fix.lines.map((text, index) => `+${index === 0 ? mark : ''}${text}`);
  const last = places[places.length - 1];
  // The note on a missing line end belongs to the line before it, and goes with it.
  const orphan = texts.length === 0 && lines.at(last + 1)?.text.startsWith('\\ ') ? 1 : 0;
  return [
    ...places.slice(0, -1).map((start) => ({ start, end: start + 1, lines: [] })),
    {
      start: last,
      end: last + Math.min(1, fix.count) + orphan,
      lines: linesLike(texts, old, lines[last]),
    },
  ];
}

function headerSplice(
  lines: readonly TextLine[],
  index: number,
  shift: number,
  growth: number,
): Splice {
  const text = lines[index].text.replace(/\+(\d+)(?:,(\d+))?/, (_, start: string, count = '1') => {
    const [oldCount, newCount] = [Number(count), Number(count) + growth];
    // An empty range names the line before it.
    const first = Number(start) + shift - (oldCount > 0 && newCount === 0 ? 1 : 0);
    return newCount === 1 ? `+${first}` : `+${first},${newCount}`;
  });
  return { start: index, end: index + 1, lines: [{ ...lines[index], text }] };
}

/** The changes to a diff's lines that make `fixes` in what it adds to one file. */
export function fixHunks(
  lines: readonly TextLine[],
  file: ParsedFile,
  fixes: readonly Fix[],
): Splice[] {
  const { change, hunkStarts } = file;
  const places = lineIndexes(file);
  const pending = new Set(compatibleFixes(fixes));
  const splices: Splice[] = [];
  let shift = 0;
  for (const [position, hunk] of change.hunks.entries()) {
    const added = hunk.lines.filter(({ kind }) => kind === 'added');
    const indexes = new Map(added.map((line) => [line.newLine, places.get(line) ?? 0]));
    let growth = 0;
    for (const fix of pending) {
      const made = fixSplices(lines, indexes, fix);
      if (!made) break;
      splices.push(...made);
      growth += fix.lines.length - fix.count;
      pending.delete(fix);
    }
    if (-growth === hunk.lines.filter(({ kind }) => kind !== 'context').length) {
      throw new InputError(`the fixes would leave nothing of a hunk of ${change.path}`);
    }
    if (shift || growth) splices.push(headerSplice(lines, hunkStarts[position], shift, growth));
    shift += growth;
  }
  const [stray] = pending;
  if (stray) throw new InputError(`it does not add line ${stray.line} of ${change.path}`);
  return splices;
}
