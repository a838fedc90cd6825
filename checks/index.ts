// `gnit/checks`. All that is exported here is promised to every later release: see docs/library.md.
import { resolve } from 'node:path';
import { allRules, unwrapped } from './catalog.js';
import { InputError } from './errors.js';
import type { Severity } from './finding.js';
import { readSeries } from './patch/series.js';
import { type ProfileName, profileNames } from './profiles/profile.js';
import type { Progress } from './progress.js';
import { withProject } from './review/project.js';
import { type PartName, partNames, type Review } from './review/review.js';
import { reviewSeries } from './review/run.js';
import { reviewSchema } from './review/saved/review.js';
import { parseJson } from './settings/json.js';
import { type SanitizerName, sanitizerNames } from './testsuite/sanitizer/report.js';
import type { Shard } from './testsuite/shard.js';
import { compareSums, type TestComparison } from './testsuite/sums/comparison.js';
import { readSums } from './testsuite/sums/files.js';

export type { AssemblyEvidence, FunctionChange, UnitReport } from './assembly/report.js';
export { InputError } from './errors.js';
export type { Backtrace, Finding, Fix, Frame } from './finding.js';
export { mergeReviews } from './review/merge.js';
export type { PatchReview, Verdict } from './review/review.js';
export type { ComparedError, SanitizerReview } from './testsuite/sanitizer/report.js';
export type { TestChange } from './testsuite/sums/comparison.js';
export type {
  PartName,
  ProfileName,
  Progress,
  Review,
  SanitizerName,
  Severity,
  Shard,
  TestComparison,
};

/** Each but `cwd` and `onProgress` is the option of `gnit review` with that name. */
export interface ReviewRequest {
  /** Where the repository is, and where relative paths start. */
  readonly cwd?: string;
  readonly staged?: boolean;
  readonly only?: readonly PartName[];
  readonly profile?: ProfileName;
  readonly cflags?: string;
  readonly buildFolder?: string;
  readonly target?: readonly string[];
  readonly cc?: string;
  readonly beforeCc?: string;
  readonly afterCc?: string;
  readonly expectNoChange?: boolean;
  readonly sanitize?: boolean;
  readonly sanitizer?: SanitizerName;
  readonly shard?: Shard;
  readonly jobs?: number;
  readonly onProgress?: (progress: Progress) => void;
}

/** A caller in JavaScript has no types to stop a misspelled part from passing unchecked. */
function checkRequest(request: ReviewRequest): void {
  const { only = partNames, profile, shard, expectNoChange, sanitize, sanitizer } = request;
  const part = only.find((name) => !partNames.includes(name));
  if (part !== undefined) throw new InputError(`there is no part '${part}'`);
  if (profile !== undefined && !profileNames.includes(profile)) {
    throw new InputError(`there is no profile '${profile}'`);
  }
  if (shard && !(shard.index >= 1 && shard.index <= shard.count)) {
    throw new InputError("a shard's index must be from 1 to its count");
  }
  if (expectNoChange && !only.includes('assembly')) {
    throw new InputError('expectNoChange needs the assembly, which only leaves out');
  }
  if (sanitizer !== undefined && !sanitizerNames.includes(sanitizer)) {
    throw new InputError(`there is no sanitizer '${sanitizer}'`);
  }
  if ((sanitize ?? sanitizer) && !only.includes('tests')) {
    throw new InputError('sanitize needs the tests, which only leaves out');
  }
}

/** Reviews revisions, a range or patch files; without any, `HEAD`. It prints nothing. */
export async function review(
  inputs: readonly string[] = [],
  request: ReviewRequest = {},
): Promise<Review> {
  checkRequest(request);
  const cwd = resolve(request.cwd ?? '');
  const parts = partNames.filter((name) => request.only?.includes(name) ?? true);
  const series = await readSeries(inputs, { cwd, staged: request.staged });
  return withProject(series, { cwd, profile: request.profile }, (project) =>
    reviewSeries(series, project, { ...request, parts, cwd }),
  );
}

/** Reads what `--format json` wrote, in this release or an earlier one. */
export function parseReview(json: string): Review {
  return parseJson(Buffer.from(json), 'the review', reviewSchema);
}

/** Compares two `.sum` files, or two folders that hold some. */
export async function compareTestSums(before: string, after: string): Promise<TestComparison> {
  return compareSums(await readSums([before]), await readSums([after]));
}

export interface Rule {
  readonly id: string;
  readonly severity: Severity;
  readonly summary: string;
  /** Where it runs unasked. */
  readonly profiles: readonly ProfileName[];
}

/** Every rule that a finding can name. */
export function listRules(): Rule[] {
  return allRules.map(({ id, severity, summary, profiles }) => {
    return { id, severity, summary: unwrapped(summary), profiles: [...profiles] };
  });
}
