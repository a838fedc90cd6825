import type { Tree } from './tree.js';
import { NodeTree } from './trees/node-tree.js';
import { emptyFolder, memoryLeaf, overlay } from './trees/node.js';

export function memoryTree(files: Readonly<Record<string, string | Uint8Array>>): Tree {
  const leaves = Object.entries(files).map(([path, content]) => {
    const bytes = typeof content === 'string' ? Buffer.from(content) : content;
    return [path, memoryLeaf(bytes)] as const;
  });
  return new NodeTree(overlay(emptyFolder, new Map(leaves)));
}
