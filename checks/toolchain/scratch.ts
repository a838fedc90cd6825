import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import type { Tree } from '../patch/tree.js';
import { remember } from '../remember.js';
import { isInsideTree } from './paths.js';
import type { Sources } from './sources.js';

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

/** Temporary folders in which a program that reads the disk sees parts of trees. */
export class Scratch {
  private root?: string;
  private readonly stages = new Map<Tree, Stage>();

  newFolder(): string {
    this.root ??= realpathSync(mkdtempSync(join(tmpdir(), 'gnit-')));
    return mkdtempSync(join(this.root, 'tree-'));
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

  remove(): void {
    if (this.root) rmSync(this.root, { recursive: true, force: true });
  }
}
