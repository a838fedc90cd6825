import type { Patch } from '../patch/patch.js';
import type { Repository } from '../patch/repository.js';
import type { Series } from '../patch/series.js';
import { type Tree, UnreadableFileError } from '../patch/tree.js';
import { decodeText } from '../text/decode.js';
import type { ProfileName } from './profile.js';

/** Top-level folders that only GCC has. It shares `libiberty` and `include` with the binutils. */
const gccPath =
  /^(?:gcc|c\+\+tools|fixincludes|gnattools|gotools|lto-plugin|lib(?:ada|atomic|cc1|cody|cpp|ga68|gcc|gcobol|gfortran|gm2|go|gomp|grust|itm|objc|phobos|quadmath|sanitizer|ssp|stdc\+\+-v3|vtv))\//;

/** `* file.c (function): Text` or `* file.c: Text`. A bullet's first word is rarely a path. */
const gnuEntry =
  /^\t?\* (?:[\w+{},*-]*[./][\w+{},*./-]+|[A-Z]{4,}|Makefile)(?:, \S+)*(?: \(.*\))?:(?: |$)/m;
const gnuChangeLogHeader = /^\d{4}-\d\d-\d\d {1,2}\S.* [<(]\S+@/m;

/** Files at the root of a project that makes its ChangeLog from its commit messages. */
const gnuMarkers = ['build-aux/gitlog-to-changelog', 'gnulib-tool', 'cfg.mk', 'bootstrap.conf'];

const sampledCommits = 20;

async function isGccTree(tree: Tree): Promise<boolean> {
  return (await tree.has('gcc/BASE-VER')) || tree.has('gcc/DATESTAMP');
}

async function isGnuTree(tree: Tree): Promise<boolean> {
  if ((await Promise.all(gnuMarkers.map((path) => tree.has(path)))).includes(true)) return true;
  const start = decodeText((await tree.read('ChangeLog'))?.subarray(0, 8192) ?? new Uint8Array());
  return gnuChangeLogHeader.test(start) && /^\t\* /m.test(start);
}

/** One message proves little either way, so where there is a history, most of it must agree. */
async function hasGnuHistory(repository: Repository): Promise<boolean> {
  const ancestors = Array.from({ length: sampledCommits }, (_, depth) => `HEAD~${depth}`);
  const commits = await Promise.all(ancestors.map((name) => repository.findCommit(name)));
  const messages = commits.flatMap((commit) => commit?.message ?? []);
  return 2 * messages.filter((message) => gnuEntry.test(message)).length > messages.length;
}

function hasGnuEntries({ message, files }: Patch): boolean {
  const logged = files
    .filter(({ path }) => /(?:^|\/)ChangeLog$/.test(path))
    .flatMap(({ hunks }) => hunks.flatMap(({ lines }) => lines));
  return gnuEntry.test(message ?? '') || logged.some(({ text }) => gnuChangeLogHeader.test(text));
}

function hasGccPaths({ message, files }: Patch): boolean {
  const locations = (message ?? '').split('\n').filter((line) => /\/ChangeLog:?$/.test(line));
  return [...files.map(({ path }) => path), ...locations].some((path) => gccPath.test(path));
}

/** The tree that says most about the project: a commit's own, or else what is checked out. */
async function projectTree({ patches, repository }: Series): Promise<Tree | undefined> {
  const last = patches.at(-1);
  const trees = last?.origin.kind === 'file' ? undefined : await last?.trees();
  if (trees?.available) return trees.after;
  return repository?.headTree();
}

async function orFalse(answer: Promise<boolean>): Promise<boolean> {
  return answer.catch((error: unknown) => {
    if (error instanceof UnreadableFileError) return false;
    throw error;
  });
}

/** The profile of a project by its files alone, for when there is no patch yet. */
export async function detectTreeProfile(tree: Tree): Promise<ProfileName> {
  if (await orFalse(isGccTree(tree))) return 'gcc';
  return (await orFalse(isGnuTree(tree))) ? 'gnu' : 'plain';
}

export async function detectProfile(series: Series): Promise<ProfileName> {
  const { patches, repository } = series;
  const tree = await projectTree(series);
  const byTree = tree ? await detectTreeProfile(tree) : 'plain';
  if (byTree === 'gcc' || patches.some(hasGccPaths)) return 'gcc';
  if (byTree === 'gnu' || patches.some(hasGnuEntries)) return 'gnu';
  return repository && (await hasGnuHistory(repository)) ? 'gnu' : 'plain';
}
