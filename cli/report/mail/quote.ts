import type { Finding } from '../../../checks/finding.js';
import { groupBy } from '../../../checks/groups.js';
import type { FileChange, Hunk, Patch } from '../../../checks/patch/patch.js';
import { splitLines } from '../../../checks/text/decode.js';
import { printableLine } from '../../terminal.js';
import { backtraceLines } from '../backtraces.js';
import { diffLineOf, placeOf } from '../diagnostic.js';
import { counted } from '../words.js';
import { wrap } from './plain.js';

export const mailWidth = 72;

/** A longer patch is trimmed to what the findings speak of, as a reviewer would trim it. */
const linesQuotedWhole = 150;
const linesAbove = 6;

interface Quoted {
  readonly text: string;
  /** Where a finding about this line says that it is. */
  readonly place?: string;
  /** The lines that say which file and hunk this one is in. */
  readonly headings?: readonly Quoted[];
}

function placeKey(file: string | null, line: number): string {
  return `${line} ${file ?? ''}`;
}

function quoteHunk(hunk: Hunk, path: string, fileHeadings: readonly Quoted[]): Quoted[] {
  const size = (other: string): number => hunk.lines.filter(({ kind }) => kind !== other).length;
  const ranges = `-${hunk.oldStart},${size('added')} +${hunk.newStart},${size('removed')}`;
  const heading = { text: `@@ ${ranges} @@ ${hunk.heading}`.trimEnd() };
  const headings = [...fileHeadings, heading];
  const lines = hunk.lines.map((line) => ({
    text: diffLineOf(line),
    place: line.kind === 'removed' ? undefined : placeKey(path, line.newLine),
    headings,
  }));
  return [heading, ...lines];
}

function quoteFile({ status, path, oldPath, hunks }: FileChange): Quoted[] {
  const headings = [
    { text: `--- ${status === 'added' ? '/dev/null' : `a/${oldPath}`}` },
    { text: `+++ ${status === 'deleted' ? '/dev/null' : `b/${path}`}` },
  ];
  return [...headings, ...hunks.flatMap((hunk) => quoteHunk(hunk, path, headings))];
}

function remark(finding: Finding, place = ''): string[] {
  const { severity, message, rule, fix } = finding;
  const said = [`${place}${severity}: ${message} [${rule}]`, ...backtraceLines(finding)];
  const words = said.flatMap((line) => wrap(printableLine(line), mailWidth));
  const lines = fix?.lines.map((line) => `\t${printableLine(line)}`) ?? [];
  return lines.length > 0 ? [...words, 'With the fix:', ...lines] : words;
}

/** The message, then the lines with a finding, those just above them, and their headings. */
function worthQuoting(lines: readonly Quoted[], hasRemark: (line: Quoted) => boolean): Set<Quoted> {
  const noted = lines.flatMap((line, index) =>
    hasRemark(line) ? lines.slice(Math.max(0, index - linesAbove), index + 1) : [],
  );
  return new Set(noted.flatMap((line) => [...(line.headings ?? []), line]));
}

/** The patch as a reply quotes it, each finding under its line. The others come last. */
export function quoteWithFindings(
  patch: Patch | undefined,
  findings: readonly Finding[],
  whole: boolean,
): string[] {
  const waiting = groupBy(findings, ({ file, line }) => placeKey(file, line));
  const message = splitLines(patch?.message ?? '').map((text, index) => ({
    text,
    place: placeKey(null, index + 1),
  }));
  const lines: Quoted[] = [...message, ...(patch?.files.flatMap(quoteFile) ?? [])];
  const kept = new Set(
    whole || lines.length <= linesQuotedWhole
      ? lines
      : [...message, ...worthQuoting(lines, ({ place = '' }) => waiting.has(place))],
  );
  const body: string[] = [];
  let skipped = 0;
  for (const line of [...lines, undefined]) {
    if (line && !kept.has(line)) {
      skipped++;
      continue;
    }
    if (skipped > 0) body.push(`[... ${counted(skipped, 'line')}]`);
    skipped = 0;
    if (line) body.push(line.text === '' ? '>' : `> ${printableLine(line.text)}`);
    const remarks = waiting.get(line?.place ?? '')?.flatMap((finding) => remark(finding));
    if (remarks) body.push('', ...remarks, '');
    waiting.delete(line?.place ?? '');
  }
  const others = [...waiting.values()].flat();
  return [
    ...body,
    ...others.flatMap((finding) => ['', ...remark(finding, `${placeOf(finding)}: `)]),
  ];
}
