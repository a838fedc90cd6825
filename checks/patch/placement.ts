import { InputError } from '../errors.js';
import type { Finding } from '../finding.js';
import { once } from '../remember.js';
import { applyPatch, type Direction, Misfit } from './application.js';
import { folderTree } from './folder-tree.js';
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
  /** Damage that shows only against the files. */
  readonly damage?: Finding;
  readonly notice?: string;
}

function unavailable(reason: string): Placement {
  return { trees: { available: false, reason }, follows: false };
}

function refusal({ patch, blame }: Draft, fits: readonly Fit[]): Placement {
  const forward = fits.filter(({ base }) => base.direction === 'forward');
  const damage = forward.at(0)?.misfit?.damage;
  const why = forward.map(({ base, misfit }) => `${base.name}: ${misfit?.message}`).at(0);
  const placement = unavailable(`${patch.id} does not apply to ${why ?? 'an empty repository'}`);
  return damage
    ? { ...placement, damage: blame(damage.path, damage.line, damage.cause) }
    : placement;
}

function noticeOn({ patch }: Draft, { base, exact }: Fit): string | undefined {
  if (exact) return undefined;
  const how = base.direction === 'forward' ? 'applied to' : 'taken back from';
  return `${patch.id} was made from other versions of its files, and is ${how} ${base.name}`;
}

function isDamaged({ patch }: Draft): boolean {
  return patch.damage.length > 0;
}

/** Finds where in a repository the patches of files belong. */
export class Placer {
  private readonly head = (): Promise<Folder | undefined> => this.commitRoot('HEAD');
  private readonly index = once(() => this.indexRoot());
  private readonly workTree = once(() => {
    const { workTree } = this.repository;
    return Promise.resolve(workTree === undefined ? undefined : folderTree(workTree).root);
  });

  constructor(private readonly repository: Repository) {}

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
    for (const base of [...this.statedBases(run[0], baseCommit), ...this.localBases(run)]) {
      const fit = await this.fit(run, base);
      if (fit) fits.push(fit);
      if (fit?.exact && !fit.misfit) break;
    }
    const score = ({ roots, exact }: Fit): number => 2 * roots.length + Number(exact);
    const best = fits.filter(({ roots }) => roots.length > 1).sort((a, b) => score(b) - score(a));
    if (best.length === 0) return [refusal(run[0], fits)];
    const trees = best[0].roots.map((root) => new NodeTree(root));
    return trees.slice(1).map((after, index) => ({
      trees: { available: true, before: trees[index], after },
      follows: index > 0,
      notice: index === 0 ? noticeOn(run[0], best[0]) : undefined,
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

  private localBases(run: readonly Draft[]): Base[] {
    const [head, index, workTree] = [
      { name: 'HEAD', root: this.head },
      { name: 'the index', root: this.index },
      { name: 'the work tree', root: this.workTree },
    ].map((tree): Base[] => [
      { ...tree, direction: 'forward' },
      { ...tree, direction: 'backward' },
    ]);
    // What `git diff` prints may fit HEAD as well, but its before side has all that is staged.
    const unstaged = async (): Promise<Folder | undefined> =>
      run[0].patch.message === undefined && (await this.fit(run, workTree[1]))
        ? this.index()
        : undefined;
    return [{ ...index[0], root: unstaged }, ...head, ...index, ...workTree];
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
