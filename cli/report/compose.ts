import type { Review } from '../../checks/review/review.js';
import { abridged, type Document, heading, type ReportOptions } from './document.js';
import { assemblySection } from './sections/assembly.js';
import { claimsSection } from './sections/claims.js';
import { patchesSection } from './sections/patches.js';
import { testEvidenceSection } from './sections/test-evidence.js';
import { testsSection } from './sections/tests.js';
import { verdictSection } from './sections/verdict.js';

const noticesShown = 10;

/** The verdict first; then what can block, and last what only informs. */
export function compose(review: Review, options: ReportOptions): Document {
  const { tests, noChangeClaims, assembly, notices } = review;
  return [
    ...verdictSection(review),
    ...patchesSection(review, options),
    ...(tests ? testsSection(tests, options) : []),
    ...(tests ? testEvidenceSection(tests, options) : []),
    ...(noChangeClaims ? claimsSection(noChangeClaims, options) : []),
    ...(assembly ? assemblySection(assembly, options) : []),
    ...abridged(notices, noticesShown, options, (shown) => [
      heading(2, 'Notices'),
      { kind: 'list', items: shown.map((notice) => [notice]) },
    ]),
  ];
}
