/**
 * Read-only files at one state: a commit, the index, a folder, or a base with a patch applied in
 * memory. Paths are relative to the root, with `/`. No path or symbolic link leads out of a tree.
 */
export interface Tree {
  /**
   * Every file, also those that a sparse checkout leaves out. This is slow in a tree of GCC's
   * size, so checks that run in hooks use `has`, `list` and `read`.
   */
  paths(): Promise<ReadonlySet<string>>;
  /** The names in one folder (`''` is the root), with a `/` after those that are folders. */
  list(folder: string): Promise<readonly string[]>;
  /** Whether `path` is a file or a symbolic link. A folder is not: use `list`. */
  has(path: string): Promise<boolean>;
  /**
   * A file's bytes, through symbolic links; undefined where there is no such file.
   * Throws `UnreadableFileError` where there is one whose content cannot be had.
   */
  read(path: string): Promise<Uint8Array | undefined>;
  /** Git's blob id of what `read` gives, where it is known without reading: equal ids, equal bytes. */
  contentId?(path: string): Promise<string | undefined>;
}

/** A file that a tree lists but cannot give: a partial clone lacks it, or it is past a limit. */
export class UnreadableFileError extends Error {
  override readonly name: string = 'UnreadableFileError';
}
