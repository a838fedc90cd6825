import { setMaxListeners } from 'node:events';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join, sep } from 'node:path';
import pLimit from 'p-limit';
import { readIfPossible } from '../patch/read.js';
import type { Tree } from '../patch/tree.js';
import { remember } from '../remember.js';
import { isInsideTree } from './paths.js';
import { onProcessEnd } from './process-end.js';
import { type ProcessOptions, type ProcessResult, runProcess } from './process.js';
import type { Sources } from './sources.js';

const readsAtOnce = 64;
/** A program that was told to end may write a few more files, into a folder already emptied. */
const removalAttempts = 5;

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

/** A path from debugging information, without the scratch folder of this run or a cached one. */
export function withoutScratchFolder(path: string): string {
  return path.replace(/^.*\/gnit-\w{6}\/tree-\w{6}\//, '');
}

/**
 * Temporary folders in which a program that reads the disk sees parts of trees. When one side of a
 * review fails, the other is still at work: their removal ends that work, lest it bring them back.
 */
export class Scratch {
  private root?: string;
  private stopWatching?: () => void;
  private readonly stages = new Map<Tree, Stage>();
  private readonly removal = new AbortController();

  constructor() {
    // Each running program listens.
    setMaxListeners(0, this.removal.signal);
  }

  /** A folder that has a name can stand in a report: see `withoutRoot`. */
  newFolder(name?: string): string {
    this.removal.signal.throwIfAborted();
    if (this.root === undefined) {
      this.stopWatching ??= onProcessEnd(() => this.removeAtOnce());
      this.root = realpathSync(mkdtempSync(join(tmpdir(), 'gnit-')));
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
    this.removal.signal.throwIfAborted();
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

  /** Writes out a whole tree, for a build that the settings name. */
  async copyTree(tree: Tree, folder: string): Promise<void> {
    // With one age for all files, make does not try to regenerate `configure` and its like.
    const now = new Date();
    await pLimit(readsAtOnce).map([...(await tree.paths())].filter(isInsideTree), async (path) => {
      // A file that the clone lacks is left out: the build says so if it needs that one.
      const bytes = this.removal.signal.aborted ? undefined : await readIfPossible(tree, path);
      this.removal.signal.throwIfAborted();
      if (!bytes) return;
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      // A tree does not say which files are scripts, so all may run.
      writeFileSync(join(folder, path), bytes, { mode: 0o755 });
      utimesSync(join(folder, path), now, now);
    });
  }

  /** Runs a program that works in one of the folders, and so must not outlive them. */
  run(command: readonly string[], options: ProcessOptions): Promise<ProcessResult> {
    return runProcess(command, { ...options, signal: this.removal.signal });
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

  async remove(): Promise<void> {
    this.removal.abort();
    if (this.root) {
      await rm(this.root, { recursive: true, force: true, maxRetries: removalAttempts - 1 });
    }
    this.stopWatching?.();
  }

  /** For a process that is ending, and so cannot wait. */
  private removeAtOnce(): void {
    this.removal.abort();
    // The retries of `rmSync` only pause and try `rmdir` again: they do not look for new files.
    for (let attempt = 1; this.root; attempt++) {
      try {
        return rmSync(this.root, { recursive: true, force: true, maxRetries: 1 });
      } catch (error) {
        if (attempt === removalAttempts) throw error;
      }
    }
  }
}
