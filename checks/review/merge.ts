import type { AssemblyEvidence } from '../assembly/report.js';
import { InputError } from '../errors.js';
import type { Finding } from '../finding.js';
import { mergeTestReviews } from '../testsuite/review/merge.js';
import { memoryError } from '../testsuite/sanitizer/findings.js';
import { breaksBuild } from './breakage.js';
import { conclude, type NoChangeClaim, type PatchReview, type Review } from './review.js';

/** What all shards of one run have in common. */
function runOf({ profile, parts, shard, patches, noChangeClaims }: Review): string {
  const claimants = noChangeClaims?.map(({ patch }) => patch);
  return JSON.stringify([profile, parts, shard?.count, patches.map(({ id }) => id), claimants]);
}

/** The shards in their order. Part of the evidence must never pass for all of it. */
function completeRun(reviews: readonly Review[]): Review[] {
  if (reviews.length === 0) throw new InputError('there are no reviews to merge');
  if (new Set(reviews.map(runOf)).size > 1 || !reviews[0].shard) {
    throw new InputError('the reviews are not the shards of one run');
  }
  const { count } = reviews[0].shard;
  const byIndex = new Map<number | undefined, Review>();
  for (const review of reviews) {
    const index = review.shard?.index;
    if (byIndex.has(index)) throw new InputError(`shard ${index} of ${count} is there twice`);
    byIndex.set(index, review);
  }
  const ordered: Review[] = [];
  for (let index = 1; index <= count; index++) {
    const review = byIndex.get(index);
    if (!review) throw new InputError(`shard ${index} of ${count} is missing`);
    ordered.push(review);
  }
  return ordered;
}

/** A broken header or a bad access is one finding, whichever unit or test each shard found it by. */
function identityOf({ rule, severity, message, file, line, column }: Finding): string {
  const isKnownByPlace = rule === breaksBuild.id || rule === memoryError.id;
  return JSON.stringify([rule, severity, file, line, column, isKnownByPlace || message]);
}

/** Every shard checks the text, and adds what it finds in its own units and tests. */
function mergeFindings(lists: readonly (readonly Finding[])[]): Finding[] {
  return lists.reduce<Finding[]>((merged, findings) => {
    const known = new Set(merged.map(identityOf));
    return merged.concat(findings.filter((finding) => !known.has(identityOf(finding))));
  }, []);
}

function mergePatch(shares: readonly PatchReview[]): PatchReview {
  const statuses = [...new Set(shares.flatMap(({ builds }) => builds ?? []))];
  const mixed = statuses.includes('no') ? 'no' : 'partly-built';
  return {
    ...shares[0],
    findings: mergeFindings(shares.map(({ findings }) => findings)),
    builds: statuses.length > 1 ? mixed : statuses.at(0),
  };
}

function mergeClaim(shares: readonly NoChangeClaim[]): NoChangeClaim {
  const builtUnits = shares.reduce((sum, share) => sum + share.builtUnits, 0);
  const unbuiltUnits = shares.reduce((sum, share) => sum + share.unbuiltUnits, 0);
  const differences = shares.flatMap((share) => share.differences);
  const isBlind = builtUnits === 0 && shares.some(({ status }) => status === 'unverified');
  const status = differences.length > 0 ? 'contradicted' : isBlind ? 'unverified' : 'confirmed';
  return { patch: shares[0].patch, status, builtUnits, unbuiltUnits, differences };
}

function mergeAssembly(shares: readonly AssemblyEvidence[]): AssemblyEvidence {
  const units = shares.flatMap((share) => share.units);
  return {
    units: units.sort((left, right) => (left.file < right.file ? -1 : 1)),
    reason: shares.find(({ reason }) => reason)?.reason,
  };
}

/** The review of a whole run, from those of all its shards. A whole review stays as it is. */
export function mergeReviews(reviews: readonly Review[]): Review {
  if (reviews.length === 1 && !reviews[0].shard) return reviews[0];
  const shards = completeRun(reviews);
  const [{ profile, parts, patches, assembly, noChangeClaims, tests }] = shards;
  return conclude({
    profile,
    parts,
    patches: patches.map((_, index) => mergePatch(shards.map((one) => one.patches[index]))),
    assembly: assembly && mergeAssembly(shards.flatMap((one) => one.assembly ?? [])),
    noChangeClaims: noChangeClaims?.map((_, index) =>
      mergeClaim(shards.flatMap((one) => one.noChangeClaims?.[index] ?? [])),
    ),
    tests: tests && mergeTestReviews(shards.flatMap((one) => one.tests ?? [])),
    notices: shards.flatMap(({ notices }) => notices),
  });
}
