import { type Dirent, readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { join } from 'node:path';
import { errorCode, errorMessage } from '../errors.js';
import { once } from '../remember.js';
import { UnreadableFileError } from './tree.js';
import { NodeTree } from './trees/node-tree.js';
import type { Folder, Leaf, Node } from './trees/node.js';

// Reads are synchronous, so that thousands of overlapping ones cannot use up the file descriptors.
function diskLeaf(kind: Leaf['kind'], path: string): Leaf {
  const read = (): Promise<Uint8Array> => {
    try {
      return Promise.resolve(kind === 'link' ? readlinkSync(path, 'buffer') : readFileSync(path));
    } catch (error) {
      return Promise.reject(new UnreadableFileError(errorMessage(error)));
    }
  };
  return { kind, read };
}

function entriesOf(path: string): Dirent[] {
  try {
    return readdirSync(path, { withFileTypes: true });
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'EACCES'].includes(errorCode(error) ?? '')) return [];
    throw error;
  }
}

function diskFolder(path: string): Folder {
  const children = once(() => {
    const nodes = new Map<string, Node>();
    for (const entry of entriesOf(path)) {
      if (entry.name === '.git') continue;
      const inner = join(path, entry.name);
      if (entry.isDirectory()) nodes.set(entry.name, diskFolder(inner));
      else if (entry.isFile()) nodes.set(entry.name, diskLeaf('file', inner));
      else if (entry.isSymbolicLink()) nodes.set(entry.name, diskLeaf('link', inner));
    }
    return Promise.resolve(nodes);
  });
  return { kind: 'folder', children };
}

/** The files under `root`, but for `.git`. Each folder is listed once, on first use. */
export function folderTree(root: string): NodeTree {
  return new NodeTree(diskFolder(root));
}
