import { folderTree } from '../../patch/folder-tree.js';
import type { Tree } from '../../patch/tree.js';
import { isHeader, unitLanguage } from '../../toolchain/languages.js';
import { buildMount, type Places } from './places.js';

/** The C sources and headers that a build left on the disk, such as `config.h`. */
export class GeneratedFiles {
  private readonly workTree?: Tree;
  private readonly buildFolder?: Tree;

  /** A file that one of `tracked` has is no product of a build, even where a side lacks it. */
  constructor(
    { workTree, buildFolder }: Places,
    private readonly tracked: readonly Tree[],
  ) {
    if (workTree) this.workTree = folderTree(workTree);
    if (buildFolder) this.buildFolder = folderTree(buildFolder);
  }

  async has(path: string): Promise<boolean> {
    // No other kind of file: a patch must not be able to include the user's notes or keys.
    if (!isHeader(path) && !unitLanguage(path)) return false;
    const [folder, inner] = this.locate(path);
    if (!(await folder?.has(inner))) return false;
    return !(await Promise.all(this.tracked.map((tree) => tree.has(path)))).includes(true);
  }

  /** The tree with these files within reach of `#include`. Its listings do not show them. */
  addTo(tree: Tree): Tree {
    return {
      paths: () => tree.paths(),
      list: (folder) => tree.list(folder),
      has: async (path) => (await tree.has(path)) || this.has(path),
      read: async (path) => (await tree.read(path)) ?? this.read(path),
    };
  }

  private async read(path: string): Promise<Uint8Array | undefined> {
    const [folder, inner] = this.locate(path);
    return (await this.has(path)) ? folder?.read(inner) : undefined;
  }

  private locate(path: string): [Tree | undefined, string] {
    return path.startsWith(`${buildMount}/`)
      ? [this.buildFolder, path.slice(buildMount.length + 1)]
      : [this.workTree, path];
  }
}
