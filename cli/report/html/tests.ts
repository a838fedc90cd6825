import type { TestReview } from '../../../checks/review/review.js';
import { verdictOrder } from '../../../checks/testsuite/sums/comparison.js';
import { abridged, code, type ReportOptions, toned } from '../document.js';
import { testEvidenceSection } from '../sections/test-evidence.js';
import { testsSummary, verdictTone } from '../sections/tests.js';
import { blocks, filter } from './blocks.js';
import { html, type Markup } from './markup.js';

const changesShown = 10_000;

const columns = ['Verdict', 'Before', 'After', 'Test', 'Run'].map((title) => ({ title }));

export function testsSection(tests: TestReview, options: ReportOptions): Markup {
  const { changes } = tests;
  const verdicts = verdictOrder.filter((kind) => changes.some(({ verdict }) => verdict === kind));
  const rows = changes.map(({ verdict, before, after, name, tool, variation }) => [
    toned(verdictTone(verdict), verdict),
    before ?? 'absent',
    after ?? 'absent',
    code(name),
    `${tool} ${variation}`,
  ]);
  const list = abridged(rows, changesShown, options, (shown) => [
    { kind: 'table', columns, rows: shown },
  ]);
  return html`<section id="tests">${blocks(testsSummary(tests, { full: true }))}
${rows.length > 0 && html`<div class="filtered">${filter('tests', verdicts)}${blocks(list)}</div>`}
${blocks(testEvidenceSection(tests, { full: true }))}</section>`;
}
