import { type Finding, isError } from '../../finding.js';
import type { Patch } from '../../patch/patch.js';
import type { Repository } from '../../patch/repository.js';
import { gccChangeLog } from '../../profiles/changelog.js';
import type { Project } from '../../project.js';
import { splitLines } from '../../text/decode.js';
import { contextOf } from '../context.js';
import type { Line } from '../entries.js';
import type { Judgement, PlacedEntry } from '../judgement.js';
import { judgeLineEnds } from '../line-ends.js';
import { pathIn } from '../locations.js';
import { report } from '../report.js';
import { isWildcard } from './parse.js';
import { checkSecondLine, type Reading, verifyMessage } from './verify.js';

export interface GccJudgement extends Judgement {
  /** For a revert, of the reverted commit's message. */
  readonly reading?: Reading;
  readonly reverted?: Patch;
}

const nothing: GccJudgement = { findings: [], notices: [], entries: [] };

function placedEntries({ message, coverage, context }: Reading): PlacedEntry[] {
  const meant = new Map(coverage.mentions.map((mention) => [mention.file, mention.meant]));
  const below = (prefix: string): string[] =>
    [...context.changes.keys()].filter((path) => path.startsWith(prefix));
  return message.blocks.flatMap(({ folder = '', entries }) =>
    entries.map((entry) => {
      const paths = entry.files.flatMap((file) =>
        isWildcard(file) ? below(pathIn(folder, file.text.slice(0, -1))) : (meant.get(file) ?? []),
      );
      return { ...entry, paths, source: null };
    }),
  );
}

function findRevert(texts: readonly string[]): (Line & { commit: string }) | undefined {
  for (const [index, text] of texts.entries()) {
    const commit = /^This reverts commit ([\da-f]+)\.$/.exec(text)?.[1];
    if (commit !== undefined) return { number: index + 1, text, commit };
  }
  return undefined;
}

/** Only a whole repository of the patch's own can prove that a commit does not exist. */
async function knowsHistory(patch: Patch, repository: Repository | undefined): Promise<boolean> {
  if (!repository || patch.origin.kind === 'file') return false;
  return (await repository.git(['rev-parse', '--is-shallow-repository'])).trim() === 'false';
}

/** The server takes a revert's entries from the commit that it reverts. */
async function judgeRevert(
  patch: Patch,
  revert: Line & { commit: string },
  project: Project,
  repository: Repository | undefined,
): Promise<GccJudgement> {
  const commit = await repository?.findCommit(revert.commit);
  const parent = commit && (await repository?.findCommit(commit.parents.at(0) ?? commit.id));
  if (!repository || !parent) {
    if (!(await knowsHistory(patch, repository))) {
      const notice = `the entries of a revert are not checked: commit ${revert.commit} is not at hand`;
      return { ...nothing, notices: [notice] };
    }
    const message = `there is no commit ${revert.commit}: name the one that was pushed`;
    return { ...nothing, findings: [report('revert', revert, message)] };
  }
  const reverted = await repository.commit(commit.id, { hunks: false });
  const texts = splitLines(reverted.message ?? '');
  const context = await contextOf(reverted, project);
  const { findings, reading } = verifyMessage(texts, reverted.author, context, { reverted: true });
  const cause = findings.find(isError);
  if (!cause) return { ...nothing, reading, reverted };
  const message =
    `the server reuses the reverted commit's entries, which it rejects (${cause.rule}): ` +
    'reword this line, and write entries for the revert';
  return { ...nothing, findings: [report('revert', revert, message)] };
}

export function crlfLinesOf({ origin }: Patch): readonly number[] {
  return (origin.kind === 'commit' && origin.crlfLines) || [];
}

/** To the server, a CR is white space at the end of its line. */
function checkLineEnds(patch: Patch, reading: Reading | undefined): Finding[] {
  const start = reading?.message.log.at(0)?.number ?? Infinity;
  const number = crlfLinesOf(patch).find((line) => line === 2 || line >= start);
  const message = 'the message is stored with CRLF line ends: commit it again with LF';
  return number === undefined ? [] : [report('line-ends', { number, text: '' }, message)];
}

async function judgeLiterally(
  patch: Patch,
  project: Project,
  repository?: Repository,
): Promise<GccJudgement> {
  const texts = splitLines(patch.message ?? '');
  if (texts[0] === gccChangeLog.exemptSubject) return nothing;
  const secondLine = checkSecondLine(texts);
  const revert = findRevert(texts);
  if (revert) {
    const judgement = await judgeRevert(patch, revert, project, repository);
    return { ...judgement, findings: [...secondLine, ...judgement.findings] };
  }
  const { findings, reading } = verifyMessage(texts, patch.author, await contextOf(patch, project));
  const entries = reading ? placedEntries(reading) : [];
  const lineEnds = checkLineEnds(patch, reading);
  return { findings: [...secondLine, ...lineEnds, ...findings], notices: [], entries, reading };
}

/** Gives an error exactly where GCC's server rejects the commit. */
export function judgeAsGcc(
  patch: Patch,
  project: Project,
  repository?: Repository,
): Promise<GccJudgement> {
  return judgeLineEnds(patch, (version) => judgeLiterally(version, project, repository));
}
