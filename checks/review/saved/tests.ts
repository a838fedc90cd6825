import { z } from 'zod';
import type { VectorOptions } from '../../../codegen-core/simulator/simulation.js';
import type { InstructionChange, NewTest, TestReview } from '../../testsuite/review/report.js';
import type { TestScope, TracedChange, UnjudgedTest } from '../../testsuite/review/report.js';
import type { Shard } from '../../testsuite/shard.js';
import { verdictOrder } from '../../testsuite/sums/comparison.js';
import type { TestProblem } from '../../testsuite/sums/problems.js';
import { outcomes } from '../../testsuite/sums/result.js';
import { sanitizerSchema } from './sanitizer.js';
import { count, listOf, mark, shaped, text, texts } from './shape.js';

const outcome = z.enum(outcomes);
const totals = z.object(Object.fromEntries(outcomes.map((name) => [name, count.optional()])));
const countFields = { name: text, before: count, after: count };

export const shardSchema = shaped<Shard>({ index: count, count }).refine(
  (shard) => shard.index >= 1 && shard.index <= shard.count,
  'the index must be from 1 to the count',
);

const change = shaped<TracedChange>({
  name: text,
  variation: text,
  before: outcome.nullable(),
  after: outcome.nullable(),
  verdict: z.enum(verdictOrder),
  tool: text,
  exp: text,
  test: text,
  options: text,
  previousName: text.optional(),
  causedBy: texts.optional(),
});

const problem = shaped<TestProblem>({
  kind: z.enum(['error', 'vanished', 'truncated', 'miscounted']),
  message: text,
  blocking: z.boolean(),
});

const vectors = shaped<VectorOptions>({
  vectorLength: count.optional(),
  agnosticOnes: z.boolean().optional(),
  halvesLength: z.boolean().optional(),
});

const scope = shaped<TestScope>({
  files: count,
  omittedFiles: count,
  shard: shardSchema.optional(),
  compiler: text,
  beforeCompiler: text.optional(),
  runner: text.optional(),
  targets: listOf(z.object({ triple: text, runner: text.optional() })).optional(),
  vectors: vectors.optional(),
  commands: texts,
  isStandIn: mark,
});

const newTest = shaped<NewTest>({
  file: text,
  status: z.enum(['added', 'edited']),
  verdict: z.enum(['fails-before', 'passes-before', 'fails-after', 'not-judged']),
  reason: text.optional(),
});

const instructionChange = shaped<InstructionChange>({
  ...countFields,
  functions: listOf(z.object(countFields)),
});

export const testsSchema = shaped<TestReview>({
  changes: listOf(change),
  totals: z.object({ before: totals, after: totals }),
  problems: listOf(problem),
  reason: text.optional(),
  scope: scope.optional(),
  newTests: listOf(newTest).optional(),
  instructions: listOf(instructionChange).optional(),
  unjudged: listOf(shaped<UnjudgedTest>({ file: text, reason: text })).optional(),
  sanitizer: sanitizerSchema.optional(),
});
