import type { Fix } from '../finding.js';
import type { Patch } from '../patch/patch.js';
import type { Project } from '../project.js';
import { compatibleEdits, edited, wholeLines } from './edits.js';
import { type Assignment, assignments, enabledRules, problemsByLine } from './engine.js';
import { PatchedFile } from './patched-file.js';
import type { Edit, Problem, Rule } from './rule.js';
import { conventionRules } from './rules/index.js';

/** One repair may overlap or uncover another. Real patches settle in three or four passes. */
const passLimit = 20;

/** Consecutive added lines of the original, and what has become of them. */
interface Run {
  readonly line: number;
  readonly count: number;
  /** The text from the run before to this one, which no fix may change. */
  readonly context: string;
  readonly text: string;
}

function runsOf(file: PatchedFile): Run[] {
  const { added } = file.passage;
  const firsts = added.filter((line, index) => added[index - 1] !== line - 1);
  const lasts = added.filter((line, index) => added[index + 1] !== line + 1);
  const textOf = (first: number, last: number): string =>
    file.text.slice(file.line(first).start, file.line(last + 1).start);
  return firsts.map((line, index) => ({
    line,
    count: lasts[index] - line + 1,
    context: textOf((lasts[index - 1] ?? 0) + 1, line - 1),
    text: textOf(line, lasts[index]),
  }));
}

function withEdits(runs: readonly Run[], text: string, edits: readonly Edit[]): Run[] {
  let end = 0;
  let next = 0;
  return runs.map((run) => {
    const start = end + run.context.length;
    const first = next;
    end = start + run.text.length;
    while (next < edits.length && edits[next].start < end) next++;
    return { ...run, text: edited(text, { start, end }, edits.slice(first, next)) };
  });
}

/** The original with its runs replaced. */
function assemble(original: PatchedFile, runs: readonly Run[]): PatchedFile {
  const added: number[] = [];
  let growth = 0;
  for (const { line, count, text } of runs) {
    const { length } = wholeLines(text);
    for (let index = 0; index < length; index++) added.push(line + growth + index);
    growth += length - count;
  }
  const { change, profile, passage } = original;
  const rest = original.text.slice(original.line((passage.added.at(-1) ?? 0) + 1).start);
  const text = runs.map((run) => run.context + run.text).join('') + rest;
  return new PatchedFile(change, original, profile, { ...passage, text, added });
}

/** Leaves out the lines of a run that are as they were, as far as that is plain. */
function runFixes(original: PatchedFile, { line, count, text }: Run): Fix[] {
  const before = Array.from({ length: count }, (_, index) => original.line(line + index).text);
  const after = wholeLines(text);
  const first = line + original.passage.firstLine - 1;
  if (after.length === count) {
    return after.flatMap((changed, index) =>
      changed === before[index] ? [] : [{ line: first + index, count: 1, lines: [changed] }],
    );
  }
  // At least one old line is replaced, so that the fix is tied to a line of the patch.
  const most = Math.min(count - 1, after.length);
  let [head, tail] = [0, 0];
  while (head < most && before[head] === after[head]) head++;
  while (head + tail < most && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const lines = after.slice(head, after.length - tail);
  return [{ line: first + head, count: count - head - tail, lines }];
}

async function fileFixes({ file: original, rules }: Assignment): Promise<Fix[]> {
  let runs = runsOf(original);
  let file = original;
  for (let pass = 0; pass < passLimit; pass++) {
    const problems: Problem[][][] = [];
    for (const rule of rules) problems.push([...(await problemsByLine(file, rule)).values()]);
    const edits = compatibleEdits(file, problems.flat(2));
    if (edits.length === 0) break;
    runs = withEdits(runs, file.text, edits);
    file = assemble(original, runs);
  }
  return runs.flatMap((run) => runFixes(original, run));
}

/**
 * The safe fixes by path, after the rules have been repeated in memory until none has more to
 * repair. A file's fixes are in order, do not overlap, are numbered as in the patched file, and
 * replace only lines that the patch added.
 */
export async function fixConventions(
  patch: Patch,
  project: Project,
  rules: readonly Rule[] = conventionRules,
): Promise<Map<string, Fix[]>> {
  const fixing = enabledRules(rules, project).filter(({ fixes }) => fixes);
  const byPath = new Map<string, Fix[]>();
  for await (const assignment of assignments(patch, project, fixing)) {
    const { path } = assignment.file;
    const fixes = await fileFixes(assignment);
    if (fixes.length > 0) byPath.set(path, (byPath.get(path) ?? []).concat(fixes));
  }
  return byPath;
}
