import type { CheckResult, Finding } from '../finding.js';
import { groupBy } from '../groups.js';
import type { Patch } from '../patch/patch.js';
import { classify } from '../profiles/classify.js';
import type { Project } from '../project.js';
import type { Line } from '../source/lines.js';
import { fixOf } from './edits.js';
import { assignments, enabledRules, problemsByLine } from './engine.js';
import type { PatchedFile } from './patched-file.js';
import type { FileRule, PatchContext, PatchProblem, PatchRule, Problem, Rule } from './rule.js';
import { conventionRules } from './rules/index.js';
import { isSilenced } from './silence.js';

/** Each finding carries its line, so without a limit a huge line would take quadratic space. */
const findingsPerRuleAndLine = 5;

/** The GNU Coding Standards offer their formatting as advice. It is GCC that requires it. */
function isRecommendation({ profile }: PatchedFile, { id }: FileRule): boolean {
  return profile === 'gnu' && id.startsWith('style/');
}

/** Problems of one line that say the same are one finding, whose fix repairs them all. */
function lineFindings(
  file: PatchedFile,
  rule: FileRule,
  line: Line,
  problems: readonly Problem[],
): Finding[] {
  const inOrder = problems.toSorted((left, right) => left.at - right.at);
  const messages = [...new Set(inOrder.map(({ message }) => message))];
  return messages.slice(0, findingsPerRuleAndLine).map((message) => {
    const alike = inOrder.filter((problem) => problem.message === message);
    const [{ at, severity = rule.severity }] = alike;
    const fix = fixOf(file, alike);
    return {
      rule: rule.id,
      severity: isRecommendation(file, rule) && severity === 'error' ? 'warning' : severity,
      message,
      file: file.path,
      line: line.number + file.passage.firstLine - 1,
      column: [...line.text.slice(0, at - line.start)].length + 1,
      excerpt: line.text,
      ...(fix && { fix }),
    };
  });
}

async function fileFindings(file: PatchedFile, rules: readonly FileRule[]): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const rule of rules) {
    for (const [line, problems] of await problemsByLine(file, rule)) {
      findings.push(...lineFindings(file, rule, file.line(line), problems));
    }
  }
  return findings.sort((left, right) => left.line - right.line || left.column - right.column);
}

/** As far as the hunks show it. */
function lineAbove({ files }: Patch, { file, line }: PatchProblem): string | undefined {
  const hunks = files.find(({ path }) => path === file)?.hunks ?? [];
  const hunk = hunks.findLast(({ newStart }) => newStart < line);
  return hunk?.lines.find(({ kind, newLine }) => kind !== 'removed' && newLine === line - 1)?.text;
}

async function patchFindings(rule: PatchRule, context: PatchContext): Promise<Finding[]> {
  return [...(await rule.checkPatch(context))]
    .filter(
      (problem) => !isSilenced(rule.id, problem.excerpt ?? '', lineAbove(context.patch, problem)),
    )
    .map((problem) => ({ rule: rule.id, ...problem, severity: problem.severity ?? rule.severity }));
}

/** Damage has a finding of its own; this is for files of which nothing could be read. */
function unreadFiles({ files, damage }: Patch): string[] {
  const unread = files.filter(({ incomplete }) => incomplete !== undefined && damage.length === 0);
  return [...groupBy(unread, ({ incomplete = '' }) => incomplete)].map(([reason, group]) => {
    const subject = group.length === 1 ? `${group[0].path} is` : `${group.length} files are`;
    return `${subject} not checked: ${reason}`;
  });
}

export interface ConventionOptions {
  readonly rules?: readonly Rule[];
  /** The patches that are submitted together with it, itself included. */
  readonly series?: readonly Patch[];
}

/** What the patch adds or breaks, by the rules that the project's profile and settings enable. */
export async function checkConventions(
  patch: Patch,
  project: Project,
  { rules = conventionRules, series = [patch] }: ConventionOptions = {},
): Promise<CheckResult> {
  const enabled = enabledRules(rules, project);
  const notices = new Set(unreadFiles(patch));
  const position = series.indexOf(patch);
  const context: PatchContext = {
    patch,
    earlier: series.slice(0, position),
    later: series.slice(position + 1),
    project,
    kindOf: (path) => classify(path, project.profile),
    notice: (text) => notices.add(text),
  };
  const groups: Finding[][] = [];
  for (const rule of enabled) {
    if ('checkPatch' in rule) groups.push(await patchFindings(rule, context));
  }
  for await (const assignment of assignments(patch, project, enabled)) {
    groups.push(await fileFindings(assignment.file, assignment.rules));
  }
  return { findings: groups.flat(), notices: [...notices] };
}
