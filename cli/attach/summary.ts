import { commentaryWidth } from '../../checks/patch/commentary.js';
import type { Review } from '../../checks/review/review.js';
import { evidenceSections } from '../report/compose.js';
import { abridged, paragraph } from '../report/document.js';
import { asAscii, plainLines } from '../report/mail/plain.js';
import { testedWithSection } from '../report/sections/tested-with.js';
import { verdictSection } from '../report/sections/verdict.js';

const findingsShown = 5;

/** What a patch mail says of its own review. `evidenceFile` has all that this leaves out. */
export function summarize(review: Review, evidenceFile: string): string[] {
  const options = { whole: 'see the full evidence' };
  const findings = review.patches
    .flatMap((patch) => patch.findings)
    .map((finding) => ({ ...finding, excerpt: undefined, backtraces: undefined }));
  const document = [
    ...verdictSection(review),
    ...testedWithSection(review),
    paragraph(`Full evidence: ${evidenceFile}`),
    ...abridged(findings, findingsShown, options, (shown) => [
      { kind: 'findings', findings: shown },
    ]),
    ...evidenceSections(review, options),
  ];
  return plainLines(document, commentaryWidth, asAscii);
}
