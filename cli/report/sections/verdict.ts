import { breaksExpectation, type Review } from '../../../checks/review/review.js';
import { type Block, heading, paragraph, type Phrase, toned } from '../document.js';
import { counted } from '../words.js';

/** The counts that decide the verdict, then those that do not. */
function tally({ verdict, tests, assembly, noChangeClaims = [] }: Review): string[] {
  const unbuilt = assembly?.units.filter(({ status }) => status === 'not-built') ?? [];
  const counts: [number, string, string?][] = [
    [verdict.errors, 'error'],
    [verdict.regressions, 'test regression'],
    [tests?.problems.filter(({ blocking }) => blocking).length ?? 0, 'test run problem'],
    [noChangeClaims.filter(breaksExpectation).length, 'broken expectation'],
    [verdict.warnings, 'warning'],
    [verdict.notes, 'note'],
    [unbuilt.length, 'unit not built', 'units not built'],
  ];
  return counts.filter(([count]) => count > 0).map((words) => counted(...words));
}

export function verdictLine(review: Review): Phrase {
  const word = review.verdict.blocked ? toned('bad', 'Blocked') : toned('good', 'Nothing blocks');
  const counts = tally(review);
  return [word, counts.length > 0 ? `: ${counts.join(', ')}` : ''];
}

export function verdictSection(review: Review): Block[] {
  const title = heading(1, ...verdictLine(review));
  if (review.profile === undefined) return [title];
  const patches = counted(review.patches.length, 'patch', 'patches');
  const shard = review.shard ? `, shard ${review.shard.index} of ${review.shard.count}` : '';
  const scope = `${patches}, profile ${review.profile}${shard}: ${review.parts.join(', ')}`;
  return [title, paragraph(toned('quiet', scope))];
}
