import { remember } from '../../remember.js';
import { UnreadableFileError } from '../tree.js';
import {
  emptyFolder,
  type Folder,
  type Leaf,
  leafKind,
  type Node,
  submoduleMode,
} from '../trees/node.js';
import { Batch, RequestFailure } from './batch.js';
import type { GitPlace } from './run.js';

export interface GitObject {
  readonly id: string;
  readonly type: string;
  readonly content: Buffer;
}

/** Folder entries kept in memory: two trees of GCC's size, about 40 MB. */
const cachedEntryLimit = 250_000;

const folderMode = '40000';
const objectHeader = /^([0-9a-f]+) (blob|tree|commit|tag) (\d+)$/;

/** `<id> <type> <size> LF <content> LF`, or one line that says why not. */
function objectLength(received: Buffer): number | undefined {
  const end = received.indexOf('\n');
  if (end < 0) return undefined;
  const header = objectHeader.exec(received.toString('latin1', 0, end));
  return header ? end + Number(header[3]) + 2 : end + 1;
}

class StoredLeaf implements Leaf {
  constructor(
    private readonly store: ObjectStore,
    readonly kind: Leaf['kind'],
    readonly id: string,
  ) {}

  async read(): Promise<Uint8Array> {
    const object = await this.store.read(this.id);
    if (object?.type !== 'blob') throw new UnreadableFileError('this clone lacks its content');
    return object.content;
  }
}

/** A repository's objects, through one `git cat-file --batch`. */
export class ObjectStore {
  private readonly batch: Batch;
  private readonly folders = new Map<string, Promise<ReadonlyMap<string, Node>>>();
  private cachedEntries = 0;

  constructor(place: GitPlace) {
    this.batch = new Batch(place, ['cat-file', '--batch'], objectLength);
  }

  /** `name` is an id or any expression of git's. Undefined where the clone has no such object. */
  async read(name: string): Promise<GitObject | undefined> {
    if (/[\n\r\0]/.test(name)) return undefined;
    try {
      const answer = await this.batch.ask(`${name}\n`);
      const end = answer.indexOf('\n');
      const header = objectHeader.exec(answer.toString('latin1', 0, end));
      if (!header) return undefined;
      return { id: header[1], type: header[2], content: answer.subarray(end + 1, -1) };
    } catch (error) {
      if (error instanceof RequestFailure) return undefined;
      throw error;
    }
  }

  /** What a tree entry of this mode and id stands for. A submodule is an empty folder. */
  node(mode: string | undefined, id: string): Node {
    if (mode === folderMode) return this.folder(id);
    return mode === submoduleMode ? emptyFolder : new StoredLeaf(this, leafKind(mode), id);
  }

  folder(id: string): Folder {
    return { kind: 'folder', children: () => this.children(id) };
  }

  close(): void {
    this.batch.close();
  }

  private children(id: string): Promise<ReadonlyMap<string, Node>> {
    return remember(this.folders, id, () => this.readFolder(id));
  }

  /** A tree object is a run of `<mode> SP <name> NUL <binary id>`. */
  private async readFolder(id: string): Promise<ReadonlyMap<string, Node>> {
    const object = await this.read(id);
    if (!object) throw new UnreadableFileError(`this clone lacks the tree ${id}`);
    const { content } = object;
    // Slicing two strings is several times faster than decoding each field.
    const [text, hex] = [content.toString('latin1'), content.toString('hex')];
    const children = new Map<string, Node>();
    for (let start = 0; start < text.length;) {
      const space = text.indexOf(' ', start);
      const nul = text.indexOf('\0', space);
      const [mode, name] = [text.slice(start, space), text.slice(space + 1, nul)];
      start = nul + 1 + object.id.length / 2;
      const node = this.node(mode, hex.slice(2 * (nul + 1), 2 * start));
      children.set(
        /[\x80-\xff]/.test(name) ? content.toString('utf8', space + 1, nul) : name,
        node,
      );
    }
    this.cachedEntries += children.size;
    if (this.cachedEntries > cachedEntryLimit) {
      this.folders.clear();
      this.cachedEntries = 0;
    }
    return children;
  }
}
