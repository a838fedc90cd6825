import type { Review } from '../../checks/review/review.js';
import type { Document, ReportOptions } from './document.js';
import { assemblySection } from './sections/assembly.js';
import { claimsSection } from './sections/claims.js';
import { noticesSection } from './sections/notices.js';
import { patchesSection } from './sections/patches.js';
import { testEvidenceSection } from './sections/test-evidence.js';
import { testsSection } from './sections/tests.js';
import { verdictSection } from './sections/verdict.js';

/** All of a report that follows the findings. */
export function evidenceSections(review: Review, options: ReportOptions): Document {
  const { tests, noChangeClaims, assembly, notices } = review;
  return [
    ...(tests ? testsSection(tests, options) : []),
    ...(tests ? testEvidenceSection(tests, options) : []),
    ...(noChangeClaims ? claimsSection(noChangeClaims, options) : []),
    ...(assembly ? assemblySection(assembly, options) : []),
    ...noticesSection(notices, options),
  ];
}

/** The verdict first; then what can block, and last what only informs. */
export function compose(review: Review, options: ReportOptions): Document {
  return [
    ...verdictSection(review),
    ...patchesSection(review, options),
    ...evidenceSections(review, options),
  ];
}
