// Where a template can go.
import { basename, dirname, relative, resolve, sep } from 'node:path';
import { bugNotices } from '../../checks/changelog/generate/bugs.js';
import { completeMessage } from '../../checks/changelog/generate/complete.js';
import { formatTemplate } from '../../checks/changelog/generate/layout.js';
import { completeRecord } from '../../checks/changelog/generate/record.js';
import { makeTemplate } from '../../checks/changelog/generate/template.js';
import { findLocations } from '../../checks/changelog/locations.js';
import { readMessageFile } from '../../checks/changelog/message-file.js';
import { nextAuthor } from '../../checks/changelog/pending.js';
import { headerLines, signature } from '../../checks/changelog/records.js';
import { planUpdates, writeUpdates } from '../../checks/changelog/write.js';
import { InputError } from '../../checks/errors.js';
import { folderTree } from '../../checks/patch/folder-tree.js';
import { subjectOf } from '../../checks/patch/message.js';
import type { Patch, Person } from '../../checks/patch/patch.js';
import { type PatchEdit, rewritePatchFile } from '../../checks/patch/rewrite.js';
import { gccChangeLog } from '../../checks/profiles/changelog.js';
import { remember } from '../../checks/remember.js';
import { decodeText, splitLines } from '../../checks/text/decode.js';
import { applyFixes } from '../../checks/text/fix.js';
import { writeAtomically } from '../../checks/text/write.js';
import { readFileIfPresent } from '../../checks/toolchain/runtime-files.js';
import { printable, tell } from '../terminal.js';
import type { Job } from './job.js';

/** Of several patches, each gets a line that says which it is. */
function print(patch: Patch, text: string, { series }: Job): void {
  const title = series.patches.length > 1 ? `# ${patch.id} ${patch.subject}\n` : '';
  process.stdout.write(printable(title + text));
}

async function completed(patch: Patch, { project, options }: Job): Promise<string> {
  const { message, notices } = await completeMessage(patch, project, options);
  notices.forEach(tell);
  return message;
}

export async function printTemplates(job: Job): Promise<void> {
  for (const patch of job.series.patches) {
    const template = await makeTemplate(patch, job.project, job.options);
    [...template.notices, ...bugNotices(template)].forEach(tell);
    print(patch, formatTemplate(template), job);
  }
}

export async function printMessages(job: Job): Promise<void> {
  for (const patch of job.series.patches) print(patch, await completed(patch, job), job);
}

export async function appendToPatchFiles(job: Job): Promise<void> {
  const edits = new Map<string, PatchEdit[]>();
  for (const patch of job.series.patches) {
    const { origin } = patch;
    if (origin.kind !== 'file' || origin.path === '-') {
      throw new InputError('--append needs a patch file; --merge prints the message instead');
    }
    const message = await completed(patch, job);
    // A bare diff has no subject to leave room for.
    const text = patch.message === undefined ? message.replace(/^\n+/, '') : message;
    remember(edits, origin.path, () => []).push({ position: origin.position, message: text });
  }
  for (const [path, own] of edits) await rewritePatchFile(path, own);
}

async function currentUser({ series: { repository } }: Job): Promise<Person> {
  const user = repository && (await nextAuthor(repository));
  if (user) return user;
  throw new InputError(
    'a record needs its author: work in a repository with user.name and user.email',
  );
}

async function writeRecord(path: string, patch: Patch, job: Job): Promise<void> {
  const bytes = readFileIfPresent(path) ?? new Uint8Array();
  const folder = relative(job.root, dirname(resolve(path))).replaceAll(sep, '/');
  const log = {
    folder: folder.startsWith('..') ? '' : folder,
    lines: splitLines(decodeText(bytes)),
    author: patch.author ?? (await currentUser(job)),
  };
  const { fix, notices } = await completeRecord(patch, job.project, log, job.options);
  notices.forEach(tell);
  await writeAtomically(path, applyFixes(bytes, [fix]));
}

/** `path` is a commit message as git hands it to an editor, or a ChangeLog file. */
export async function mergeIntoFile(path: string, job: Job): Promise<void> {
  const { patches, repository } = job.series;
  if (patches.length !== 1)
    throw new InputError(`--changelog takes one patch, not ${patches.length}`);
  if (patches[0].files.length === 0) return;
  if (basename(path) === 'ChangeLog') return writeRecord(path, patches[0], job);
  const file = await readMessageFile(path, repository);
  const patch = { ...patches[0], message: file.message, subject: subjectOf(file.message) };
  const message = await completed(patch, job);
  if (message !== file.message) await file.write(message);
}

/** A record in each ChangeLog that has a changed file. */
export async function recordCopyrightUpdate(job: Job): Promise<void> {
  const folders = new Set<string>();
  for (const patch of job.series.patches) {
    const locations = await findLocations(patch, job.project);
    for (const { path } of patch.files) folders.add(locations.of(path));
  }
  const header = headerLines(new Date().toISOString().slice(0, 10), [
    signature(await currentUser(job)),
  ]);
  const text = [...header, `\t${gccChangeLog.exemptSubject}`].join('\n');
  const records = [...folders].map((folder) => ({ folder, text }));
  const { repository } = job.series;
  const head = await repository?.headTree();
  await writeUpdates(await planUpdates(records, job.root, head ?? folderTree(job.root)), job.root);
}
