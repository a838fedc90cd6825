import { resolve } from 'node:path';
import { InputError } from '../errors.js';
import { once } from '../remember.js';
import { ChangeReader } from './git/changes.js';
import { type Commit, parseCommit } from './git/commit.js';
import { ObjectStore } from './git/objects.js';
import { type GitPlace, readOnlyEnvironment, runGit } from './git/run.js';
import { subjectOf } from './message.js';
import type { FileChange, Patch, Trees } from './patch.js';
import { NodeTree } from './trees/node-tree.js';
import { emptyFolder, type Folder, type Node, overlay } from './trees/node.js';

export interface ReadOptions {
  /** False reads only which files changed, which is much faster. */
  readonly hunks?: boolean;
}

export interface CommitOptions extends ReadOptions {
  /** Told of each commit that is left out because it cannot be read. Without it, that throws. */
  readonly onSkipped?: (notice: string) => void;
}

/** How many commits git works on while the caller is busy with an earlier one. */
const readAhead = { withHunks: 8, withoutHunks: 64 };

const emptyTreeIds: Readonly<Record<string, string>> = {
  sha1: '4b825dc642cb6eb9a060e54bf8d69288fbee4904',
  sha256: '6ef19b41225c5369f1c104d45d8d85efa9b057b53b14b4b9b939dd74decc5321',
};

const rangeOrders = {
  /** Oldest first, without merges. */
  series: ['--reverse', '--topo-order', '--no-merges'],
  /** Newest first and with merges, as `git log` has them. */
  log: [],
} as const;

class ShallowBoundaryError extends InputError {}

/** Whether a revision stands for a set of commits: `A..B`, `A...B`, `^A`, `A^!`, `A^@` or `A^-`. */
export function isRange(revision: string): boolean {
  return !revision.startsWith(':/') && /\.\.|^\^|\^(?:!|@|-\d*)$/.test(revision);
}

/** Reads a git repository and never writes to it. */
export class Repository {
  readonly objects: ObjectStore;
  private readonly changes: ChangeReader;

  private constructor(
    private readonly place: GitPlace,
    /** Absolute. For a linked work tree, its own folder under the main repository's. */
    readonly gitDirectory: string,
    /** Absolute; undefined for a bare repository. */
    readonly workTree: string | undefined,
    private readonly emptyTreeId: string,
  ) {
    // Away from the work tree, its `.gitattributes` cannot change how a commit reads.
    const env: NodeJS.ProcessEnv = { ...place.env, GIT_DIR: gitDirectory, GIT_WORK_TREE: '.' };
    env.GIT_INDEX_FILE &&= resolve(workTree ?? place.cwd, env.GIT_INDEX_FILE);
    this.objects = new ObjectStore(place);
    this.changes = new ChangeReader({ cwd: gitDirectory, env }, this.objects);
  }

  /** The repository around `cwd`; an `InputError` where there is none. */
  static async open(cwd: string, env: NodeJS.ProcessEnv = process.env): Promise<Repository> {
    const place = { cwd: resolve(cwd), env: readOnlyEnvironment(env) };
    const questions = ['--absolute-git-dir', '--show-object-format', '--show-toplevel'];
    // The last question fails in a bare repository, after the others are answered.
    const { output, complaint } = await runGit(place, ['rev-parse', ...questions]);
    const [gitDirectory, format, workTree] = output.toString().split('\n');
    if (gitDirectory !== '') {
      return new Repository(place, gitDirectory, workTree || undefined, emptyTreeIds[format]);
    }
    const absent = complaint.startsWith('not a git repository');
    throw new InputError(absent ? `${place.cwd} is not in a git repository` : `git: ${complaint}`);
  }

