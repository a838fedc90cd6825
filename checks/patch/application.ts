import { applyHunks, type Mangling, reverseHunk } from './diff/apply.js';
import { applyBinary } from './diff/binary.js';
import type { ParsedFile } from './diff/parse.js';
import type { ObjectStore } from './git/objects.js';
import type { FileChange } from './patch.js';
import { UnreadableFileError } from './tree.js';
import {
  emptyFolder,
  findNode,
  type Folder,
  hasBlobId,
  type Leaf,
  leafKind,
  memoryLeaf,
  type Node,
  overlay,
  submoduleMode,
} from './trees/node.js';

export type Direction = 'forward' | 'backward';

export interface Applied {
  readonly root: Folder;
  /** Every file that the patch names by blob id was that very blob. */
  readonly exact: boolean;
}

/** Why a patch does not apply. */
export class Misfit extends Error {
  constructor(
    message: string,
    readonly damage?: Mangling & { readonly path: string },
  ) {
    super(message);
  }
}

const reversedStatuses = {
  added: 'deleted',
  deleted: 'added',
  modified: 'modified',
  renamed: 'renamed',
  copied: 'deleted',
} as const;

function reverseChange(change: FileChange): FileChange {
  const copied = change.status === 'copied';
  return {
    status: reversedStatuses[change.status],
    path: copied ? change.path : change.oldPath,
    oldPath: change.path,
    oldMode: change.newMode,
    newMode: change.oldMode,
    oldId: change.newId,
    newId: change.oldId,
    binary: change.binary,
    hunks: copied ? [] : change.hunks.map(reverseHunk),
  };
}

function patchedText(bytes: Uint8Array, change: FileChange): Uint8Array {
  const result = applyHunks(bytes, change.hunks, change.newId);
  if (result.applies) return result.bytes;
  const { hunk, mangling } = result;
  const message = `the hunk at ${change.oldPath}:${hunk.oldStart} does not match the file`;
  throw new Misfit(message, mangling && { ...mangling, path: change.path });
}

/** One patch on its way into a tree. */
class Application {
  readonly edits = new Map<string, Node | null>();
  exact = true;

  constructor(
    private readonly root: Folder,
    private readonly direction: Direction,
    private readonly objects: ObjectStore,
  ) {}

  async add(file: ParsedFile, vacated: ReadonlySet<string>): Promise<void> {
    const change = this.direction === 'forward' ? file.change : reverseChange(file.change);
    const { status, path, oldPath } = change;
    if ((change.newMode ?? change.oldMode) === submoduleMode) {
      this.edits.set(path, status === 'deleted' ? null : emptyFolder);
      return;
    }
    const occupant = status === 'added' || path !== oldPath ? await this.find(path) : undefined;
    if (occupant && !vacated.has(path)) throw new Misfit(`${path} exists already`);
    const source = status === 'added' ? memoryLeaf(new Uint8Array()) : await this.source(change);
    const result = await this.patched(source, change, file.binaryData);
    if (status === 'deleted' && change.hunks.length > 0 && (await result.read()).length > 0) {
      throw new Misfit(`${path} has more lines than the patch removes`);
    }
    if (status === 'renamed' && !this.edits.has(oldPath)) this.edits.set(oldPath, null);
    this.edits.set(path, status === 'deleted' ? null : result);
  }

  private async find(path: string, original = false): Promise<Leaf | undefined> {
    const edited = !original && this.edits.has(path);
    const node = edited ? this.edits.get(path) : await findNode(this.root, path);
    return node && node.kind !== 'folder' ? node : undefined;
  }

  private async source({ oldPath, oldId, path }: FileChange): Promise<Leaf> {
    // A rename or a copy starts from the file as it was before the whole patch.
    const leaf = await this.find(oldPath, oldPath !== path);
    if (!leaf) throw new Misfit(`there is no ${oldPath}`);
    if (oldId !== undefined) {
      this.exact &&= leaf.id?.startsWith(oldId) ?? hasBlobId(await leaf.read(), oldId);
    }
    return leaf;
  }

  private async patched(source: Leaf, change: FileChange, data?: readonly string[]): Promise<Leaf> {
    const kind = change.newMode === undefined ? source.kind : leafKind(change.newMode);
    if (change.binary)
      return change.status === 'deleted' ? source : this.binary(source, change, data);
    if (change.hunks.length === 0) return source;
    return memoryLeaf(patchedText(await source.read(), change), kind);
  }

  private async binary(source: Leaf, change: FileChange, data?: readonly string[]): Promise<Leaf> {
    const { oldId, newId, path } = change;
    const base = await source.read();
    if (oldId !== undefined && !hasBlobId(base, oldId)) {
      throw new Misfit(`the binary file ${change.oldPath} is not the one that it changes`);
    }
    const bytes = data
      ? applyBinary(base, data, this.direction === 'backward')
      : newId && (await this.objects.read(newId))?.content;
    if (bytes) return memoryLeaf(bytes);
    if (data) throw new Misfit(`its binary data for ${path} is damaged`);
    const error = new UnreadableFileError('the patch leaves out its binary content');
    return { kind: 'file', read: () => Promise.reject(error) };
  }
}

/** Applies a patch in memory, or takes it back. Where it does not fit, the result says why. */
export async function applyPatch(
  root: Folder,
  files: readonly ParsedFile[],
  direction: Direction,
  objects: ObjectStore,
): Promise<Applied | Misfit> {
  const application = new Application(root, direction, objects);
  const renames = files.map(({ change }) => change).filter(({ status }) => status === 'renamed');
  const vacated = new Set(renames.map((r) => (direction === 'forward' ? r.oldPath : r.path)));
  try {
    for (const file of direction === 'forward' ? files : files.toReversed()) {
      await application.add(file, vacated);
    }
  } catch (error) {
    if (error instanceof Misfit) return error;
    if (error instanceof UnreadableFileError) {
      return new Misfit(`a file that it changes cannot be read: ${error.message}`);
    }
    throw error;
  }
  return { root: overlay(root, application.edits), exact: application.exact };
}
