import type { AssemblyEvidence } from '../assembly/report.js';
import type { Finding, Severity } from '../finding.js';
import type { ProfileName } from '../profiles/profile.js';
import type { TestReview } from '../testsuite/review/report.js';
import type { Shard } from '../testsuite/shard.js';
import { blocks } from '../testsuite/sums/comparison.js';

export const partNames = ['changelog', 'conventions', 'assembly', 'tests'] as const;

export type PartName = (typeof partNames)[number];

export interface PatchReview {
  readonly id: string;
  readonly subject: string;
  readonly findings: readonly Finding[];
  /** The message with all repairs made, where there are any to make. */
  readonly correctedMessage?: string;
  /** In a series: whether the units that this patch affects, if any, build with it applied. */
  readonly builds?: 'yes' | 'no' | 'partly-built' | 'nothing-built';
}

/** A claim of "no functional change", held against the assembly. */
export interface NoChangeClaim {
  /** The patch whose message makes the claim; absent for `--expect-no-change`. */
  readonly patch?: string;
  /** `confirmed` speaks of the built units only; `unverified`: none of the affected was built. */
  readonly status: 'confirmed' | 'contradicted' | 'unverified';
  readonly builtUnits: number;
  readonly unbuiltUnits: number;
  readonly differences: readonly { readonly file: string; readonly name: string }[];
}

export type { TestReview };

export interface Verdict extends Readonly<Record<`${Severity}s`, number>> {
  readonly blocked: boolean;
  readonly regressions: number;
}

/** The whole result, as plain data. A part that did not run is absent. */
export interface Review {
  readonly schemaVersion: 1;
  readonly verdict: Verdict;
  readonly profile?: ProfileName;
  /** The parts that were asked for. */
  readonly parts: readonly PartName[];
  /** Present where the review has only one shard's units and tests. */
  readonly shard?: Shard;
  readonly patches: readonly PatchReview[];
  readonly assembly?: AssemblyEvidence;
  readonly noChangeClaims?: readonly NoChangeClaim[];
  readonly tests?: TestReview;
  /** What could not be looked at, and why. */
  readonly notices: readonly string[];
}

/**
 * A message may claim no change in behavior and still move code. The flag allows nothing, and
 * where no unit was built it must not pass for want of evidence.
 */
export function breaksExpectation(claim: NoChangeClaim): boolean {
  return claim.patch === undefined && claim.status !== 'confirmed';
}

export function conclude(parts: Omit<Review, 'schemaVersion' | 'verdict'>): Review {
  const { patches, tests, noChangeClaims = [], notices } = parts;
  const findings = patches.flatMap((patch) => patch.findings);
  const count = (severity: Severity): number =>
    findings.filter((finding) => finding.severity === severity).length;
  const verdict = {
    blocked:
      count('error') > 0 ||
      (tests ? blocks(tests) : false) ||
      noChangeClaims.some(breaksExpectation),
    errors: count('error'),
    warnings: count('warning'),
    notes: count('note'),
    regressions: tests?.changes.filter((change) => change.verdict === 'regression').length ?? 0,
  };
  return { schemaVersion: 1, verdict, ...parts, notices: [...new Set(notices)] };
}
