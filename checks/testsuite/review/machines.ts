import { join } from 'node:path';
import { groupBy } from '../../groups.js';
import type { Project } from '../../project.js';
import { gatherTestEvidence } from '../evidence.js';
import { mergeTestReviews } from './merge.js';
import type { NewTest, TestReview } from './report.js';
import type { TestRequest } from './request.js';

/** The part of a request that differs between the targets of one review. */
export interface Machine extends Pick<TestRequest, 'toolchains' | 'unchangedUnits'> {
  readonly triple: string;
}

/** A new test has the first of these that it has on any target. */
const verdictOrder: readonly NewTest['verdict'][] = [
  'fails-after',
  'fails-before',
  'passes-before',
  'not-judged',
];

function withoutCommands(project: Project): Project {
  const { settings } = project;
  return { ...project, settings: { ...settings, tests: { ...settings.tests, commands: [] } } };
}

function combine(reviews: readonly TestReview[], machines: readonly Machine[]): TestReview {
  const merged = mergeTestReviews(reviews);
  const { scope, newTests = [], unjudged = [] } = merged;
  if (!scope) return merged;
  const most = (count: 'files' | 'omittedFiles'): number =>
    Math.max(...reviews.map((review) => review.scope?.[count] ?? 0));
  const rank = ({ verdict }: NewTest): number => verdictOrder.indexOf(verdict);
  const ranked = newTests.toSorted((left, right) => rank(left) - rank(right));
  return {
    ...merged,
    scope: {
      ...scope,
      files: most('files'),
      omittedFiles: most('omittedFiles'),
      shard: reviews.find((review) => review.scope)?.scope?.shard,
      runner: undefined,
      vectors: reviews.find((review) => review.scope?.vectors)?.scope?.vectors,
      targets: machines.map(({ triple, toolchains }) => ({
        triple,
        runner: toolchains.after.runner,
      })),
    },
    newTests: [...groupBy(ranked, ({ file }) => file).values()].map(([first]) => first),
    unjudged: [...new Map(unjudged.map((test) => [`${test.file} ${test.reason}`, test])).values()],
  };
}

/** The tests on each target, as one run. The project's own commands know no target, and run once. */
export async function testOnEach(
  machines: readonly Machine[],
  request: Omit<TestRequest, keyof Machine>,
): Promise<TestReview> {
  if (machines.length === 1) return gatherTestEvidence({ ...request, ...machines[0] });
  const reviews: TestReview[] = [];
  for (const machine of machines) {
    const project = machine === machines[0] ? request.project : withoutCommands(request.project);
    const { sumFolder } = request.options;
    const options = { ...request.options, sumFolder: sumFolder && join(sumFolder, machine.triple) };
    reviews.push(await gatherTestEvidence({ ...request, ...machine, project, options }));
  }
  return combine(reviews, machines);
}
