import { posix } from 'node:path';
import type { Tree } from '../../patch/tree.js';
import { once, remember } from '../../remember.js';
import { unitLanguage } from '../../toolchain/languages.js';
import { listFolder, readText } from '../files.js';
import { isLinkable } from '../test-files.js';

/** A C file that a test may be linked with, as far as its text tells. */
export interface ProjectSource {
  readonly file: string;
  readonly text: string;
  readonly defines: ReadonlySet<string>;
}

/** Tests may be run from any folder, such as a home, so the search through all of it has an end. */
const maximumFolders = 2000;

/** A definition starts in the first column, and is no `extern`, `static` or prototype. */
export function seemingDefinitions(text: string): Set<string> {
  const lines = text.match(/^(?!extern\b|static\b|typedef\b)\w.*/gm) ?? [];
  return new Set(
    lines.flatMap((line) => (/\);\s*$/.test(line) ? [] : (/\w+(?=\s*[(=;[])/.exec(line) ?? []))),
  );
}

export function mentionsAny(text: string, names: ReadonlySet<string>): boolean {
  return text.match(/\w+/g)?.some((word) => names.has(word)) ?? false;
}

/** The C files of a tree that are neither programs nor tests. */
export class ProjectSources {
  readonly all = once(async () => {
    const folders = ['.'];
    for (const folder of folders) {
      const inner = (await listFolder(this.tree, folder)).filter(
        (path) => path.endsWith('/') && !/(^|\/)(\.[^/]*|node_modules|testsuite)\/$/.test(path),
      );
      folders.push(...inner.slice(0, maximumFolders - folders.length));
    }
    return this.inFolders(folders);
  });

  private readonly byFolder = new Map<string, Promise<ProjectSource[]>>();

  constructor(private readonly tree: Tree) {}

  async inFolders(folders: Iterable<string>): Promise<ProjectSource[]> {
    const normal = new Set([...folders].map((folder) => posix.join(folder, '.')));
    const lists = [...normal].map((folder) =>
      remember(this.byFolder, folder, () => this.read(folder)),
    );
    return (await Promise.all(lists)).flat();
  }

  /** The given names, and those of every source that seems to use one, directly or not. */
  async namesDependingOn(names: Iterable<string>): Promise<Set<string>> {
    const users = new Map<string, ProjectSource[]>();
    for (const source of await this.all()) {
      for (const word of new Set(source.text.match(/\w+/g))) {
        remember(users, word, () => []).push(source);
      }
    }
    const reached = new Set(names);
    for (const name of reached) {
      for (const { defines } of users.get(name) ?? []) defines.forEach((one) => reached.add(one));
    }
    return reached;
  }

  private async read(folder: string): Promise<ProjectSource[]> {
    const files = (await listFolder(this.tree, folder)).filter((one) => unitLanguage(one) === 'C');
    const sources = files.map(async (file) => {
      const text = (await readText(this.tree, file)) ?? '';
      return isLinkable(text) ? { file, text, defines: seemingDefinitions(text) } : [];
    });
    return (await Promise.all(sources)).flat();
  }
}
