// Repairs each message of a GCC history, as it is and with its tabs turned into spaces.
//   npx tsx bench/changelog-repair.ts GCC_REPOSITORY REVISION...
import { fixMessage } from '../checks/changelog/fix/fix.js';
import { verdictOn } from '../checks/changelog/verdict.js';
import type { Patch } from '../checks/patch/patch.js';
import { Repository } from '../checks/patch/repository.js';
import type { Project } from '../checks/project.js';

const project: Project = { profile: 'gcc', settings: {} };
const repository = await Repository.open(process.argv[2]);
const tally = new Map<string, number>();

function count(what: string): void {
  tally.set(what, (tally.get(what) ?? 0) + 1);
}

function fail(patch: Patch, what: string): void {
  process.stdout.write(`${patch.id}: ${what}\n`);
  process.exitCode = 1;
}

async function isAccepted(patch: Patch): Promise<boolean> {
  return (await verdictOn(patch, project, repository)).accepted;
}

/** All but file names and headings, which a repair may correct. */
async function ownWords(patch: Patch): Promise<string[]> {
  const { entries } = await verdictOn(patch, project);
  const names = entries.flatMap(({ files }) => files.map(({ text }) => text));
  return (patch.message?.split(/[\s,:()]+/) ?? []).filter(
    (word) => word !== '' && !names.includes(word) && !/(?:\/|ChangeLog)$/.test(word),
  );
}

async function repair(patch: Patch, kind: string): Promise<void> {
  const fixed = { ...patch, message: (await fixMessage(patch, project)) ?? patch.message };
  if ((await fixMessage(fixed, project)) !== undefined) fail(patch, `${kind}: does not converge`);
  const lost = (await ownWords(patch)).filter((word) => !fixed.message?.includes(word));
  if (lost.length > 0) fail(patch, `${kind}: loses ${lost.join(' ')}`);
  count(`${kind}, then ${(await isAccepted(fixed)) ? 'accepted' : 'rejected'}`);
}

const ids = await repository.git(['rev-list', '--no-merges', ...process.argv.slice(3)]);
for await (const patch of repository.readCommits(ids.trim().split('\n'), { hunks: false })) {
  const accepted = await isAccepted(patch);
  await repair(patch, accepted ? 'accepted' : 'rejected');
  const spaced = { ...patch, message: patch.message?.replace(/^\t/gm, ' '.repeat(8)) };
  if (accepted && !(await isAccepted(spaced))) await repair(spaced, 'tabs lost');
}
for (const [what, amount] of [...tally].sort()) process.stdout.write(`${amount} ${what}\n`);
