// Reviews each commit of a history, and tallies what was built and what was not.
//   npx tsx bench/history.ts REPOSITORY "REV-LIST ARGUMENTS" ["REVIEW ARGUMENTS" [PEER-COMPILER]]
// With a peer, it also lists where the two disagree on which functions changed, and how many
// lines the diffs of each have.
import { execFileSync, spawnSync } from 'node:child_process';
import type { UnitReport } from '../checks/assembly/report.js';
import type { Review } from '../checks/review/review.js';
import { splitWords } from '../checks/toolchain/flags.js';
import { gnit } from './compare.js';

const [repository, revisions, reviewArguments = '', peer] = process.argv.slice(2);

function say(line: string): void {
  process.stdout.write(`${line}\n`);
}

function unitsOf(commit: string, ...extra: string[]): readonly UnitReport[] | undefined {
  const words = ['-C', repository, 'review', commit, '--format=json', ...extra];
  const { status, stdout, stderr } = spawnSync(
    gnit[0],
    [gnit[1], ...words, ...splitWords(reviewArguments)],
    { encoding: 'utf8', maxBuffer: Infinity },
  );
  if (status === 1) say(`${commit}: blocked`);
  if (status === 0 || status === 1) return (JSON.parse(stdout) as Review).assembly?.units ?? [];
  say(`${commit}: failed: ${stderr.trim()}`);
  return undefined;
}

function outcome({ status, compiler, reason = '' }: UnitReport): string {
  const cause = reason
    .replace(/\S+:\d+:\d+: /g, '')
    .replace(/includes \S+, (.*) to \S+,/, '… $1 …');
  return `${status === 'not-built' ? 'not built' : `built by ${compiler}`}${cause && `: ${cause}`}`;
}

function changedFunctions(units: readonly UnitReport[]): string[] {
  return units.flatMap(({ file, functions }) => functions.map(({ name }) => `${file}:${name}`));
}

function changedLines(units: readonly UnitReport[]): number {
  const diffs = units.flatMap(({ functions, data }) => [...functions, ...data]);
  return diffs.reduce((sum, { diff }) => sum + (diff.match(/^[-+]/gm)?.length ?? 0), 0);
}

const tally = new Map<string, number>();

function count(what: string, amount = 1): void {
  tally.set(what, (tally.get(what) ?? 0) + amount);
}

function compareWithPeer(commit: string, units: readonly UnitReport[]): void {
  const peerUnits = unitsOf(commit, '--only=assembly', '--cc', peer) ?? [];
  const [ours, theirs] = [units, peerUnits].map(changedFunctions);
  const onlyOurs = ours.filter((name) => !theirs.includes(name));
  const onlyTheirs = theirs.filter((name) => !ours.includes(name));
  if (onlyOurs.length > 0) say(`${commit}: changed only for gnit: ${onlyOurs.join(' ')}`);
  if (onlyTheirs.length > 0) say(`${commit}: changed only for the peer: ${onlyTheirs.join(' ')}`);
  count('commits on which both agree', Number(onlyOurs.length + onlyTheirs.length === 0));
  count('functions changed for both', ours.length - onlyOurs.length);
  count("changed lines in gnit's diffs", changedLines(units));
  count("changed lines in the peer's diffs", changedLines(peerUnits));
}

const listing = ['-C', repository, 'rev-list', '--abbrev-commit', ...splitWords(revisions)];
for (const commit of execFileSync('git', listing, { encoding: 'utf8' }).trim().split('\n')) {
  const units = unitsOf(commit);
  count(units ? 'commits reviewed' : 'commits failed');
  for (const unit of units ?? []) count(`units ${outcome(unit)}`);
  if (units && peer) compareWithPeer(commit, units);
}
for (const [what, amount] of [...tally].sort()) say(`${String(amount).padStart(7)} ${what}`);
process.exitCode = tally.has('commits failed') ? 1 : 0;
