import { once } from '../../remember.js';
import { asBuffer } from '../../text/decode.js';
import { type Tree, UnreadableFileError } from '../tree.js';
import type { Folder, Node } from './node.js';

/** As Linux: a longer chain is taken for a loop. */
const linkLimit = 40;

export class NodeTree implements Tree {
  readonly paths: () => Promise<ReadonlySet<string>>;

  constructor(readonly root: Folder) {
    this.paths = once(async () => new Set(await pathsUnder(root, '')));
  }

  async list(folder: string): Promise<readonly string[]> {
    const node = await this.resolve(folder, true);
    if (node?.kind !== 'folder') return [];
    const children = [...(await node.children())];
    return children.map(([name, child]) => (child.kind === 'folder' ? `${name}/` : name)).sort();
  }

  async has(path: string): Promise<boolean> {
    const node = await this.resolve(path, false);
    return node !== undefined && node.kind !== 'folder';
  }

  async read(path: string): Promise<Uint8Array | undefined> {
    const node = await this.resolve(path, true);
    try {
      return node?.kind === 'file' ? await node.read() : undefined;
    } catch (error) {
      if (!(error instanceof UnreadableFileError)) throw error;
      throw new UnreadableFileError(`cannot read ${path}: ${error.message}`);
    }
  }

  async contentId(path: string): Promise<string | undefined> {
    const node = await this.resolve(path, true);
    return node?.kind === 'file' ? node.id : undefined;
  }

  /** Walks as a kernel does, but finds nothing above the root or at an absolute path. */
  private async resolve(path: string, followLast: boolean): Promise<Node | undefined> {
    if (path.startsWith('/')) return undefined;
    const trail: Node[] = [this.root];
    const names = path.split('/');
    let links = 0;
    for (let name = names.shift(); name !== undefined; name = names.shift()) {
      const folder = trail.at(-1);
      if (folder?.kind !== 'folder') return undefined;
      if (name === '..') trail.pop();
      if (name === '..' || name === '.' || name === '') continue;
      const node = (await folder.children()).get(name);
      if (!node) return undefined;
      if (node.kind === 'link' && (followLast || names.length > 0)) {
        const target = asBuffer(await node.read()).toString();
        if (++links > linkLimit || target.startsWith('/')) return undefined;
        names.unshift(...target.split('/'));
      } else trail.push(node);
    }
    return trail.at(-1);
  }
}

async function pathsUnder(folder: Folder, prefix: string): Promise<string[]> {
  const paths: string[] = [];
  const deeper: Promise<string[]>[] = [];
  for (const [name, node] of await folder.children()) {
    if (node.kind === 'folder') deeper.push(pathsUnder(node, `${prefix}${name}/`));
    else paths.push(prefix + name);
  }
  return paths.concat(...(await Promise.all(deeper)));
}