  /** As `open`, for work that can go on without a repository. */
  static async find(cwd: string, env?: NodeJS.ProcessEnv): Promise<Repository | undefined> {
    try {
      return await Repository.open(cwd, env);
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }

  /** Git's standard output; a failure is an `InputError` with git's reason. */
  async git(words: readonly string[]): Promise<string> {
    const { ok, output, complaint } = await runGit(this.place, words);
    if (!ok) throw new InputError(`git ${words[0]}: ${complaint}`);
    return output.toString();
  }

  /** Undefined where `revision` names no commit that this clone has. */
  async findCommit(revision: string): Promise<Commit | undefined> {
    // `:/text` takes all that follows as its text, so it cannot be peeled in one step.
    const object = await this.objects.read(revision);
    if (object?.type === 'tag') return this.findCommit(`${object.id}^{commit}`);
    return object?.type === 'commit' ? parseCommit(object) : undefined;
  }

  async tree(revision: string): Promise<NodeTree> {
    return new NodeTree(this.objects.folder((await this.requireCommit(revision)).tree));
  }

  /** Undefined before the first commit. */
  async headTree(): Promise<NodeTree | undefined> {
    const head = await this.findCommit('HEAD');
    return head && new NodeTree(this.rootOf(head));
  }

  /** What is staged, in the index that `GIT_INDEX_FILE` names if it is set. */
  async indexTree(): Promise<NodeTree> {
    const head = await this.findCommit('HEAD');
    const files = await this.changes.inIndex(head?.tree ?? this.emptyTreeId, false);
    return new NodeTree(this.withChanges(this.rootOf(head), files));
  }

  /** The index against `base`: `HEAD^` gives what an amended commit will hold. */
  async staged({
    hunks = true,
    base = 'HEAD',
  }: ReadOptions & { base?: string } = {}): Promise<Patch> {
    // A base that does not exist is the empty tree before a first commit.
    const commit = await this.findCommit(base);
    const files = await this.changes.inIndex(commit?.tree ?? this.emptyTreeId, hunks);
    const before = this.rootOf(commit);
    const trees = treesOf(before, this.withChanges(before, files));
    return { id: 'staged', origin: { kind: 'index' }, subject: '', files, damage: [], trees };
  }

  /** One commit, against its first parent or as if `against` were its only one. */
  async commit(
    revision: string,
    { hunks = true, against }: ReadOptions & { against?: string } = {},
  ): Promise<Patch> {
    const commit = await this.requireCommit(revision);
    const { id, commitDate, crlfLines, message, author, date } = commit;
    const parents = against === undefined ? commit.parents : [against];
    const parent = parents.length > 0 ? await this.findCommit(parents[0]) : undefined;
    if (parents.length > 0 && !parent) {
      throw new ShallowBoundaryError(
        `cannot tell what ${id.slice(0, 12)} changes: this shallow clone lacks its parent ` +
          '(git fetch --deepen=1 gets it)',
      );
    }
    const parentTree = parent?.tree ?? this.emptyTreeId;
    const files = await this.changes.betweenTrees(parentTree, commit.tree, hunks);
    const trees = treesOf(this.rootOf(parent), this.rootOf(commit));
    const origin = {
      kind: 'commit',
      parents,
      commitDate,
      ...(crlfLines.length > 0 && { crlfLines }),
    } as const;
    const subject = subjectOf(message);
    return { id, origin, subject, message, author, date, files, damage: [], trees };
  }

  /** The ids that `revisions` name. Each revision or range stands alone, unless one is `^A`. */
  async commitIds(
    revisions: readonly string[],
    order: keyof typeof rangeOrders = 'series',
  ): Promise<string[]> {
    const exclusions = revisions.filter((revision) => revision.startsWith('^'));
    const groups = exclusions.length > 0 ? [revisions] : revisions.map((revision) => [revision]);
    const lists = await Promise.all(
      groups.map(async (group) =>
        group.some(isRange)
          ? this.rangeIds(group, rangeOrders[order])
          : [(await this.requireCommit(group[0])).id],
      ),
    );
    return [...new Set(lists.flat())];
  }

  /** The commits of `commitIds`, a few at a time, so that memory does not grow with their number. */
  async *commits(revisions: readonly string[], options: CommitOptions = {}): AsyncGenerator<Patch> {
    yield* this.readCommits(await this.commitIds(revisions), options);
  }

  /** As `commits`, for ids in an order of the caller's choice. */
  async *readCommits(ids: readonly string[], options: CommitOptions = {}): AsyncGenerator<Patch> {
    const window = options.hunks === false ? readAhead.withoutHunks : readAhead.withHunks;
    const pending: Promise<Patch>[] = [];
    for (let next = 0; next < ids.length || pending.length > 0;) {
      while (next < ids.length && pending.length < window) {
        const patch = this.commit(ids[next++], options);
        // A failure is reported in its turn, below.
        patch.catch(() => undefined);
        pending.push(patch);
      }
      const patch = await pending.shift()?.catch((error: unknown) => {
        if (!(error instanceof ShallowBoundaryError) || !options.onSkipped) throw error;
        options.onSkipped(error.message);
      });
      if (patch) yield patch;
    }
  }

  /** Ends the git processes. Forgetting this does not keep Node.js from exiting. */
  close(): void {
    this.objects.close();
    this.changes.close();
  }

  private async requireCommit(revision: string): Promise<Commit> {
    const commit = await this.findCommit(revision);
    if (commit) return commit;
    if (revision === 'HEAD') throw new InputError('the current branch has no commits yet');
    throw new InputError(`'${revision}' is no commit of this repository`);
  }

  private async rangeIds(range: readonly string[], options: readonly string[]): Promise<string[]> {
    const words = ['rev-list', ...options, '--end-of-options', ...range, '--'];
    const { ok, output, complaint } = await runGit(this.place, words);
    if (ok) return output.toString().split('\n').slice(0, -1);
    const unknown = /^(bad revision|bad object|Invalid)/.test(complaint);
    throw new InputError(
      unknown ? `'${range.join(' ')}' is no range of this repository` : `git: ${complaint}`,
    );
  }

  private rootOf(commit: Commit | undefined): Folder {
    return commit ? this.objects.folder(commit.tree) : emptyFolder;
  }

  private withChanges(base: Folder, files: readonly FileChange[]): Folder {
    const edits = new Map<string, Node | null>();
    for (const { status, oldPath } of files) {
      if (status === 'deleted' || status === 'renamed') edits.set(oldPath, null);
    }
    for (const { path, newMode, newId } of files) {
      if (newId !== undefined) edits.set(path, this.objects.node(newMode, newId));
    }
    return overlay(base, edits);
  }
}

function treesOf(before: Folder, after: Folder): () => Promise<Trees> {
  return once(() =>
    Promise.resolve({ available: true, before: new NodeTree(before), after: new NodeTree(after) }),
  );
}
