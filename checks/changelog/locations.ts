import { posix } from 'node:path';
import type { Patch } from '../patch/patch.js';
import { gccChangeLog } from '../profiles/changelog.js';
import type { Project } from '../project.js';

/** The folders around a path, innermost first, without the root. */
export function foldersAround(path: string): string[] {
  const folders: string[] = [];
  for (let end = path.lastIndexOf('/'); end > 0; end = path.lastIndexOf('/', end - 1)) {
    folders.push(path.slice(0, end));
  }
  return folders;
}

/** A path below a folder, where `''` is the root. Nothing is normalized: `./a.c` is not `a.c`. */
export function pathIn(folder: string, name: string): string {
  return folder === '' ? name : `${folder}/${name}`;
}

/** The reverse of `pathIn`. */
export function nameIn(folder: string, path: string): string {
  return folder === '' ? path : path.slice(folder.length + 1);
}

/** The line that starts a folder's entries. */
export function headingFor(folder: string): string {
  return `${pathIn(folder, 'ChangeLog')}:`;
}

/** The grammar has no way to quote these characters in a file's name. */
export function canBeNamed(path: string): boolean {
  return !/[:()[<,\n]|\*$|\s$|(?:^|\/)\s/.test(path);
}

export function isChangeLogFile(path: string): boolean {
  return posix.basename(path) === 'ChangeLog';
}

/** Whether GCC merges the file from another project, so that it needs no entry. */
export function isImported(path: string): boolean {
  return gccChangeLog.importedFolders.some((folder) => path.startsWith(`${folder}/`));
}

/** The folders that keep a ChangeLog. The root, `''`, takes whatever none of them holds. */
export class Locations {
  private readonly folders: ReadonlySet<string>;

  constructor(folders: Iterable<string>) {
    this.folders = new Set(folders);
  }

  [Symbol.iterator](): Iterator<string> {
    return this.folders.values();
  }

  has(folder: string): boolean {
    return this.folders.has(folder);
  }

  /** The folder whose ChangeLog records a file. */
  of(path: string): string {
    return foldersAround(path).find((folder) => this.has(folder)) ?? '';
  }
}

/** The locations that the profile and the settings name. */
function listedLocations({ profile, settings }: Project): string[] {
  const configured = settings.changelog?.locations ?? [];
  return [
    ...(profile === 'gcc' ? gccChangeLog.locations : []),
    ...configured.map((folder) => folder.replace(/^\.\/|\/$/g, '')),
  ];
}

function foldersOf({ files }: Patch): Set<string> {
  const folders = new Set<string>();
  for (const path of files.flatMap((file) => [file.oldPath, file.path])) {
    if (folders.has(posix.dirname(path))) continue;
    for (const folder of foldersAround(path)) folders.add(folder);
  }
  return folders;
}

/** A ChangeLog in imported code is another project's, and no folder of tests has its own. */
function mayBeLocation(folder: string): boolean {
  return !isImported(`${folder}/`) && !folder.includes('/testsuite/');
}

/** The listed locations, and each further folder around a changed file that holds a ChangeLog. */
export async function findLocations(patch: Patch, project: Project): Promise<Locations> {
  const listed = listedLocations(project);
  const unlisted = [...foldersOf(patch)].filter(
    (folder) => !listed.includes(folder) && (project.profile !== 'gcc' || mayBeLocation(folder)),
  );
  const trees = unlisted.length > 0 ? await patch.trees() : undefined;
  const tree = trees?.available ? trees.before : trees?.head;
  if (!tree) return new Locations(listed);
  const found = await Promise.all(unlisted.map((folder) => tree.has(pathIn(folder, 'ChangeLog'))));
  return new Locations([...listed, ...unlisted.filter((_, index) => found[index])]);
}
