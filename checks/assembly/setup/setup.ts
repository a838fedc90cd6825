import { existsSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join, posix, resolve } from 'node:path';
import { InputError } from '../../errors.js';
import type { Repository } from '../../patch/repository.js';
import type { Tree } from '../../patch/tree.js';
import { remember } from '../../remember.js';
import type { Settings } from '../../settings/settings.js';
import type { Sides } from '../../sides.js';
import { includeRootsOf, mapPaths, splitWords } from '../../toolchain/flags.js';
import { realPath } from '../../toolchain/paths.js';
import { readFileIfPresent } from '../../toolchain/runtime-files.js';
import { GeneratedFiles } from './generated-files.js';
import { type Places, treePath } from './places.js';

export interface SetupRequest {
  readonly trees: Sides<Tree>;
  readonly repository?: Repository;
  readonly settings: Settings;
  /** Where the paths in `cflags` and `buildFolder` start. */
  readonly cwd: string;
  readonly cflags?: string;
  readonly buildFolder?: string;
}

/** How the project builds. Both sides of a review get the same. */
export interface BuildSetup {
  readonly includeRoots: readonly string[];
  flagsFor(file: string): readonly string[];
  /** The tree with the build's generated headers in it. */
  withGeneratedFiles(tree: Tree): Tree;
}

interface Database {
  readonly includeRoots: readonly string[];
  flagsFor(file: string): readonly string[] | undefined;
}

const databaseName = 'compile_commands.json';

function findBuildFolder({
  repository,
  settings,
  cwd,
  buildFolder,
}: SetupRequest): string | undefined {
  const root = repository?.workTree;
  const configured = settings.build?.folder && resolve(root ?? cwd, settings.build.folder);
  const named = buildFolder === undefined ? configured : resolve(cwd, buildFolder);
  if (named) {
    if (statSync(named, { throwIfNoEntry: false })?.isDirectory()) return realPath(named);
    throw new InputError(`the build folder ${named} does not exist`);
  }
  if (root === undefined) return undefined;
  const usual = [root, join(root, 'build')];
  const database = usual.map((folder) => join(folder, databaseName)).find(existsSync);
  // The database in the root is often a link into the real build folder.
  if (database) return dirname(realPath(database));
  return usual.find((folder) => existsSync(join(folder, 'config.h')));
}

async function loadDatabase(places: Places, trees: Sides<Tree>): Promise<Database | undefined> {
  const path = places.buildFolder && join(places.buildFolder, databaseName);
  if (!path) return undefined;
  // One that is under version control comes from the base, like all that a patch must not steer.
  const inTree = treePath(places, path);
  const isTracked = (await trees.before.has(inTree)) || (await trees.after.has(inTree));
  const bytes = isTracked ? await trees.before.read(inTree) : readFileIfPresent(path);
  if (!bytes) return undefined;
  const { flagsOfNeighbor, readCompileCommands } = await import('./compile-commands.js');
  const flags = readCompileCommands(bytes, path, places);
  return {
    includeRoots: [...new Set([...flags.values()].flatMap(includeRootsOf))],
    flagsFor: (file) => flags.get(file) ?? flagsOfNeighbor(flags, file),
  };
}

/** What most projects' Makefiles pass: the root, `include`, and the way to `config.h`. */
async function customaryFlags(places: Places, tree: Tree): Promise<string[]> {
  const buildFolder = places.buildFolder ? treePath(places, places.buildFolder) : '.';
  const folders = new Set([buildFolder, '.']);
  if ((await tree.list('')).includes('include/')) folders.add('include');
  const configured = places.buildFolder && (await tree.has(posix.join(buildFolder, 'config.h')));
  return [...(configured ? ['-DHAVE_CONFIG_H'] : []), ...[...folders].map((path) => `-I${path}`)];
}

function userFlags({ settings, cwd, cflags = '' }: SetupRequest, places: Places): string[] {
  const from = (start: string, flags: string | readonly string[]): string[] =>
    mapPaths(typeof flags === 'string' ? splitWords(flags) : flags, (path) =>
      places.workTree || isAbsolute(path) ? treePath(places, resolve(start, path)) : path,
    );
  return [...from(places.workTree ?? cwd, settings.build?.cflags ?? []), ...from(cwd, cflags)];
}

export async function prepareBuild(request: SetupRequest): Promise<BuildSetup> {
  const { trees, repository } = request;
  const places = { workTree: repository?.workTree, buildFolder: findBuildFolder(request) };
  const index = repository?.workTree ? [await repository.indexTree()] : [];
  const generated = new GeneratedFiles(places, [trees.before, trees.after, ...index]);
  const completed = new Map<Tree, Tree>();
  const withGeneratedFiles = (tree: Tree): Tree =>
    remember(completed, tree, () => generated.addTo(tree));

  const database = await loadDatabase(places, trees);
  const customary = await customaryFlags(places, withGeneratedFiles(trees.after));
  const own = userFlags(request, places);
  return {
    includeRoots: [...(database?.includeRoots ?? []), ...includeRootsOf(own)],
    withGeneratedFiles,
    // The user's flags win: a later `-O` or `-D` overrides, and an earlier `-I` is searched first.
    flagsFor: (file) => {
      const recorded = database?.flagsFor(file);
      return recorded ? [...recorded, ...own] : [...own, ...customary];
    },
  };
}
