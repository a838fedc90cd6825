import type { Patch } from '../../../checks/patch/patch.js';
import type { PatchReview, Review } from '../../../checks/review/review.js';
import { inertLine, printableLine } from '../../terminal.js';
import { evidenceSections } from '../compose.js';
import type { Document, ReportOptions, Submission } from '../document.js';
import { correction } from '../sections/patches.js';
import { testedWithSection } from '../sections/tested-with.js';
import { verdictSection } from '../sections/verdict.js';
import { plainLines, wrap } from './plain.js';
import { mailWidth, quoteWithFindings } from './quote.js';
import { replyHeaders } from './reply-headers.js';

/** A line that an mbox would take for the next mail, or a mail program for a signature. */
const structural = /^(?=From |-- ?$)/;

function mail(headers: readonly string[], passages: readonly (readonly string[])[]): string {
  const body = passages.filter((lines) => lines.length > 0).flatMap((lines) => ['', ...lines]);
  return `${[...headers, ...body.map((line) => inertLine(line).replace(structural, ' '))].join('\n')}\n\n`;
}

function prose(document: Document): string[] {
  return plainLines(document, mailWidth);
}

function headersFor({ subject }: PatchReview, patch: Patch | undefined): string[] {
  const thread = patch?.origin.kind === 'file' ? patch.origin.thread : undefined;
  return replyHeaders({ subject, thread, author: patch?.author });
}

function answer(reviewed: PatchReview, patch: Patch | undefined, options: ReportOptions): string[] {
  if (reviewed.findings.length === 0) return [];
  const name = patch?.author?.name;
  const attribution = name ? wrap(printableLine(`${name} writes:`), mailWidth) : [];
  const quote = quoteWithFindings(patch, reviewed.findings, options.full ?? false);
  // The corrected message keeps its tabs, so that it can be pasted.
  const corrected = correction(reviewed).flatMap(({ title, lines }) => [
    '',
    ...prose([{ kind: 'paragraph', text: title }]),
    '',
    ...lines.map(printableLine),
  ]);
  return [...attribution, ...quote, ...corrected];
}

/**
 * A reviewer's replies, as an mbox: one to each patch that has findings. The verdict and the
 * evidence go to the cover letter, or else to the last patch.
 */
export function renderReplies(
  review: Review,
  options: ReportOptions,
  { patches, coverLetter }: Submission,
): string {
  const verdict = prose([...verdictSection(review), ...testedWithSection(review)]);
  const evidence = prose(evidenceSections(review, options));
  const cover = coverLetter ?? (review.patches.length === 0 ? { subject: 'review' } : undefined);
  const replies = review.patches.map((reviewed, index) => {
    const patch = patches.at(index);
    const headers = headersFor(reviewed, patch);
    const findings = answer(reviewed, patch, options);
    if (!cover && index === review.patches.length - 1)
      return mail(headers, [verdict, findings, evidence]);
    return findings.length > 0 ? mail(headers, [findings]) : '';
  });
  return [cover ? mail(replyHeaders(cover), [verdict, evidence]) : '', ...replies].join('');
}
