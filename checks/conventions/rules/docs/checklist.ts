import type { FileChange } from '../../../patch/patch.js';
import type { PatchContext, PatchProblem } from '../../rule.js';
import { problemIn, readPatched } from '../../changes.js';

export interface Checklist {
  /** Files that must exist; for each, the paths that would do. */
  readonly files: readonly (readonly string[])[];
  /** Files that must mention the newcomer. */
  readonly mentionedIn: readonly string[];
  readonly names: readonly string[];
}

/** A newcomer is too large for one patch, so all that its series changes counts. */
function changesInSeries({ earlier, patch, later }: PatchContext): FileChange[] {
  return [...earlier, patch, ...later].flatMap(({ files }) => files);
}

async function exists(context: PatchContext, paths: readonly string[]): Promise<boolean> {
  const written = changesInSeries(context).filter(({ status }) => status !== 'deleted');
  if (written.some(({ path }) => paths.includes(path))) return true;
  const trees = await context.patch.trees();
  return (
    trees.available &&
    (await Promise.all(paths.map((path) => trees.after.has(path)))).includes(true)
  );
}

/** A manual may spell the name its own way, so any change to the file is taken as its entry. */
async function isMentioned(
  context: PatchContext,
  path: string,
  names: readonly string[],
): Promise<boolean> {
  if (changesInSeries(context).some((change) => change.path === path)) return true;
  const words = (await readPatched(context, path))?.toLowerCase().split(/[^\w+]+/);
  return words === undefined || names.some((name) => words.includes(name.toLowerCase()));
}

/** One finding, on the file that starts the newcomer, that lists all that it lacks. */
export async function unmet(
  context: PatchContext,
  change: FileChange,
  title: string,
  { files, mentionedIn, names }: Checklist,
): Promise<PatchProblem[]> {
  const missing: string[] = [];
  for (const paths of files) {
    if (!(await exists(context, paths))) missing.push(paths[0]);
  }
  for (const path of mentionedIn) {
    if (!(await isMentioned(context, path, names))) missing.push(`an entry in ${path}`);
  }
  return missing.length > 0
    ? [problemIn(change, `the new ${title} lacks ${missing.join(', ')}`)]
    : [];
}

/** For examples: a patch that meets a checklist. */
export function meeting({ files, mentionedIn, names }: Checklist): Record<string, string> {
  return Object.fromEntries(
    [...files.map(([path]) => path), ...mentionedIn].map((path) => [path, `${names[0]}\n`]),
  );
}
