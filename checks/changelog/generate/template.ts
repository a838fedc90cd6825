// The entries for a patch, as data.
import type { Patch } from '../../patch/patch.js';
import type { Project } from '../../project.js';
import { type Context, contextOf } from '../context.js';
import { canBeNamed, isChangeLogFile, nameIn } from '../locations.js';
import { type BugOptions, findBugs, type FoundBugs } from './bugs.js';
import { describeFile } from './descriptions.js';
import { itemsByFile, type Referrer, type TemplateItem } from './items.js';
import { type TouchedFile, touchedFile } from './touches.js';

export interface TemplateOptions extends BugOptions {
  /** False lists files only. */
  readonly names?: boolean;
}

export interface TemplateEntry {
  readonly path: string;
  /** The folder of its ChangeLog, which its name starts from. */
  readonly folder: string;
  /** Of the file as a whole; may be empty. */
  readonly description: string;
  readonly items: readonly TemplateItem[];
  readonly file: TouchedFile;
}

export interface Template extends FoundBugs {
  /** GCC's layout serves every project that is not `gnu`. */
  readonly style: 'gcc' | 'gnu';
  readonly context: Context;
  /** Those of one folder are adjacent. */
  readonly entries: readonly TemplateEntry[];
  readonly notices: readonly string[];
}

type Placing = Pick<TemplateEntry, 'path' | 'description' | 'items'>;

function entriesFor(
  file: TouchedFile,
  items: readonly TemplateItem[],
  refer: Referrer,
  folderOf: (path: string) => string,
): Placing[] {
  const { status, path, oldPath } = file.change;
  if (status !== 'renamed') {
    return [{ path, description: describeFile(file), items: status === 'modified' ? items : [] }];
  }
  const [to, from] =
    folderOf(path) === folderOf(oldPath)
      ? ['Move to...', '...here.']
      : [`Move to ${refer(path, oldPath)}.`, `Move from ${refer(oldPath, path)}.`];
  return [
    { path: oldPath, description: to, items: [] },
    { path, description: from, items },
  ];
}

/** Test suites come last; in each folder, deleted and then new files do. */
function inOrder(entries: readonly TemplateEntry[]): TemplateEntry[] {
  const folders = [...new Set(entries.map(({ folder }) => folder))];
  const statuses = ['deleted', 'added'];
  const ranks = ({ folder, file }: TemplateEntry): number[] => [
    Number(folder.includes('testsuite')),
    folders.indexOf(folder),
    statuses.indexOf(file.change.status.replace('copied', 'added')),
  ];
  return entries.toSorted((left, right) => {
    const [ours, theirs] = [ranks(left), ranks(right)];
    return ours.map((rank, index) => rank - theirs[index]).find(Boolean) ?? 0;
  });
}

export async function makeTemplate(
  patch: Patch,
  project: Project,
  options: TemplateOptions = {},
): Promise<Template> {
  const style = project.profile === 'gnu' ? 'gnu' : 'gcc';
  const context = await contextOf(patch, { ...project, profile: style });
  const folderOf = (path: string): string => (style === 'gnu' ? '' : context.locations.of(path));
  const refer: Referrer = (path, from) =>
    folderOf(path) === folderOf(from) ? nameIn(folderOf(path), path) : path;
  const files: TouchedFile[] = [];
  for (const change of patch.files) files.push(await touchedFile(patch, change, project.profile));
  const entries = [...itemsByFile(files, refer)]
    .flatMap(([file, items]) =>
      entriesFor(file, options.names === false ? [] : items, refer, folderOf).map((entry) => {
        return { ...entry, folder: folderOf(entry.path), file };
      }),
    )
    .filter(({ path }) => !isChangeLogFile(path));
  // In a GNU entry, a space separates two files.
  const isNameable = (path: string): boolean =>
    canBeNamed(path) && (style === 'gcc' || !/\s/.test(path));
  const notices = [
    ...entries.flatMap(({ path }) => (isNameable(path) ? [] : `no entry can name '${path}'`)),
    ...patch.files.flatMap(({ path, incomplete }) =>
      incomplete === undefined ? [] : `names in ${path} may be missing: ${incomplete}`,
    ),
  ];
  // Only GCC reads bugs out of subjects and tests.
  const source = style === 'gcc' ? patch : { ...patch, subject: '', files: [] };
  const bugs = await findBugs(source, context.components, options);
  const named = entries.filter(({ path }) => isNameable(path));
  return { style, context, entries: inOrder(named), ...bugs, notices };
}
