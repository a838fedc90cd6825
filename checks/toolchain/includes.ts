import { posix } from 'node:path';
import { type Tree, UnreadableFileError } from '../patch/tree.js';
import { remember } from '../remember.js';
import { forcedIncludes, includeFolders } from './flags.js';
import { isInsideTree } from './paths.js';
import type { Unit } from './toolchain.js';

export interface Include {
  /** As written between the quotes or angle brackets. */
  readonly name: string;
  readonly quoted: boolean;
}

export interface Dependencies {
  /** The unit's own file, and every file of the tree that it may include. */
  readonly files: ReadonlySet<string>;
  /** The includes that lead to nothing in the tree: system headers, and missing ones. */
  readonly unresolved: readonly Include[];
}

// `#include`, `__has_include`, and a macro that holds a file name for a computed include.
const introductions = [
  /#[ \t]*(?:include(?:_next)?|import|embed)(?:[ \t]|\\\r?\n|\/\*[^*]{0,80}\*\/)*/,
  /__has_include(?:_next)?[ \t]*\([ \t]*/,
  /#[ \t]*define[ \t]+\w+[ \t]+(?=["<][\w./+-]{1,300}\.(?:h|hh|hpp|c|cc|def|inc)[">])/,
];
const headerName = /"([^"\n]{1,300})"|<([^>\n]{1,300})>/;
const includePattern = new RegExp(
  `(?:${introductions.map(({ source }) => source).join('|')})(?:${headerName.source})`,
  'g',
);

function scan(bytes: Uint8Array): Include[] {
  const text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
  return Array.from(text.matchAll(includePattern), ([, quoted, angled]) => ({
    // Decoding the name anew also keeps it from holding the whole file in memory.
    name: Buffer.from(quoted ?? angled, 'latin1').toString(),
    quoted: quoted !== undefined,
  }));
}

function includesInFlags(flags: readonly string[]): Include[] {
  const computed = flags.flatMap((flag) => /^(?:-D)?\w+=["<](.+)[">]$/.exec(flag)?.[1] ?? []);
  return [...forcedIncludes(flags), ...computed].map((name) => ({ name, quoted: true }));
}

interface Resolution {
  readonly files: readonly string[];
  readonly unresolved: readonly Include[];
}

/**
 * Finds what a unit includes without preprocessing it, so that it also works for units that no
 * compiler at hand can build. It ignores conditionals and takes every match along the search path:
 * the answer may hold too much, which costs a build, rather than too little, which hides a change.
 */
export class IncludeScanner {
  private readonly scanned = new Map<Tree, Map<string, Promise<readonly Include[]>>>();
  private readonly resolved = new Map<Tree, Map<string, Promise<Resolution>>>();

  /** The includes written in one file; none for a file that is absent or unreadable. */
  includesOf(tree: Tree, path: string): Promise<readonly Include[]> {
    const byPath = remember(this.scanned, tree, () => new Map<string, Promise<Include[]>>());
    return remember(byPath, path, async () => {
      try {
        return scan((await tree.read(path)) ?? new Uint8Array());
      } catch (error) {
        if (error instanceof UnreadableFileError) return [];
        throw error;
      }
    });
  }

  async dependencies(tree: Tree, unit: Unit): Promise<Dependencies> {
    const folders = includeFolders(unit.flags).filter(isInsideTree);
    const unitFolders = ['.', posix.dirname(unit.file), ...folders];
    const forced = await resolve(tree, includesInFlags(unit.flags), unitFolders, []);
    const files = new Set([unit.file, ...forced.files]);
    const unresolved: Include[] = [];
    for (let frontier = [...files]; frontier.length > 0;) {
      const found = await Promise.all(frontier.map((path) => this.resolveIn(tree, path, folders)));
      unresolved.push(...found.flatMap((resolution) => resolution.unresolved));
      const reached = new Set(found.flatMap((resolution) => resolution.files));
      frontier = [...reached].filter((path) => !files.has(path));
      for (const path of frontier) files.add(path);
    }
    return { files, unresolved };
  }

  private resolveIn(tree: Tree, path: string, folders: readonly string[]): Promise<Resolution> {
    const byKey = remember(this.resolved, tree, () => new Map<string, Promise<Resolution>>());
    return remember(byKey, [path, ...folders].join('\0'), async () =>
      resolve(tree, await this.includesOf(tree, path), [posix.dirname(path)], folders),
    );
  }
}

async function resolve(
  tree: Tree,
  includes: readonly Include[],
  quoteFolders: readonly string[],
  folders: readonly string[],
): Promise<Resolution> {
  const matches = await Promise.all(
    includes.map(async ({ name, quoted }) => {
      if (posix.isAbsolute(name)) return [];
      const searched = quoted ? [...quoteFolders, ...folders] : folders;
      const paths = searched.map((folder) => posix.join(folder, name)).filter(isInsideTree);
      const present = await Promise.all(paths.map((path) => tree.has(path)));
      return paths.filter((_, index) => present[index]);
    }),
  );
  return {
    files: matches.flat(),
    unresolved: includes.filter((_, index) => matches[index].length === 0),
  };
}
