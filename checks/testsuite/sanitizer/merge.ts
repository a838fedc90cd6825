import { groupBy, uniqueBy } from '../../groups.js';
import { type ComparedError, inVerdictOrder, isLeak, type SanitizerReview } from './report.js';

function identityOf(error: ComparedError): string {
  const { verdict, kind, file, line, object, backtraces } = error;
  return JSON.stringify([verdict, kind, file, line, object?.name, isLeak(error) && backtraces]);
}

/** Those of all shards or targets as one. An error that several of them found is listed once. */
export function mergeSanitizerReviews(
  parts: readonly SanitizerReview[],
): SanitizerReview | undefined {
  if (parts.length === 0) return undefined;
  const groups = groupBy(
    parts.flatMap(({ errors }) => errors),
    identityOf,
  );
  const errors = [...groups.values()].map((group) => ({
    ...group[0],
    tests: [...new Set(group.flatMap(({ tests }) => tests))],
  }));
  const unjudged = parts.flatMap((part) => part.unjudged);
  return {
    ...parts[0],
    programs: parts.reduce((sum, { programs }) => sum + programs, 0),
    errors: inVerdictOrder(errors),
    unjudged: uniqueBy(unjudged, ({ file, reason }) => `${file} ${reason}`),
  };
}
