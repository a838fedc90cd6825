import type { Readable } from 'node:stream';
import { InputError } from '../errors.js';
import { once } from '../remember.js';
import { hasPatchSuffix, patchPaths, readInput } from './inputs.js';
import { type CoverLetter, parsePatchFile, type PatchFile } from './patch-file.js';
import type { FileChange, Patch, Trees } from './patch.js';
import { type Placement, Placer } from './placement.js';
import { isRange, Repository } from './repository.js';
import type { Tree } from './tree.js';

export interface Series {
  /** Oldest first. */
  readonly patches: readonly Patch[];
  /** All that differs between the outer trees, where merges make that more than the patches. */
  readonly changes?: readonly FileChange[];
  readonly coverLetter?: CoverLetter;
  readonly repository?: Repository;
  /** What was left out, and why. */
  readonly notices: readonly string[];
  /** For a part of a longer series, all of its patches. */
  readonly whole?: readonly Patch[];
  /** For such a part, the files before the whole series: those that no patch has touched. */
  readonly base?: Tree;
  /** Before the first patch and after the last. */
  trees(): Promise<Trees>;
  close(): void;
}

export interface SeriesOptions {
  readonly cwd: string;
  /** Reads the index; there must be no inputs then. */
  readonly staged?: boolean;
  /** False lets commits be read without their hunks, which is much faster. */
  readonly hunks?: boolean;
  /** What `-` reads in place of the process's standard input. */
  readonly stdin?: Readable;
}

type Contents = Omit<Series, 'repository' | 'close'>;

const noRepository: Trees = {
  available: false,
  reason: 'there is no git repository here to apply the patch to',
};

/** `follows` says whether a patch, by its index, builds directly on the one before it. */
async function outerTrees(
  patches: readonly Patch[],
  follows: (index: number) => boolean,
): Promise<Trees> {
  const sides = [];
  for (const [index, patch] of patches.entries()) {
    const trees = await patch.trees();
    if (!trees.available) return trees;
    sides.push(trees);
    if (index > 0 && !follows(index)) {
      const gap = `${patch.id} does not build on ${patches[index - 1].id}`;
      return { available: false, reason: `the patches do not form one line of history: ${gap}` };
    }
  }
  if (sides.length === 0) return { available: false, reason: 'there are no patches' };
  return { available: true, before: sides[0].before, after: sides[sides.length - 1].after };
}

async function readStaged(repository: Repository, hunks?: boolean): Promise<Contents> {
  if (repository.workTree === undefined) throw new InputError('a bare repository has no index');
  const patch = await repository.staged({ hunks });
  const notices = patch.files.length === 0 ? ['nothing is staged'] : [];
  return { patches: [patch], notices, trees: () => patch.trees() };
}

async function readCommits(
  repository: Repository,
  revisions: readonly string[],
  hunks?: boolean,
): Promise<Contents> {
  const patches: Patch[] = [];
  const notices: string[] = [];
  const onSkipped = (notice: string): number => notices.push(notice);
  for await (const patch of repository.commits(revisions, { hunks, onSkipped }))
    patches.push(patch);
  if (patches.length === 0 && notices.length > 0) throw new InputError(notices[0]);
  if (patches.length === 0)
    notices.push(`${revisions.join(' ')} holds no commits but merges, if any`);
  const follows = (index: number): boolean => {
    const { origin } = patches[index];
    return origin.kind === 'commit' && origin.parents[0] === patches[index - 1].id;
  };
  return { patches, notices, trees: once(() => outerTrees(patches, follows)) };
}

async function readFiles(
  repository: Repository | undefined,
  paths: readonly string[],
  options: SeriesOptions,
): Promise<Contents> {
  const files: PatchFile[] = [];
  for (const path of paths) {
    files.push(await parsePatchFile(await readInput(path, options.cwd, options.stdin), path));
  }
  const drafts = files.flatMap((file) => file.drafts);
  const { coverLetter, baseCommit } = files.find((file) => file.coverLetter) ?? {};
  if (drafts.length === 0)
    throw new InputError(`${paths[0]} is a cover letter without its patches`);
  const placements = repository
    ? await new Placer(repository).place(drafts, baseCommit)
    : drafts.map((): Placement => ({ trees: noRepository, follows: false }));
  const headTree = once(async () => repository?.headTree());
  const patches = drafts.map(({ patch }, index): Patch => {
    const { trees, damage } = placements[index];
    return {
      ...patch,
      damage: damage ? [damage] : patch.damage,
      trees: async () => (trees.available ? trees : { ...trees, head: await headTree() }),
    };
  });
  const follows = (index: number): boolean => placements[index].follows;
  const notices = [
    ...files.flatMap((file) => file.notices),
    ...placements.flatMap(({ notice }) => notice ?? []),
  ];
  return { patches, coverLetter, notices, trees: once(() => outerTrees(patches, follows)) };
}

/** The patch files of an input, or undefined where it is a revision. */
async function patchFilesOf(
  input: string,
  cwd: string,
  repository: Repository | undefined,
): Promise<string[] | undefined> {
  // A bare repository has a file named HEAD.
  const paths = /^(?:[A-Z]+_)?HEAD$/.test(input) ? undefined : patchPaths(input, cwd);
  const isCommit = input !== '-' && (await repository?.findCommit(input)) !== undefined;
  if (paths?.length && isCommit) {
    throw new InputError(`'${input}' is both a path and a commit: write ./${input} or ${input}~0`);
  }
  if (isCommit) return undefined;
  if (paths?.length) return paths;
  if (paths)
    throw new InputError(`the folder ${input} holds no .patch, .diff, .eml or .mbox files`);
  if (hasPatchSuffix(input)) throw new InputError(`there is no file ${input}`);
  if (!repository)
    throw new InputError(`'${input}' is no file, and ${cwd} is not in a git repository`);
  if (isRange(input) || input === 'HEAD') return undefined;
  throw new InputError(`'${input}' is neither a commit of this repository nor a file`);
}

async function readContents(
  inputs: readonly string[],
  options: SeriesOptions,
  repository: Repository | undefined,
): Promise<Contents> {
  const { cwd, staged, hunks } = options;
  if (repository && staged) return readStaged(repository, hunks);
  const kinds = await Promise.all(inputs.map((input) => patchFilesOf(input, cwd, repository)));
  const paths = kinds.flatMap((files) => files ?? []);
  if (repository && paths.length === 0) {
    return readCommits(repository, inputs.length > 0 ? inputs : ['HEAD'], hunks);
  }
  if (kinds.includes(undefined)) throw new InputError('give revisions or patch files, not both');
  return readFiles(repository, paths, options);
}

/** Reads revisions and ranges, the index, or patch files, folders of them and `-`. */
export async function readSeries(
  inputs: readonly string[],
  options: SeriesOptions,
): Promise<Series> {
  if (options.staged && inputs.length > 0) throw new InputError('--staged takes no other input');
  const repository =
    inputs.length === 0 ? await Repository.open(options.cwd) : await Repository.find(options.cwd);
  const close = (): void => repository?.close();
  try {
    return { ...(await readContents(inputs, options, repository)), repository, close };
  } catch (error) {
    close();
    throw error;
  }
}

/** One patch of a series, to be reviewed by itself. */
export async function partOf(series: Series, patch: Patch): Promise<Series> {
  const first = await series.patches[0].trees();
  const base = first.available ? first.before : undefined;
  const trees = async (): Promise<Trees> => (base ? patch.trees() : first);
  return { ...series, patches: [patch], whole: series.patches, base, trees };
}
