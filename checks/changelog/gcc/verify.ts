import { type Finding, isError } from '../../finding.js';
import type { Person } from '../../patch/patch.js';
import type { Context } from '../context.js';
import type { Line } from '../entries.js';
import { isImported } from '../locations.js';
import { insertingBefore, listed, replacing, report } from '../report.js';
import { checkBugLines, checkSubjectBugs, checkSubjectComponents } from './bugs.js';
import { changesAlone, type Coverage, coverageOf } from './coverage.js';
import { checkFiles } from './files.js';
import { checkLayout } from './layout.js';
import { type Message, parseMessage } from './parse.js';
import { mendSpacing } from './spacing.js';

/** A message with its white space mended, read against its patch. */
export interface Reading {
  readonly message: Message;
  readonly coverage: Coverage;
  readonly context: Context;
}

export interface Verification {
  /** There is an error among them exactly if GCC's server rejects the commit. */
  readonly findings: readonly Finding[];
  /** Absent where the server reads no entries. */
  readonly reading?: Reading;
}

export function checkSecondLine(texts: readonly string[]): Finding[] {
  const line = { number: 2, text: texts.at(1) ?? '' };
  if (line.text === '') return [];
  const fix = line.text.trim() === '' ? replacing(line, '') : insertingBefore(2, '');
  return [report('second-line', line, 'leave the line after the subject empty', fix)];
}

function checkAddress(subject: Line, author: Person | undefined): Finding[] {
  if (!author || /^\p{ASCII}*$/u.test(author.email)) return [];
  const cure = 'set user.email, then run git commit --amend --reset-author';
  return [report('author-address', subject, `'${author.email}' is not ASCII: ${cure}`)];
}

function checkPresence(subject: Line, { changes }: Context): Finding[] {
  if ([...changes.values()].every((change) => isImported(change.path) || changesAlone(change)))
    return [];
  const message = "the message has no ChangeLog entries: 'gnit mklog' writes a template";
  return [report('missing', subject, message)];
}

function read(texts: readonly string[], context: Context, rejected: boolean): Verification {
  const mended = mendSpacing(texts, context, rejected);
  const message = parseMessage(mended.texts, context);
  const coverage = coverageOf(message, context);
  const subject = { number: 1, text: texts.at(0) ?? '' };
  const findings = [
    ...checkLayout(message, context),
    ...checkBugLines(message, context),
    ...(message.log.length === 0
      ? checkPresence(subject, context)
      : checkFiles(message, coverage, context)),
  ].map((finding) => ({ ...finding, column: columnIn(texts, mended.texts, finding) }));
  return {
    findings: [...mended.findings, ...findings],
    reading: { message, coverage, context },
  };
}

/** Carries a column from a mended line back to the line as it was written. */
function columnIn(
  written: readonly string[],
  mended: readonly string[],
  { line, column }: Finding,
): number {
  const lengthIn = (texts: readonly string[]): number => texts.at(line - 1)?.trimEnd().length ?? 0;
  return column === 1 ? 1 : Math.max(1, column + lengthIn(written) - lengthIn(mended));
}

function verifyEntries(texts: readonly string[], context: Context): Verification {
  const subject = { number: 1, text: texts.at(0) ?? '' };
  const changes = [...context.changes.values()];
  const alone = changes.filter(changesAlone).map(({ path }) => path);
  if (alone.length === changes.length) return { findings: [] };
  const literal = read(texts, context, false);
  const { findings, reading } = literal.findings.some(isError)
    ? read(texts, context, true)
    : literal;
  if (alone.length === 0) return { findings, reading };
  const cure = 'leave that out of this commit (a nightly job copies entries from the message)';
  const mixed = report(
    'separate-commit',
    subject,
    `the patch also edits ${listed(alone)}: ${cure}`,
  );
  return { findings: [mixed, ...findings], reading };
}

/**
 * All that the server asks of a commit, but for its second line. It spares the subject of a
 * reverted commit, which is history.
 */
export function verifyMessage(
  texts: readonly string[],
  author: Person | undefined,
  context: Context,
  { reverted = false } = {},
): Verification {
  const subject = { number: 1, text: reverted ? '' : (texts.at(0) ?? '') };
  const { findings, reading } = verifyEntries(texts, context);
  return {
    findings: [
      ...checkAddress(subject, author),
      ...checkSubjectComponents(subject, context),
      ...(reading ? checkSubjectBugs(subject, reading.message, context) : []),
      ...findings,
    ],
    reading,
  };
}
