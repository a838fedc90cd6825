import { createHash } from 'node:crypto';
import { once } from '../../remember.js';

/** A link's content is its target, as in git. */
export interface Leaf {
  readonly kind: 'file' | 'link';
  /** Git's blob id, where it is known. */
  readonly id?: string;
  read(): Promise<Uint8Array>;
}

export interface Folder {
  readonly kind: 'folder';
  children(): Promise<ReadonlyMap<string, Node>>;
}

/** Every kind of tree is made of these, so links and overlays are each handled once. */
export type Node = Leaf | Folder;

export const emptyFolder: Folder = { kind: 'folder', children: () => Promise.resolve(new Map()) };

const linkMode = '120000';
export const submoduleMode = '160000';

export function leafKind(mode: string | undefined): Leaf['kind'] {
  return mode === linkMode ? 'link' : 'file';
}

export function memoryLeaf(bytes: Uint8Array, kind: Leaf['kind'] = 'file'): Leaf {
  return { kind, read: () => Promise.resolve(bytes) };
}

/** Whether git would give these bytes an id that starts with `prefix`. */
export function hasBlobId(bytes: Uint8Array, prefix: string): boolean {
  return ['sha1', 'sha256'].some((algorithm) =>
    createHash(algorithm)
      .update(`blob ${bytes.length}\0`)
      .update(bytes)
      .digest('hex')
      .startsWith(prefix),
  );
}

/** The node at exactly this path: no link is followed. */
export async function findNode(root: Folder, path: string): Promise<Node | undefined> {
  let node: Node | undefined = root;
  for (const name of path.split('/')) {
    node = node?.kind === 'folder' ? (await node.children()).get(name) : undefined;
  }
  return node;
}

/** New nodes by path; null removes. */
export type Edits = ReadonlyMap<string, Node | null>;

/** `base` with `edits` made. As in git, a folder goes with its last file. */
export function overlay(base: Folder, edits: Edits): Folder {
  const children = once(async () => {
    const merged = new Map(await base.children());
    const deeper = new Map<string, Map<string, Node | null>>();
    for (const [path, node] of edits) {
      const slash = path.indexOf('/');
      if (slash >= 0) {
        const name = path.slice(0, slash);
        const inner = deeper.get(name) ?? new Map<string, Node | null>();
        deeper.set(name, inner.set(path.slice(slash + 1), node));
      } else if (node) merged.set(path, node);
      else merged.delete(path);
    }
    for (const [name, inner] of deeper) {
      const old = merged.get(name);
      const folder = overlay(old?.kind === 'folder' ? old : emptyFolder, inner);
      const gains = [...inner.values()].some((node) => node !== null);
      if (gains || (await folder.children()).size > 0) merged.set(name, folder);
      else if (old?.kind === 'folder') merged.delete(name);
    }
    return merged;
  });
  return { kind: 'folder', children };
}
