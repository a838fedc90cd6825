import { InputError } from '../errors.js';
import { applyPatch, type Direction, Misfit } from './application.js';
import { folderTree } from './folder-tree.js';
import { once } from './once.js';
import type { Draft } from './patch-file.js';
import type { Trees } from './patch.js';
import type { Repository } from './repository.js';
import { NodeTree } from './trees/node-tree.js';
import type { Folder } from './trees/node.js';

/** A tree that patches may apply to, or (backward) that may already have them. */
interface Base {
  readonly name: string;
  readonly direction: Direction;
  /** Undefined where the repository has no such tree. */
  readonly root: () => Promise<Folder | undefined>;
}

/** The trees from before a run of patches to after it, one more than the patches that fit. */
interface Fit {
  readonly base: Base;
  readonly roots: readonly Folder[];
  readonly exact: boolean;
  readonly misfit?: Misfit;
}

export interface Placement {
  readonly trees: Trees;
  /** The patch applies on top of the one before it. */
  readonly follows: boolean;
}

function unavailable(reason: string): Placement {
  return { trees: { available: false, reason }, follows: false };
}

function isDamaged({ patch }: Draft): boolean {
  return patch.damage.length > 0;
}

/** Finds where in a repository the patches of files belong. */
export class Placer {
  private readonly localBases: readonly Base[];

  constructor(private readonly repository: Repository) {
    const { workTree } = repository;
    const trees = {
      HEAD: () => this.commitRoot('HEAD'),
      'the index': once(() => this.indexRoot()),
      'the work tree': once(() =>
        Promise.resolve(workTree ? folderTree(workTree).root : undefined),
      ),
    };
    this.localBases = Object.entries(trees).flatMap(([name, root]) => [
      { name, root, direction: 'forward' },
      { name, root, direction: 'backward' },
    ]);
  }

  /** Each run of patches that build on one another goes on the base that takes most of it. */
  async place(drafts: readonly Draft[], baseCommit?: string): Promise<Placement[]> {
    const placements: Placement[] = [];
    while (placements.length < drafts.length) {
      const rest = drafts.slice(placements.length);
      const damaged = rest.findIndex(isDamaged);
      if (damaged === 0) placements.push(unavailable(`${rest[0].patch.id} is damaged`));
      else {
        const run = damaged < 0 ? rest : rest.slice(0, damaged);
        placements.push(...(await this.placeRun(run, baseCommit)));
      }
    }
    return placements;
  }

  private async placeRun(run: readonly Draft[], baseCommit?: string): Promise<Placement[]> {
    const fits: Fit[] = [];
    for (const base of [...this.statedBases(run[0], baseCommit), ...this.localBases]) {
      const fit = await this.fit(run, base);
      if (fit) fits.push(fit);
      if (fit?.exact && !fit.misfit) break;
    }
    const score = ({ roots, exact }: Fit): number => 2 * roots.length + Number(exact);
    const best = fits.filter(({ roots }) => roots.length > 1).sort((a, b) => score(b) - score(a));
    if (best.length === 0) {
      const first = fits.find(({ base }) => base.direction === 'forward');
      const why = first ? `${first.base.name}: ${first.misfit?.message}` : 'an empty repository';
      return [unavailable(`${run[0].patch.id} does not apply to ${why}`)];
    }
    const trees = best[0].roots.map((root) => new NodeTree(root));
    return trees.slice(1).map((after, index) => ({
      trees: { available: true, before: trees[index], after },
      follows: index > 0,
    }));
  }

  private statedBases(draft: Draft, baseCommit: string | undefined): Base[] {
    const revisions = [draft.baseCommit ?? baseCommit, draft.commit && `${draft.commit}^`];
    return revisions
      .filter((revision) => revision !== undefined)
      .map((revision) => ({
        name: revision.replace(/(?<=^\w{12})\w+/, ''),
        direction: 'forward',
        root: () => this.commitRoot(revision),
      }));
  }

  private async fit(run: readonly Draft[], base: Base): Promise<Fit | undefined> {
    const start = await base.root();
    if (!start) return undefined;
    const forward = base.direction === 'forward';
    const roots = [start];
    let exact = true;
    for (const { files } of forward ? run : run.toReversed()) {
      const root = roots[roots.length - 1];
      const result = await applyPatch(root, files, base.direction, this.repository.objects);
      // Taking back only the last patches says nothing about the first.
      if (result instanceof Misfit)
        return forward ? { base, roots, exact, misfit: result } : undefined;
      roots.push(result.root);
      exact &&= result.exact;
    }
    return { base, roots: forward ? roots : roots.reverse(), exact };
  }

  private async commitRoot(revision: string): Promise<Folder | undefined> {
    const commit = await this.repository.findCommit(revision);
    return commit && this.repository.objects.folder(commit.tree);
  }

  private async indexRoot(): Promise<Folder | undefined> {
    if (this.repository.workTree === undefined) return undefined;
    try {
      return (await this.repository.indexTree()).root;
    } catch (error) {
      // An index with conflicts is no tree.
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }
}
