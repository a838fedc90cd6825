import { readMessageFile } from '../../checks/changelog/message-file.js';
import { fixConventions } from '../../checks/conventions/fix.js';
import { InputError } from '../../checks/errors.js';
import type { Fix } from '../../checks/finding.js';
import type { Patch } from '../../checks/patch/patch.js';
import { type PatchEdit, rewritePatchFile } from '../../checks/patch/rewrite.js';
import type { Series } from '../../checks/patch/series.js';
import type { Project } from '../../checks/project.js';
import { remember } from '../../checks/remember.js';
import { reviewText } from '../../checks/review/findings.js';
import type { PartName } from '../../checks/review/review.js';
import { tell } from '../terminal.js';
import { repairSources } from './files.js';
import { sparingLaterPatches } from './later-patches.js';
import { offerRewording } from './reword.js';

interface Repair {
  readonly patch: Patch;
  readonly message?: string;
  readonly fixes: ReadonlyMap<string, readonly Fix[]>;
}

async function planRepair(
  patch: Patch,
  series: Series,
  project: Project,
  parts: readonly PartName[],
): Promise<Repair> {
  const fixes = new Map<string, Fix[]>(
    parts.includes('conventions') ? await fixConventions(patch, project) : [],
  );
  if (!parts.includes('changelog')) return { patch, fixes };
  const review = await reviewText(patch, project, ['changelog'], series);
  // Under the gnu profile, entries may also stand in a ChangeLog file that the patch edits.
  for (const { file, fix } of review.patch.findings) {
    if (file !== null && fix) remember(fixes, file, () => []).push(fix);
  }
  return { patch, fixes, message: review.patch.correctedMessage };
}

async function repairPatchFiles(repairs: readonly Repair[], { patches }: Series): Promise<void> {
  const edits = new Map<string, PatchEdit[]>();
  for (const { patch, message, fixes: wanted } of repairs) {
    if (patch.origin.kind !== 'file') continue;
    const fixes = sparingLaterPatches(patch, wanted, patches.slice(patches.indexOf(patch) + 1));
    if (message === undefined && fixes.size === 0) continue;
    const { path, position } = patch.origin;
    remember(edits, path, () => []).push({ position, message, fixes });
  }
  for (const [path, fileEdits] of edits) {
    await rewritePatchFile(path, fileEdits);
    tell(`repaired ${path}`);
  }
}

/** Repairs patch files, the index and message files in place, and a commit's lines in the work tree. */
export async function repairSeries(
  series: Series,
  project: Project,
  { parts, messageFile }: { readonly parts: readonly PartName[]; readonly messageFile?: string },
): Promise<void> {
  const { patches, repository } = series;
  if (patches.some(({ origin }) => origin.kind === 'file' && origin.path === '-')) {
    throw new InputError('--fix cannot rewrite standard input: save the patch to a file');
  }
  const plans = await Promise.all(
    patches.map((patch) => planRepair(patch, series, project, parts)),
  );
  const repairs = plans.filter(({ message, fixes }) => message !== undefined || fixes.size > 0);
  await repairPatchFiles(repairs, series);
  if (!repository) return;
  const inRepository = repairs.filter(({ patch }) => patch.origin.kind !== 'file');
  for (const { patch, fixes } of inRepository) await repairSources(repository, patch, fixes);
  const rewordings = inRepository.flatMap(({ patch, message }) =>
    message === undefined ? [] : { patch, message },
  );
  if (messageFile === undefined) (await offerRewording(repository, rewordings)).forEach(tell);
  else if (rewordings.length > 0) {
    await (await readMessageFile(messageFile, repository)).write(rewordings[0].message);
    tell(`repaired ${messageFile}`);
  }
}
