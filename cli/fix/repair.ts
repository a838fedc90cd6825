import { readMessageFile } from '../../checks/changelog/message-file.js';
import { fixConventions } from '../../checks/conventions/fix.js';
import { InputError } from '../../checks/errors.js';
import type { Fix } from '../../checks/finding.js';
import type { Patch } from '../../checks/patch/patch.js';
import type { Repository } from '../../checks/patch/repository.js';
import { type PatchEdit, rewritePatchFile } from '../../checks/patch/rewrite.js';
import type { Series } from '../../checks/patch/series.js';
import type { Project } from '../../checks/project.js';
import { remember } from '../../checks/remember.js';
import { reviewText } from '../../checks/review/findings.js';
import type { PartName } from '../../checks/review/review.js';
import { applyFixes } from '../../checks/text/fix.js';
import { counted, shortId } from '../report/words.js';
import { tell } from '../terminal.js';
import { fixStagedFile, fixWorkTreeFile } from './files.js';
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
  const review = await reviewText(patch, project, ['changelog'], series.repository);
  // Under the gnu profile, entries may also stand in a ChangeLog file that the patch edits.
  for (const { file, fix } of review.patch.findings) {
    if (file !== null && fix) remember(fixes, file, () => []).push(fix);
  }
  return { patch, fixes, message: review.patch.correctedMessage };
}

async function repairPatchFiles(repairs: readonly Repair[]): Promise<void> {
  const edits = new Map<string, PatchEdit[]>();
  for (const { patch, message, fixes } of repairs) {
    if (patch.origin.kind !== 'file') continue;
    const { path, position } = patch.origin;
    remember(edits, path, () => []).push({ position, message, fixes });
  }
  for (const [path, fileEdits] of edits) {
    await rewritePatchFile(path, fileEdits);
    tell(`repaired ${path}`);
  }
}

async function repairSources({ patch, fixes }: Repair, repository: Repository): Promise<void> {
  const trees = await patch.trees();
  for (const change of patch.files) {
    const { path } = change;
    const wanted = fixes.get(path) ?? [];
    const patched = wanted.length > 0 && trees.available && (await trees.after.read(path));
    if (!patched) continue;
    const isStaged = patch.origin.kind === 'index';
    if (isStaged) await fixStagedFile(repository, change, applyFixes(patched, wanted));
    const { workTree } = repository;
    const made = workTree ? await fixWorkTreeFile(workTree, path, patched, wanted) : 0;
    const places = `${counted(made, 'place')} of ${wanted.length} in the work tree`;
    const advice = made > 0 ? `; amend ${shortId(patch.id)} with that` : '';
    tell(
      isStaged
        ? `repaired ${path} in the index, and ${places}`
        : `repaired ${path}: ${places}${advice}`,
    );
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
  await repairPatchFiles(repairs);
  if (!repository) return;
  const inRepository = repairs.filter(({ patch }) => patch.origin.kind !== 'file');
  for (const repair of inRepository) await repairSources(repair, repository);
  const rewordings = inRepository.flatMap(({ patch, message }) =>
    message === undefined ? [] : { patch, message },
  );
  if (messageFile === undefined) (await offerRewording(repository, rewordings)).forEach(tell);
  else if (rewordings.length > 0) {
    await (await readMessageFile(messageFile, repository)).write(rewordings[0].message);
    tell(`repaired ${messageFile}`);
  }
}
