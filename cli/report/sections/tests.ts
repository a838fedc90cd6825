import type { TestReview } from '../../../checks/review/review.js';
import { abridged, type Block, code, heading, paragraph, type ReportOptions } from '../document.js';

export function testsSection(tests: TestReview, options: ReportOptions): Block[] {
  const title = heading(2, 'Tests');
  if (tests.reason) return [title, paragraph(`Not run: ${tests.reason}.`)];
  if (tests.changes.length === 0) return [title, paragraph('No result changed.')];
  const columns = ['Verdict', 'Before', 'After', 'Test'].map((name) => ({ title: name }));
  const rows = tests.changes.map(({ verdict, before, after, name }) => [
    verdict,
    before ?? '-',
    after ?? '-',
    code(name),
  ]);
  return [
    title,
    ...abridged(rows, 30, options, (shown) => [{ kind: 'table', columns, rows: shown }]),
  ];
}
