import type { Finding } from '../../finding.js';
import type { Patch } from '../../patch/patch.js';
import type { Project } from '../../project.js';
import { splitLines } from '../../text/decode.js';
import { type Context, contextOf } from '../context.js';
import { checkSecondLine } from '../gcc/verify.js';
import type { Judgement, PlacedEntry } from '../judgement.js';
import { judgeLineEnds } from '../line-ends.js';
import { asWarning, report } from '../report.js';
import { type GnuMention, mentionsIn } from './coverage.js';
import { checkNames, reportUnrecorded, unrecorded } from './files.js';
import { checkAsterisks, checkEntries, checkRecords } from './layout.js';
import { parseGnuEntries } from './parse.js';
import { editedLogs, type Source, sourcesOf } from './sources.js';

interface Reading {
  readonly source: Source;
  readonly entries: readonly PlacedEntry[];
  readonly mentions: readonly GnuMention[];
  readonly covered: readonly string[];
  readonly findings: readonly Finding[];
}

function inSource(finding: Finding, { file, lines }: Source): Finding {
  if (file === null) return finding;
  return { ...finding, file, excerpt: lines.find(({ number }) => number === finding.line)?.text };
}

function read(source: Source, context: Context): Reading {
  const all = parseGnuEntries(source.lines, source.folder, context);
  const current = all.filter(({ lines }) => source.current.has(lines[0].number));
  const byEntry = current.map((entry) => mentionsIn(entry, context));
  const { findings: wrongNames, covered } = checkNames(byEntry.flat(), context);
  const findings = [
    ...(source.file === null ? [] : checkRecords(source)),
    ...checkAsterisks(source, context),
    ...checkEntries(all).filter(({ line }) => source.written.has(line)),
    ...wrongNames,
  ];
  return {
    source,
    entries: current.map((entry, index) => {
      return { ...entry, paths: byEntry[index].flatMap(({ paths }) => paths), source: source.file };
    }),
    mentions: byEntry.flat(),
    covered,
    findings: findings.map((finding) => inSource(finding, source)),
  };
}

/** An entry in the message or in a ChangeLog file will do. */
function checkCompleteness(readings: readonly Reading[], context: Context): Finding[] {
  const covered = new Set(readings.flatMap((reading) => reading.covered));
  const texts = readings.flatMap(({ source: { lines, current } }) =>
    lines.filter(({ number }) => current.has(number)).map(({ text }) => text),
  );
  const paths = unrecorded(covered, texts.join('\n'), context);
  if (paths.length === 0) return [];
  const first = readings.find(({ mentions }) => mentions.length > 0);
  if (first) return [inSource(reportUnrecorded(paths, first.mentions[0]), first.source)];
  if (!readings.some(({ source }) => source.file === null)) return [];
  const message = "the patch has no ChangeLog entries: 'gnit mklog' writes a template";
  return [asWarning(report('missing', { number: 1, text: '' }, message))];
}

async function judgeLiterally(patch: Patch, project: Project): Promise<Judgement> {
  const context = await contextOf(patch, project);
  const readings = sourcesOf(patch).map((source) => read(source, context));
  const unread = editedLogs(patch).filter(({ incomplete }) => incomplete !== undefined);
  const hasEntries = readings.some(({ entries }) => entries.length > 0);
  return {
    findings: [
      ...checkSecondLine(splitLines(patch.message ?? '')).map(asWarning),
      ...readings.flatMap(({ findings }) => findings),
      ...(hasEntries || unread.length === 0 ? checkCompleteness(readings, context) : []),
    ],
    notices: unread.map(({ path, incomplete }) => `${path} is not checked: ${incomplete}`),
    entries: readings.flatMap(({ entries }) => entries),
  };
}

/** No server enforces these rules, so an error is only what is plainly wrong. */
export function judgeAsGnu(patch: Patch, project: Project): Promise<Judgement> {
  return judgeLineEnds(patch, (version) => judgeLiterally(version, project));
}
