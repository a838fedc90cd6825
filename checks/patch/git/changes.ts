import { InputError } from '../../errors.js';
import { decodeLines } from '../../text/decode.js';
import { parseDiff } from '../diff/parse.js';
import { unquotePath } from '../diff/paths.js';
import type { FileChange } from '../patch.js';
import { submoduleMode } from '../trees/node.js';
import { Batch, RequestFailure } from './batch.js';
import type { ObjectStore } from './objects.js';
import { type GitPlace, OutputTooLarge, runGit } from './run.js';

/** `git diff-tree --stdin` echoes a line that is no id, and no line of a diff looks like this. */
const endMark = '=\n';

/** As for a patch file. Only the import of a whole tree comes near it. */
const megabyteLimit = 128;
const byteLimit = megabyteLimit * 2 ** 20;

const statuses: Readonly<Record<string, FileChange['status']>> = {
  A: 'added',
  C: 'copied',
  D: 'deleted',
  R: 'renamed',
};

function diffOptions(hunks: boolean): string[] {
  const patch = ['--patch', '--unified=3', '--indent-heuristic', '--no-ext-diff', '--no-textconv'];
  return ['-r', '--raw', '--no-abbrev', '-M', '-l1000', ...(hunks ? patch : [])];
}

function answerLength(received: Buffer, seen: number): number | undefined {
  if (received.toString('latin1', 0, endMark.length) === endMark) return endMark.length;
  const found = received.indexOf(`\n${endMark}`, Math.max(0, seen - endMark.length));
  return found < 0 ? undefined : found + 1 + endMark.length;
}

/** `:<old mode> <new mode> <old id> <new id> <status> TAB <path> [TAB <new path>]` */
function parseRawLine(line: string): FileChange {
  const [fields, ...names] = line.slice(1).split('\t');
  const [oldMode, newMode, oldId, newId, letter] = fields.split(' ');
  const [oldPath, path = oldPath] = names.map(unquotePath);
  if (letter === 'U') throw new InputError(`${path} has an unresolved conflict in the index`);
  const status = statuses[letter[0]] ?? 'modified';
  return {
    status,
    path,
    oldPath,
    ...(status !== 'added' && { oldMode, oldId }),
    ...(status !== 'deleted' && { newMode, newId }),
    binary: false,
    hunks: [],
  };
}

/** The raw lines say what changed; the patch after them, if there is one, adds the content. */
function parseChanges(output: Buffer): FileChange[] {
  const lines = decodeLines(output);
  const files = lines.filter(({ text }) => text[0] === ':').map(({ text }) => parseRawLine(text));
  // A file that becomes a link, or the reverse, comes as a removal and an addition: the last wins.
  const contents = new Map(parseDiff(lines).files.map(({ change }) => [change.path, change]));
  return files.map((file) => {
    const content = contents.get(file.path);
    if (!content || (file.newMode ?? file.oldMode) === submoduleMode) return file;
    return {
      ...file,
      binary: content.binary,
      hunks: content.hunks,
      incomplete: content.incomplete,
    };
  });
}

/** Of a diff past the limit, only the list of files is read. */
async function withinLimit(
  hunks: boolean,
  read: (hunks: boolean) => Promise<FileChange[]>,
): Promise<FileChange[]> {
  try {
    return await read(hunks);
  } catch (error) {
    if (!hunks || !(error instanceof OutputTooLarge)) throw error;
    const incomplete = `the diff is larger than the limit of ${megabyteLimit} MiB`;
    return (await read(false)).map((file) => ({ ...file, incomplete }));
  }
}

/** Asks git's plumbing, which ignores the user's diff settings, what changed. */
export class ChangeReader {
  private readonly withHunks: Batch;
  private readonly withoutHunks: Batch;
  private readonly treePlace: GitPlace;

  constructor(
    private readonly place: GitPlace,
    private readonly objects: ObjectStore,
  ) {
    // Without an index, git neither spends time on loading one nor takes attributes from it.
    this.treePlace = { ...place, env: { ...place.env, GIT_INDEX_FILE: 'no-index' } };
    const batch = (hunks: boolean): Batch => {
      const words = ['diff-tree', '--stdin', ...diffOptions(hunks)];
      return new Batch(this.treePlace, words, answerLength, byteLimit);
    };
    this.withHunks = batch(true);
    this.withoutHunks = batch(false);
  }

  betweenTrees(before: string, after: string, hunks: boolean): Promise<FileChange[]> {
    return withinLimit(hunks, (withHunks) => this.diffTrees(before, after, withHunks));
  }

  inIndex(base: string, hunks: boolean): Promise<FileChange[]> {
    return withinLimit(hunks, (withHunks) => this.diffIndex(base, withHunks));
  }

  close(): void {
    this.withHunks.close();
    this.withoutHunks.close();
  }

  private async diffTrees(before: string, after: string, hunks: boolean): Promise<FileChange[]> {
    const batch = hunks ? this.withHunks : this.withoutHunks;
    try {
      const answer = await batch.ask(`${before} ${after}\n${endMark}`);
      // Left in, the mark could pass for the rest of a line that a mailer wrapped.
      return parseChanges(answer.subarray(0, -endMark.length));
    } catch (error) {
      if (!(error instanceof RequestFailure)) throw error;
      return this.aroundMissingBlobs(this.treePlace, ['diff-tree', before, after], hunks);
    }
  }

  private async diffIndex(base: string, hunks: boolean): Promise<FileChange[]> {
    const command = ['diff-index', '--cached', '--ita-invisible-in-index', base];
    const { ok, output } = await runGit(
      this.place,
      [...command, ...diffOptions(hunks), '--'],
      byteLimit,
    );
    return ok ? parseChanges(output) : this.aroundMissingBlobs(this.place, command, hunks);
  }

  /** Git gives up on a whole diff for one missing blob, so diff the other files without it. */
  private async aroundMissingBlobs(
    place: GitPlace,
    command: readonly string[],
    hunks: boolean,
  ): Promise<FileChange[]> {
    const diff = async (...options: string[]): Promise<FileChange[]> => {
      const { ok, output, complaint } = await runGit(place, [...command, ...options], byteLimit);
      if (!ok) throw new InputError(`git ${command[0]}: ${complaint}`);
      return parseChanges(output);
    };
    // Only equal ids make a rename here, which takes no content.
    const all = await diff(...diffOptions(false), '-M100%', '--');
    const readable = await Promise.all(all.map((file) => this.isReadable(file)));
    const lacking = all.filter((_, index) => !readable[index]);
    const paths = new Set(lacking.flatMap(({ oldPath, path }) => [oldPath, path]));
    const excluded = [...paths].map((path) => `:(top,exclude,literal)${path}`);
    const rest = readable.includes(true)
      ? await diff(...diffOptions(hunks), '--', ...excluded)
      : [];
    const incomplete = 'this clone lacks its content';
    const marked = lacking.map((file) =>
      hunks && file.oldId !== file.newId ? { ...file, incomplete } : file,
    );
    return [...rest, ...marked].sort((left, right) => (left.path < right.path ? -1 : 1));
  }

  private async isReadable({ oldId, newId, oldMode, newMode }: FileChange): Promise<boolean> {
    const has = async (id?: string, mode?: string): Promise<boolean> =>
      id === undefined || mode === submoduleMode || (await this.objects.read(id)) !== undefined;
    return (await has(oldId, oldMode)) && has(newId, newMode);
  }
}
