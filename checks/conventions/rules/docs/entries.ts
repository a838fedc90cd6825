import { sideOf } from '../../../patch/hunks.js';
import type { FileChange, Hunk, HunkLine } from '../../../patch/patch.js';
import { remember } from '../../../remember.js';
import { gccConventions, type RuleInfo } from '../../../rule.js';
import type { PatchContext, PatchProblem } from '../../rule.js';
import { changesPath, problemIn, readPatched } from '../../changes.js';

/** What the rules about documentation have in common. */
export const docsScope = {
  severity: 'warning',
  source: gccConventions('Documentation'),
  profiles: ['gcc'],
} as const satisfies Partial<RuleInfo>;

/** A kind of feature that the sources define and a manual must describe. */
export interface Feature {
  /** The paths of the files that define them. */
  readonly definedIn: RegExp;
  /** The name that a line defines, if users may use it. `lines` are one side of the hunk. */
  nameAt(lines: readonly HunkLine[], index: number, hunk: Hunk): string | undefined;
  /** Where to look for a file's features; the first is where they belong. */
  manuals(path: string): readonly string[];
  isDescribed(name: string, manual: string, path: string): boolean;
  /** Such as `the attribute 'cold'`. */
  title(name: string): string;
}

interface Definition {
  readonly name: string;
  readonly change: FileChange;
  readonly line: HunkLine;
}

function definitions(feature: Feature, change: FileChange, side: 'before' | 'after'): Definition[] {
  return change.hunks.flatMap((hunk) =>
    sideOf(hunk, side).flatMap((line, index, lines) => {
      const name = line.kind === 'context' ? undefined : feature.nameAt(lines, index, hunk);
      return name === undefined ? [] : [{ name, change, line }];
    }),
  );
}

/** Those that the patch adds, and does not merely move or change. */
function newDefinitions(feature: Feature, { patch, kindOf }: PatchContext): Definition[] {
  const changes = patch.files.filter(
    ({ path }) => feature.definedIn.test(path) && kindOf(path).place !== 'imported',
  );
  const known = new Set(
    changes.flatMap((change) => definitions(feature, change, 'before')).map(({ name }) => name),
  );
  return changes
    .flatMap((change) => definitions(feature, change, 'after'))
    .filter(({ name }) => !known.has(name) && known.add(name));
}

/** Whether the text has the name whole, and not just as a part of a longer one. */
export function mentions(text: string, name: string): boolean {
  for (let at = text.indexOf(name); at >= 0; at = text.indexOf(name, at + 1)) {
    if (!/[-\w]/.test(text.charAt(at - 1) + text.charAt(at + name.length))) return true;
  }
  return false;
}

/** A manual as the patch leaves it, and as each other patch of the series does that edits it. */
function versionsOf(manual: string, context: PatchContext): Promise<(string | undefined)[]> {
  const editors = [...context.earlier, ...context.later].filter((other) =>
    changesPath(other, manual),
  );
  return Promise.all(
    [context.patch, ...editors].map((patch) => readPatched({ ...context, patch }, manual)),
  );
}

/** Finds the new features that no manual describes. The manuals are read only if there are any. */
export async function undescribed(
  feature: Feature,
  context: PatchContext,
): Promise<PatchProblem[]> {
  const texts = new Map<string, ReturnType<typeof versionsOf>>();
  const isMissing = async ({ name, change }: Definition): Promise<boolean> => {
    for (const manual of feature.manuals(change.path)) {
      for (const text of await remember(texts, manual, () => versionsOf(manual, context))) {
        if (text === undefined || feature.isDescribed(name, text, change.path)) return false;
      }
    }
    return true;
  };
  const problems: PatchProblem[] = [];
  for (const definition of newDefinitions(feature, context)) {
    if (!(await isMissing(definition))) continue;
    const { name, change, line } = definition;
    const message = `${feature.title(name)} is not documented in ${feature.manuals(change.path)[0]}`;
    problems.push(problemIn(change, message, line));
  }
  return problems;
}
