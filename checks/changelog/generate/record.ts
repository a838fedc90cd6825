// Puts a template into a ChangeLog file that is kept by hand, as the record at its top.
import type { Fix } from '../../finding.js';
import type { Patch, Person } from '../../patch/patch.js';
import { readText } from '../../patch/read.js';
import type { Project } from '../../project.js';
import { splitLines } from '../../text/decode.js';
import { startsRecord } from '../gnu/sources.js';
import { isChangeLogFile, pathIn } from '../locations.js';
import { dayOf, headerLines, signature } from '../records.js';
import { completeAsGnu } from './complete-gnu.js';
import { makeTemplate, type TemplateOptions } from './template.js';

export interface LogFile {
  /** From the root of the project. */
  readonly folder: string;
  readonly lines: readonly string[];
}

/** How many lines at the top are a record for this patch, which the file lacked before it. */
async function pendingLength(patch: Patch, log: LogFile, header: string): Promise<number> {
  if (!startsRecord(log.lines.at(0) ?? '')) return 0;
  const next = log.lines.findIndex((text, index) => index > 0 && startsRecord(text));
  const length = next < 0 ? log.lines.length : next;
  const trees = await patch.trees();
  if (!trees.available) return log.lines[0] === header ? length : 0;
  const old = splitLines((await readText(trees.before, pathIn(log.folder, 'ChangeLog'))) ?? '');
  const isOld = old.join('\n').includes(log.lines.slice(0, length).join('\n').trimEnd());
  return !isOld && log.lines[0].includes(header.slice(header.indexOf('<'))) ? length : 0;
}

/** The edit that writes the patch's record, or brings it up to date. */
export async function completeRecord(
  patch: Patch,
  project: Project,
  log: LogFile & { readonly author: Person },
  options: TemplateOptions,
): Promise<{ fix: Fix; notices: string[] }> {
  const gnu = { ...project, profile: 'gnu' } as const;
  const header = headerLines(dayOf(patch), [signature(log.author)]);
  const count = await pendingLength(patch, log, header[0]);
  const start = log.lines.indexOf('') + 1;
  const written = log.lines.slice(start, count).map((text) => text.replace(/^\t/, ''));
  const files = patch.files.filter(({ path }) => !isChangeLogFile(path));
  const work = { ...patch, files, message: count > 0 ? written.join('\n') : patch.message };
  const template = await makeTemplate(work, gnu, options);
  const entries = template.entries
    .filter(({ path }) => path.startsWith(pathIn(log.folder, '')))
    .map((entry) => ({ ...entry, folder: log.folder }));
  const { lines, notices } = await completeAsGnu(work, gnu, { ...template, entries });
  // A record has no blank line below its summary.
  const body = count > 0 ? lines : lines.filter((text, index) => index !== 1 || text !== '');
  const indented = body
    .join('\n')
    .trim()
    .split('\n')
    .map((text) => text && `\t${text}`);
  const top = count > 0 ? log.lines.slice(0, start) : header;
  const gap = count < log.lines.length ? [''] : [];
  const fix = { line: 1, count, lines: [...top, ...indented, ...gap] };
  return { fix, notices: [...template.notices, ...notices] };
}
