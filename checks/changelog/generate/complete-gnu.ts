import type { Patch } from '../../patch/patch.js';
import type { Project } from '../../project.js';
import { splitLines } from '../../text/decode.js';
import { judgeAsGnu } from '../gnu/judge.js';
import { sourcesOf, startsRecord } from '../gnu/sources.js';
import { Draft, type Edited, endOf } from './draft.js';
import { bugLines, entryLines, titleLines } from './layout.js';
import { mergeEntries } from './merge.js';
import { splitTrailers, withParagraphs } from './paragraphs.js';
import type { Template } from './template.js';

/** The text that the patch adds to the root's ChangeLog file, as a message would have it. */
function loggedText(patch: Patch): string[] {
  const log = sourcesOf(patch).find(({ file }) => file === 'ChangeLog');
  const texts = (log?.lines ?? [])
    .filter(({ number }) => log?.current.has(number))
    .map(({ text }) => text);
  const own = texts.filter((text) => !startsRecord(text)).map((text) => text.replace(/^\t/, ''));
  return splitLines(own.join('\n').trim());
}

/** The author has written the entries into the ChangeLog file, so the message repeats them. */
function withLoggedText(
  texts: readonly string[],
  logged: readonly string[],
  template: Template,
): string[] {
  const start = logged.findIndex((text) => text.startsWith('* '));
  if (start === 0 || splitTrailers(texts).body.length > 0) {
    return withParagraphs(texts, [logged.slice(start)], template);
  }
  const rest = logged.slice(logged[1] === '' ? 2 : 1);
  return withParagraphs([logged[0], '', ...texts], [rest], template);
}

export async function completeAsGnu(
  patch: Patch,
  project: Project,
  template: Template,
): Promise<Edited> {
  const texts = splitLines(patch.message ?? '');
  const written = (await judgeAsGnu(patch, project)).entries.filter(
    ({ source }) => source === null,
  );
  if (written.length > 0) {
    const draft = new Draft(texts);
    const { missing, notices } = mergeEntries(draft, written, template);
    const lines = missing.flatMap((entry) => entryLines(entry, template));
    draft.insertAfter(endOf(written[written.length - 1]), lines);
    return { lines: draft.lines, notices };
  }
  const logged = loggedText(patch);
  if (logged.some((text) => text.startsWith('* '))) {
    return { lines: withLoggedText(texts, logged, template), notices: [] };
  }
  const entries = template.entries.flatMap((entry) => entryLines(entry, template));
  const added = [titleLines(template.bugs), bugLines(template.bugs, template), entries];
  return { lines: withParagraphs(texts, added, template), notices: [] };
}
