import { mkdirSync, mkdtempSync, realpathSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, sep } from 'node:path';
import pLimit from 'p-limit';
import { onExit } from 'signal-exit';
import { readIfPossible } from '../patch/read.js';
import type { Tree } from '../patch/tree.js';
import { remember } from '../remember.js';
import { isInsideTree } from './paths.js';
import type { Sources } from './sources.js';

const readsAtOnce = 64;

interface Stage {
  readonly folder: string;
  readonly written: Set<string>;
}

export function writeFiles(
  folder: string,
  files: Iterable<readonly [string, string | Uint8Array]>,
): void {
  for (const [path, content] of files) {
    if (!isInsideTree(path)) continue;
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
}

/** Writes out a whole tree, for a build that the settings name. */
export async function copyTree(tree: Tree, folder: string): Promise<void> {
  // With one age for all files, make does not try to regenerate `configure` and its like.
  const now = new Date();
  await pLimit(readsAtOnce).map([...(await tree.paths())].filter(isInsideTree), async (path) => {
    // A file that the clone lacks is left out: the build says so if it needs that one.
    const bytes = await readIfPossible(tree, path);
    if (!bytes) return;
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    // A tree does not say which files are scripts, so all may run.
    writeFileSync(join(folder, path), bytes, { mode: 0o755 });
    utimesSync(join(folder, path), now, now);
  });
}

/** A path from debugging information, without the scratch folder of this run or a cached one. */
export function withoutScratchFolder(path: string): string {
  return path.replace(/^.*\/gnit-\w{6}\/tree-\w{6}\//, '');
}

/** Temporary folders in which a program that reads the disk sees parts of trees. */
export class Scratch {
  private root?: string;
  private stopWatching?: () => void;
  private readonly stages = new Map<Tree, Stage>();

  /** A folder that has a name can stand in a report: see `withoutRoot`. */
  newFolder(name?: string): string {
    if (this.root === undefined) {
      this.root = realpathSync(mkdtempSync(join(tmpdir(), 'gnit-')));
      this.stopWatching = onExit(() => this.remove());
    }
    if (name === undefined) return mkdtempSync(join(this.root, 'tree-'));
    mkdirSync(join(this.root, name));
    return join(this.root, name);
  }

  /** For readers, to whom a temporary path says nothing. */
  withoutRoot(text: string): string {
    return this.root === undefined ? text : text.replaceAll(this.root + sep, '');
  }

  /** Writes the sources into the tree's folder, as plain files, and returns that folder. */
  stage(tree: Tree, sources: Sources): string {
    const { folder, written } = remember(this.stages, tree, () => ({
      folder: this.newFolder(),
      written: new Set<string>(),
    }));
    writeFiles(
      folder,
      [...sources].filter(([path]) => !written.has(path)),
    );
    for (const path of sources.keys()) written.add(path);
    return folder;
  }

  /** For work that leaves files of its own: a folder that no one else sees, and that goes after. */
  async inPrivateFolder<T>(sources: Sources, work: (folder: string) => Promise<T>): Promise<T> {
    const folder = this.newFolder();
    try {
      writeFiles(folder, sources);
      return await work(folder);
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  }

  /** Also runs if the process is interrupted, when a dying compiler may still be writing. */
  remove(): void {
    this.stopWatching?.();
    if (this.root) rmSync(this.root, { recursive: true, force: true, maxRetries: 3 });
  }
}
