// A comparison of sums sees only outcomes. A review also knows why a test ended as it did, and so
// whether the patch is to blame.
import type { Sides } from '../../sides.js';
import type { FinishedCase } from '../run.js';
import { type TestChange, type TestComparison, verdictOrder } from '../sums/comparison.js';
import type { Verdict } from '../sums/verdict.js';
import { comparesCompilers, type TestRequest } from './request.js';
import type { Selection } from './selection.js';

/** Whether this is a patch to GCC, tested with a compiler that was not built from it. */
export function hasStandIn(request: TestRequest): boolean {
  return request.project.profile === 'gcc' && !comparesCompilers(request);
}

/** The case that each result comes from, by the name that it has in a sum. */
export function casesByResult(cases: readonly FinishedCase[]): Map<string, FinishedCase> {
  const inSum = (name: string): string => name.replaceAll('\n', '\\n').trim();
  return new Map(cases.flatMap((one) => one.results.map(({ name }) => [inSum(name), one])));
}

function isExcused(
  { before }: TestChange,
  { file, doubt }: FinishedCase,
  request: TestRequest,
  { exercising, changedCode }: Selection,
): boolean {
  if (doubt === 'crashed') return true;
  if (doubt === 'missing-file') {
    return !request.changes.some(({ status }) => status === 'deleted' || status === 'renamed');
  }
  if (!hasStandIn(request) || exercising.has(file)) return false;
  // The test may expect what only the patched compiler does, or what only GCC does.
  return (
    changedCode.length > 0 || (before === null && request.toolchains.after.name === 'embedded')
  );
}

/** Whether the test had this very result under the name that the patch took from it. */
function isInherited(
  { name, after }: TestChange,
  { file }: FinishedCase,
  old: readonly FinishedCase[],
  { changes }: TestRequest,
): boolean {
  const rename = changes.find(({ status, path }) => status === 'renamed' && path === file);
  const check = (result: string): string => result.replace(/^\S+/, '').trim();
  return old
    .flatMap((one) => (one.file === rename?.oldPath ? one.results : []))
    .some((result) => result.outcome === after && check(result.name) === check(name));
}

export function assignBlame(
  comparison: TestComparison,
  cases: Sides<readonly FinishedCase[]>,
  request: TestRequest,
  selection: Selection,
): TestComparison {
  const sources = casesByResult(cases.after);
  const judged = new Set(cases.before.filter((one) => !one.limitation).map(({ name }) => name));
  const verdictOf = (change: TestChange): Verdict => {
    const source = sources.get(change.name);
    if (!source) return change.verdict;
    if (comparesCompilers(request)) {
      const isLost = change.after === 'UNSUPPORTED' && source.limitation && judged.has(source.name);
      return isLost ? 'regression' : change.verdict;
    }
    if (change.verdict !== 'regression') return change.verdict;
    if (isInherited(change, source, cases.before, request)) return 'known';
    if (!isExcused(change, source, request, selection)) return 'regression';
    return change.before === null ? 'new' : 'known';
  };
  const changes = comparison.changes.map((change) => ({ ...change, verdict: verdictOf(change) }));
  // Only some of a driver's tests ran, so a deleted test must not pass for a lost driver.
  const problems = comparison.problems.filter(({ kind }) => kind !== 'vanished');
  return { ...comparison, changes: byVerdict(changes), problems };
}

export function byVerdict<Change extends TestChange>(changes: readonly Change[]): Change[] {
  return verdictOrder.flatMap((verdict) => changes.filter((one) => one.verdict === verdict));
}
