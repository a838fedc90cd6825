// A review's JSON is a stored format: every later gnit reads what this one wrote. So a new field is
// optional here, and any other change takes a new `schemaVersion` and a migration.
import { z } from 'zod';
import type { Finding, Fix } from '../../finding.js';
import { profileNames } from '../../profiles/profile.js';
import { conclude, type NoChangeClaim, partNames, type PatchReview } from '../review.js';
import type { Review } from '../review.js';
import { assemblySchema } from './assembly.js';
import { backtracesSchema } from './sanitizer.js';
import { count, listOf, shaped, text, texts } from './shape.js';
import { shardSchema, testsSchema } from './tests.js';

export const severitySchema = z.enum(['error', 'warning', 'note']);
export const ruleSchema = text.regex(/^[\w+-]+\/[\w+-]+$/, 'a rule is named family/name');

const finding = shaped<Finding>({
  rule: ruleSchema,
  severity: severitySchema,
  message: text,
  file: text.nullable(),
  line: count,
  column: count,
  excerpt: text.optional(),
  fix: shaped<Fix>({ line: count, count, lines: texts }).optional(),
  backtraces: backtracesSchema.optional(),
});

const patch = shaped<PatchReview>({
  id: text,
  subject: text,
  findings: listOf(finding),
  correctedMessage: text.optional(),
  builds: z.enum(['yes', 'no', 'partly-built', 'nothing-built']).optional(),
});

const claim = shaped<NoChangeClaim>({
  patch: text.optional(),
  status: z.enum(['confirmed', 'contradicted', 'unverified']),
  builtUnits: count,
  unbuiltUnits: count,
  differences: listOf(z.object({ file: text, name: text })),
});

/** The verdict is not read, but drawn again from the evidence. */
export const reviewSchema: z.ZodType<Review> = shaped<Omit<Review, 'verdict'>>({
  schemaVersion: z.literal(1, 'this gnit reads reviews of version 1'),
  profile: z.enum(profileNames).optional(),
  parts: listOf(z.enum(partNames)),
  shard: shardSchema.optional(),
  patches: listOf(patch),
  assembly: assemblySchema.optional(),
  noChangeClaims: listOf(claim).optional(),
  tests: testsSchema.optional(),
  notices: texts,
}).transform(conclude);
