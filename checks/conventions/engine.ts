import type { FileChange, Patch } from '../patch/patch.js';
import { classify, placeByContent } from '../profiles/classify.js';
import type { Project } from '../project.js';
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

function addsText({ hunks, newMode = '' }: FileChange): boolean {
  if (symbolicLinkOrSubmodule.test(newMode)) return false;
  return hunks.some(({ lines }) => lines.some(({ kind }) => kind === 'added'));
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
    if (!addsText(change) || isIgnored(change.path)) continue;
    const { language, place: placeByPath } = classify(change.path, profile);
    const ofLanguage = fileRules.filter(({ languages }) => languages.includes(language));
    if (!ofLanguage.some(({ places }) => places.includes(placeByPath))) continue;
    const passages = await passagesOf(patch, change);
    const place = placeByContent(passages[0].firstLine === 1 ? passages[0].text : '', placeByPath);
    const rules = ofLanguage.filter(({ places }) => places.includes(place));
    for (const passage of passages) {
      yield { file: new PatchedFile(change, { language, place }, profile, passage), rules };
    }
  }
}

/** What a rule finds that the patch is to blame for and no comment silences, by line number. */
export async function problemsByLine(
  file: PatchedFile,
  rule: FileRule,
): Promise<Map<number, Problem[]>> {
  const byLine = new Map<number, Problem[]>();
  for (const problem of await rule.check(file)) {
    const line = file.lineNumberAt(problem.at);
    if (!(problem.blame ? file.touches(problem.blame) : file.isAdded(line))) continue;
    const others = byLine.get(line);
    if (others) others.push(problem);
    else byLine.set(line, [problem]);
  }
  for (const line of byLine.keys()) {
    if (isSilenced(rule.id, file.line(line).text, file.line(line - 1).text)) byLine.delete(line);
  }
  return byLine;
}
