import { mergeSanitizerReviews } from '../sanitizer/merge.js';
import { addTotals } from '../sums/lines.js';
import type { Totals } from '../sums/result.js';
import { byVerdict } from './blame.js';
import { byRelativeMove } from './instructions.js';
import type { TestReview, TestScope } from './report.js';

function mergeScopes(scopes: readonly TestScope[]): TestScope {
  return {
    ...scopes[0],
    files: scopes.reduce((sum, { files }) => sum + files, 0),
    omittedFiles: scopes.reduce((sum, { omittedFiles }) => sum + omittedFiles, 0),
    shard: undefined,
    commands: scopes.flatMap(({ commands }) => commands),
    isStandIn: scopes.some(({ isStandIn }) => isStandIn) || undefined,
  };
}

/** The tests of all shards as one run. A shard that got no test has no scope. */
export function mergeTestReviews(shards: readonly TestReview[]): TestReview {
  const scopes = shards.flatMap(({ scope }) => scope ?? []);
  const total = (side: 'before' | 'after'): Totals =>
    shards.map(({ totals }) => totals[side]).reduce(addTotals, {});
  const comparison = {
    changes: byVerdict(shards.flatMap(({ changes }) => changes)),
    totals: { before: total('before'), after: total('after') },
    problems: shards.flatMap(({ problems }) => problems),
  };
  if (scopes.length === 0) return { ...comparison, reason: shards[0].reason };
  return {
    ...comparison,
    scope: mergeScopes(scopes),
    newTests: shards.flatMap(({ newTests = [] }) => newTests),
    instructions: byRelativeMove(shards.flatMap(({ instructions = [] }) => instructions)),
    unjudged: shards.flatMap(({ unjudged = [] }) => unjudged),
    sanitizer: mergeSanitizerReviews(shards.flatMap(({ sanitizer }) => sanitizer ?? [])),
  };
}
