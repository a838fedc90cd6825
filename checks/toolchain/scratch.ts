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
    for (const [path, bytes] of sources) {
      if (written.has(path) || !isInsideTree(path)) continue;
      written.add(path);
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), bytes);
    }
    return folder;
  }

  remove(): void {
    if (this.root) rmSync(this.root, { recursive: true, force: true });
  }
}
