import { mkdirSync, readFileSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { InputError } from '../../checks/errors.js';
import { groupBy } from '../../checks/groups.js';
import { addCommentary, type Commentary } from '../../checks/patch/commentary.js';
import type { Patch } from '../../checks/patch/patch.js';
import { partOf, type Series } from '../../checks/patch/series.js';
import type { Review } from '../../checks/review/review.js';
import { writeAtomically } from '../../checks/text/write.js';
import { compose } from '../report/compose.js';
import { testedWithSection } from '../report/sections/tested-with.js';
import { renderText } from '../report/text.js';
import { summarize } from './summary.js';

/** `git send-email FOLDER` sends every file of the folder, but looks into none below it. */
const evidenceFolder = 'gnit-evidence';

interface Mail extends Pick<Commentary, 'position'> {
  readonly path: string;
  /** What its box tells of. Absent for a patch whose cover letter speaks for it. */
  readonly subject?: Series;
}

export interface Attachment {
  readonly path: string;
  readonly evidencePath: string;
  readonly review: Review;
}

function mailOf({ origin, id }: Patch): Mail {
  if (origin.kind === 'file' && origin.path !== '-') return origin;
  throw new InputError(`${id} is no file to write in: make one with git format-patch`);
}

async function mailsOf(series: Series): Promise<Mail[]> {
  const { patches, coverLetter } = series;
  if (coverLetter) {
    return [{ path: coverLetter.path, position: 'cover', subject: series }, ...patches.map(mailOf)];
  }
  return Promise.all(
    patches.map(async (patch) => ({ ...mailOf(patch), subject: await partOf(series, patch) })),
  );
}

/** Relative to the mail's folder. The patches of one mbox are numbered. */
function evidenceName({ path, position }: Mail): string {
  const number = position === 'cover' || position === 0 ? '' : `-${position + 1}`;
  return `${evidenceFolder}/${basename(path, extname(path))}${number}.txt`;
}

/** Each file's new bytes. It throws before anything is written if one of them takes no box. */
function rewritten(
  mails: readonly Mail[],
  linesFor: (mail: Mail) => readonly string[] | undefined,
): Promise<[string, Uint8Array][]> {
  const files = [...groupBy(mails, ({ path }) => path)];
  return Promise.all(
    files.map(async ([path, ofFile]): Promise<[string, Uint8Array]> => {
      const boxes = ofFile.map((mail) => ({ position: mail.position, lines: linesFor(mail) }));
      return [path, await addCommentary(readFileSync(path), boxes, path)];
    }),
  );
}

/** Puts a series' review into its cover letter, or without one, each patch's own into that patch. */
export async function attachReviews(
  series: Series,
  review: (subject: Series) => Promise<Review>,
): Promise<Attachment[]> {
  const mails = await mailsOf(series);
  // A file that cannot take its box is refused before the long work, not after it.
  await rewritten(mails, ({ subject }) => subject && []);
  const attachments = new Map<Mail, Attachment>();
  for (const mail of mails) {
    const { path, subject } = mail;
    const evidencePath = join(dirname(path), evidenceName(mail));
    if (subject) attachments.set(mail, { path, evidencePath, review: await review(subject) });
  }
  const files = await rewritten(mails, (mail) => {
    const attachment = attachments.get(mail);
    return attachment && summarize(attachment.review, evidenceName(mail));
  });
  for (const { evidencePath, review: result } of attachments.values()) {
    mkdirSync(dirname(evidencePath), { recursive: true });
    const document = [...compose(result, { full: true }), ...testedWithSection(result)];
    await writeAtomically(evidencePath, renderText(document, false));
  }
  for (const [path, bytes] of files) await writeAtomically(path, bytes);
  return [...attachments.values()];
}
