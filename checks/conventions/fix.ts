import type { Fix } from '../finding.js';
import type { Patch } from '../patch/patch.js';
import type { Project } from '../project.js';
import { compatibleEdits, edited, editedLines, wholeLines } from './edits.js';
import { type Assignment, assignments, enabledRules, problemsByLine } from './engine.js';
import { PatchedFile } from './patched-file.js';
import type { Edit, Problem, Rule } from './rule.js';
import { conventionRules } from './rules/index.js';

/** One repair may overlap or uncover another. Real patches settle in three or four passes. */
const passLimit = 20;

/**
 * An added line of the original, and what has become of it. Lines become one run when an edit moves
 * text between them, so a run's fix is safe to make whether or not the others are made.
 */
interface Run {
  readonly line: number;
  readonly count: number;
  /** The text from the run before to this one, which no fix may change. */
  readonly context: string;
  readonly text: string;
}

function runsOf(file: PatchedFile): Run[] {
  return file.addedLines.map(({ number, start, text }, index, lines) => ({
    line: number,
    count: 1,
    context: file.text.slice(index > 0 ? lines[index - 1].end + 1 : 0, start),
    text: `${text}\n`,
  }));
}

function withEdits(runs: readonly Run[], file: PatchedFile, edits: readonly Edit[]): Run[] {
  const result: Run[] = [];
  let [end, nextEdit] = [0, 0];
  for (let next = 0; next < runs.length;) {
    const { line, context } = runs[next];
    const [start, firstEdit] = [end + context.length, nextEdit];
    let count = 0;
    end = start;
    do {
      count += runs[next].count;
      end += runs[next++].text.length;
      while (edits[nextEdit]?.start < end) nextEdit++;
    } while (
      nextEdit > firstEdit &&
      file.line(editedLines(file, edits[nextEdit - 1])[1]).end >= end
    );
    const text = edited(file.text, { start, end }, edits.slice(firstEdit, nextEdit));
    result.push({ line, count, context, text });
  }
  return result;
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

function fixesOf(original: PatchedFile, runs: readonly Run[]): Fix[] {
  const textBefore = ({ line, count }: Run): string =>
    original.text.slice(original.line(line).start, original.line(line + count).start);
  return runs
    .filter((run) => run.text !== textBefore(run))
    .map(({ line, count, text }) => ({
      line: line + original.passage.firstLine - 1,
      count,
      lines: wholeLines(text),
    }));
}

async function fileFixes({ file: original, rules }: Assignment): Promise<Fix[]> {
  let runs = runsOf(original);
  let file = original;
  for (let pass = 0; pass < passLimit; pass++) {
    const problems: Problem[][][] = [];
    for (const rule of rules) problems.push([...(await problemsByLine(file, rule)).values()]);
    const edits = compatibleEdits(file, problems.flat(2));
    if (edits.length === 0) break;
    runs = withEdits(runs, file, edits);
    file = assemble(original, runs);
  }
  return fixesOf(original, runs);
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
