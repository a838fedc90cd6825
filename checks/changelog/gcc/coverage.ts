import { posix } from 'node:path';
import { gccChangeLog } from '../../profiles/changelog.js';
import type { Change, Context } from '../context.js';
import type { Word } from '../entries.js';
import { PathGuesser } from '../guess.js';
import { isChangeLogFile, isImported, pathIn } from '../locations.js';
import { type Block, filesOf, isWildcard, type Message } from './parse.js';

export interface Mention {
  readonly file: Word;
  readonly block: Block;
  /** As the server reads it. Undefined in a block without a folder. */
  readonly path: string | undefined;
  /** The changed path that this is or, where it is wrong, can only mean. */
  readonly meant: string | undefined;
}

/** How the entries and the changed files match. */
export interface Coverage {
  readonly mentions: readonly Mention[];
  /** What needs an entry and has none, sorted. No wildcard stands for a new file. */
  readonly unmentioned: readonly Change[];
  readonly idleWildcards: readonly Mention[];
}

/** The files that the nightly update and the release managers write. */
export function changesAlone({ path, status }: Change): boolean {
  const isLog = posix.basename(path).startsWith('ChangeLog') && status !== 'deleted';
  return isLog || gccChangeLog.versionFiles.includes(path);
}

function comparePaths(left: Change, right: Change): number {
  return left.path < right.path ? -1 : 1;
}

export function coverageOf({ blocks }: Message, { changes }: Context): Coverage {
  const written = blocks.flatMap((block) =>
    filesOf(block).map((file) => {
      const path = block.folder === undefined ? undefined : pathIn(block.folder, file.text);
      return {
        file,
        block,
        path,
        meant: path !== undefined && changes.has(path) ? path : undefined,
      };
    }),
  );
  const exact = new Set(written.map(({ meant }) => meant));
  const guesser = new PathGuesser([...changes.keys()].filter((path) => !exact.has(path)));
  const mentions = written
    .filter(({ file }) => !isWildcard(file))
    .map(({ file, block, path, meant }) => {
      if (meant !== undefined || isChangeLogFile(file.text))
        return { file, block, path, meant: meant ?? path };
      return { file, block, path, meant: guesser.meantBy(file.text, block.folder) };
    });

  const named = new Set(mentions.map(({ meant }) => meant));
  const rest = [...changes.values()]
    .filter(({ path }) => !named.has(path) && !isImported(path) && !isChangeLogFile(path))
    .filter((change) => !changesAlone(change));
  const wildcards = written.filter(({ file }) => isWildcard(file));
  const prefixes = wildcards.flatMap(({ path }) => path?.slice(0, -1) ?? []);
  const prefixOf = ({ path, status }: Change): string | undefined =>
    status === 'added' ? undefined : prefixes.find((prefix) => path.startsWith(prefix));
  const used = new Set(rest.map(prefixOf));
  return {
    mentions,
    unmentioned: rest.filter((change) => prefixOf(change) === undefined).sort(comparePaths),
    idleWildcards: wildcards.filter(({ path }) => path && !used.has(path.slice(0, -1))),
  };
}
