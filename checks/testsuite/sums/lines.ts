import type { Sides } from '../../sides.js';
import { decodeText } from '../../text/decode.js';
import { type Outcome, outcomes, type TestResult, type Totals } from './result.js';

const resultLine = new RegExp(`^(${outcomes.join('|')}): (.*)`, 's');

const lineFeed = 0x0a;
const space = 0x20;
const newline = Buffer.of(lineFeed);

export function formatResult({ outcome, name }: TestResult): string {
  return `${outcome}: ${name.replaceAll('\n', '\\n')}\n`;
}

function* parseResults(bytes: Buffer): Generator<TestResult> {
  for (const line of decodeText(bytes).split('\n')) {
    const match = resultLine.exec(line);
    if (match) yield { outcome: match[1] as Outcome, name: match[2].trim() };
  }
}

export function addTotals(totals: Totals, more: Totals): Totals {
  for (const outcome of outcomes) {
    if (more[outcome]) totals[outcome] = (totals[outcome] ?? 0) + more[outcome];
  }
  return totals;
}

/**
 * Results as the bytes of their lines. Nearly all of a large sum is the same on both sides, and
 * bytes show that far sooner than half a million objects would.
 */
export class ResultLines implements Iterable<TestResult> {
  /** Other lines may stand between the results. */
  constructor(
    readonly bytes: Buffer,
    readonly totals: Totals,
  ) {}

  static of(results: Iterable<TestResult>): ResultLines {
    if (results instanceof ResultLines) return results;
    const list = [...results];
    const totals: Totals = {};
    for (const { outcome } of list) totals[outcome] = (totals[outcome] ?? 0) + 1;
    return new ResultLines(Buffer.from(list.map(formatResult).join('')), totals);
  }

  static join(parts: readonly ResultLines[]): ResultLines {
    const bytes = Buffer.concat(parts.flatMap((part) => [part.bytes, newline]));
    return new ResultLines(bytes, parts.map((part) => part.totals).reduce(addTotals, {}));
  }

  [Symbol.iterator](): Iterator<TestResult> {
    return parseResults(this.bytes);
  }
}

/** The offset of the first space or control character, which may be the end of the line. */
function wordEnd(bytes: Buffer, start: number): number {
  let offset = start;
  while (offset < bytes.length && bytes[offset] > space) offset++;
  return offset;
}

function isSameWord(bytes: Buffer, first: number, second: number): boolean {
  for (let index = 0; ; index++) {
    const byte = bytes[first + index];
    if (!(byte > space)) return !(bytes[second + index] > space);
    if (byte !== bytes[second + index]) return false;
  }
}

/** Cuts the lines into runs that share the word after the outcome, which is the test's file. */
function piecesByFile({ bytes }: ResultLines): Map<string, Buffer[]> {
  const pieces: { file: string; start: number }[] = [];
  for (let start = 0, previous = -1; start < bytes.length;) {
    const word = wordEnd(bytes, start) + 1;
    if (previous < 0 || !isSameWord(bytes, previous, word)) {
      pieces.push({ file: bytes.toString('latin1', word, wordEnd(bytes, word)), start });
    }
    previous = word;
    start = bytes.indexOf(lineFeed, start) + 1 || bytes.length;
  }
  const files = new Map<string, Buffer[]>(pieces.map(({ file }) => [file, []]));
  pieces.forEach(({ file, start }, index) => {
    files.get(file)?.push(bytes.subarray(start, pieces.at(index + 1)?.start));
  });
  return files;
}

function resultsOf(pieces: readonly Buffer[]): TestResult[] {
  return pieces.flatMap((piece) => [...parseResults(piece)]);
}

function haveSameResults(before: readonly Buffer[], after: readonly Buffer[]): boolean {
  const sorted = (pieces: readonly Buffer[]): string =>
    resultsOf(pieces).map(formatResult).sort().join('');
  return (
    (before.length === after.length && before.every((one, index) => one.equals(after[index]))) ||
    sorted(before) === sorted(after)
  );
}

/** The results of those test files in which any line differs. Order does not count. */
export function changedFiles(lines: Sides<ResultLines>): Sides<TestResult[]> {
  if (lines.before.bytes.equals(lines.after.bytes)) return { before: [], after: [] };
  const before = piecesByFile(lines.before);
  const after = piecesByFile(lines.after);
  for (const [file, pieces] of before) {
    if (!haveSameResults(pieces, after.get(file) ?? [])) continue;
    before.delete(file);
    after.delete(file);
  }
  return {
    before: [...before.values()].flatMap(resultsOf),
    after: [...after.values()].flatMap(resultsOf),
  };
}
