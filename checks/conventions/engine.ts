import type { FileChange, Hunk, Patch } from '../patch/patch.js';
import { classify, placeByContent } from '../profiles/classify.js';
import type { FileKind } from '../profiles/file-kind.js';
import type { Project } from '../project.js';
import { remember } from '../remember.js';
import { ignoredPaths } from '../settings/ignore.js';
import { configuredSeverity } from '../settings/rules.js';
import { passagesOf } from './passages.js';
import { PatchedFile } from './patched-file.js';
import type { FileRule, Problem, Rule } from './rule.js';
import { isSilenced } from './silence.js';

const symbolicLinkOrSubmodule = /^1[26]0000$/;

export function enabledRules(rules: readonly Rule[], { profile, settings }: Project): Rule[] {
  return rules.filter((rule) => {
    const severity = configuredSeverity(settings, rule.id);
    return severity === undefined ? rule.profiles.includes(profile) : severity !== 'off';
  });
}

function addsLines({ lines }: Hunk): boolean {
  return lines.some(({ kind }) => kind === 'added');
}

function leavesChangedText({ status, hunks, newMode = '' }: FileChange): boolean {
  return status !== 'deleted' && hunks.length > 0 && !symbolicLinkOrSubmodule.test(newMode);
}

function rulesFor(rules: readonly FileRule[], kind: FileKind, hunks: readonly Hunk[]): FileRule[] {
  const adds = hunks.some(addsLines);
  return rules.filter(
    ({ languages, places, judgesDeletions }) =>
      languages.includes(kind.language) && places.includes(kind.place) && (adds || judgesDeletions),
  );
}

/** A file, or one hunk of it, with the rules of its language and place. */
export interface Assignment {
  readonly file: PatchedFile;
  readonly rules: readonly FileRule[];
}

/** Pairs each changed file with its rules. A file that no rule is for is not read. */
export async function* assignments(
  patch: Patch,
  { profile, settings }: Project,
  enabled: readonly Rule[],
): AsyncGenerator<Assignment> {
  const fileRules = enabled.filter((rule) => 'check' in rule);
  const isIgnored = await ignoredPaths(settings);
  for (const change of patch.files) {
    if (!leavesChangedText(change) || isIgnored(change.path)) continue;
    const byPath = classify(change.path, profile);
    if (rulesFor(fileRules, byPath, change.hunks).length === 0) continue;
    const passages = await passagesOf(patch, change);
    const top = passages[0].firstLine === 1 ? passages[0].text : '';
    const kind = { ...byPath, place: placeByContent(top, byPath.place) };
    for (const passage of passages) {
      const rules = rulesFor(fileRules, kind, passage.hunks);
      yield { file: new PatchedFile(change, kind, profile, passage), rules };
    }
  }
}

function isToBlame(file: PatchedFile, { blame }: Problem, line: number): boolean {
  return blame === 'deletion' || (blame ? file.touches(blame) : file.isAdded(line));
}

/** What a rule finds that the patch is to blame for and no comment silences, by line number. */
export async function problemsByLine(
  file: PatchedFile,
  rule: FileRule,
): Promise<Map<number, Problem[]>> {
  const byLine = new Map<number, Problem[]>();
  for (const problem of await rule.check(file)) {
    const line = file.lineNumberAt(problem.at);
    if (isToBlame(file, problem, line)) remember(byLine, line, () => []).push(problem);
  }
  for (const line of byLine.keys()) {
    if (isSilenced(rule.id, file.line(line).text, file.line(line - 1).text)) byLine.delete(line);
  }
  return byLine;
}
