// A finding has its place in one commit, and the forge shows the pull request's last.
import type { Finding, Fix } from '../../checks/finding.js';
import { groupBy } from '../../checks/groups.js';
import type { FileChange, HunkLine, Patch } from '../../checks/patch/patch.js';
import type { Repository } from '../../checks/patch/repository.js';
import type { PatchReview, Review } from '../../checks/review/review.js';
import { compatibleFixes } from '../../checks/text/fix.js';
import { backtraceLines } from '../report/backtraces.js';
import { shortId } from '../report/words.js';
import type { Annotation } from './runner.js';
import type { Marks, Suggestion } from './saved.js';

/** Where a line is after a change to its file; undefined if the change replaces or removes it. */
function follow(line: number, change: FileChange | undefined): number | undefined {
  if (!change) return line;
  if (change.status === 'deleted' || change.binary || change.incomplete) return undefined;
  const hunk = change.hunks.findLast(({ oldStart }) => oldStart <= line);
  const old = hunk?.lines.findLast(({ kind, oldLine }) => kind !== 'added' && oldLine <= line);
  if (!old) return line;
  return old.kind === 'removed' ? undefined : old.newLine + (line - old.oldLine);
}

/** The fix on the head's lines, if later commits left all of them alone and together. */
function followFix(fix: Fix, change: FileChange | undefined): Fix | undefined {
  const line = follow(fix.line, change);
  if (line === undefined) return undefined;
  for (let offset = 1; offset < fix.count; offset++) {
    if (follow(fix.line + offset, change) !== line + offset) return undefined;
  }
  return { ...fix, line };
}

/** A finding in a file, at its place in the head. */
type PlacedFinding = Finding & { readonly file: string };

function place(
  finding: Finding,
  later: ReadonlyMap<string, FileChange>,
): PlacedFinding | undefined {
  if (finding.file === null) return undefined;
  const change = later.get(finding.file);
  const line = follow(finding.line, change);
  if (line === undefined) return undefined;
  const fix = finding.fix && followFix(finding.fix, change);
  return { ...finding, file: change?.path ?? finding.file, line, fix };
}

/** What the commits after a patch do, by the paths that the patch knows. */
async function laterChanges(
  { id, findings }: PatchReview,
  head: string,
  repository: Repository,
): Promise<Map<string, FileChange>> {
  if (id === head || findings.every(({ file }) => file === null)) return new Map();
  const { files } = await repository.commit(head, { against: id });
  return new Map(
    files.filter(({ status }) => status !== 'copied').map((one) => [one.oldPath, one]),
  );
}

function annotationOf(finding: Finding, { id }: PatchReview, placed?: PlacedFinding): Annotation {
  const { rule, severity, message, file, line, column } = finding;
  const said = { severity, message, details: finding.backtraces && backtraceLines(finding) };
  if (placed) return { ...said, title: rule, file: placed.file, line: placed.line, column };
  return { ...said, title: `${rule} in ${shortId(id)}, ${file ?? 'message'}:${line}` };
}

/** The lines from `first` to `last`, if one hunk shows them all: a comment must anchor so. */
function shownLines({ hunks }: FileChange, first: number, last: number): HunkLine[] | undefined {
  const lines = hunks
    .findLast(({ newStart }) => newStart <= first)
    ?.lines.filter(
      ({ kind, newLine }) => kind !== 'removed' && newLine >= first && newLine <= last,
    );
  return lines?.length === last - first + 1 ? lines : undefined;
}

function suggestionOf(finding: PlacedFinding, fix: Fix, change: FileChange): Suggestion[] {
  const { rule, message, file } = finding;
  // A suggestion can only replace, so an insertion takes in the line below it.
  const shown = shownLines(change, fix.line, fix.line + Math.max(fix.count, 1) - 1);
  // The forge would write a line back without its CRLF or in another encoding.
  if (!shown || shown.some(({ exact }) => exact)) return [];
  const before = shown.map(({ text }) => text);
  const after = fix.count === 0 ? [...fix.lines, ...before] : fix.lines;
  return [{ rule, message, file, line: fix.line, before, after }];
}

function suggestionsOf(findings: readonly PlacedFinding[], whole: Patch): Suggestion[] {
  const byFile = groupBy(findings, ({ file }) => file);
  return whole.files.flatMap((change) => {
    const ofFile = byFile.get(change.path) ?? [];
    const fixes = new Set(compatibleFixes(ofFile.flatMap(({ fix }) => fix ?? [])));
    return ofFile.flatMap((finding) =>
      finding.fix && fixes.delete(finding.fix) ? suggestionOf(finding, finding.fix, change) : [],
    );
  });
}

/** `whole` is the pull request as the forge shows it: its head against the merge base. */
export async function placeFindings(
  { patches }: Review,
  whole: Patch,
  repository: Repository,
): Promise<Marks> {
  const annotations: Annotation[] = [];
  const inHead: PlacedFinding[] = [];
  for (const patch of patches) {
    const later = await laterChanges(patch, whole.id, repository);
    for (const finding of patch.findings) {
      const placed = place(finding, later);
      annotations.push(annotationOf(finding, patch, placed));
      if (placed) inHead.push(placed);
    }
  }
  return { annotations, suggestions: suggestionsOf(inHead, whole) };
}
