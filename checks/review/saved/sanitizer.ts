import { z } from 'zod';
import type { Backtrace, Frame } from '../../finding.js';
import { errorVerdicts, sanitizerNames } from '../../testsuite/sanitizer/report.js';
import type { ComparedError, MemoryError } from '../../testsuite/sanitizer/report.js';
import type { MemoryObject, SanitizerReview } from '../../testsuite/sanitizer/report.js';
import { count, listOf, shaped, text, texts } from './shape.js';

/** A wild size may be past the integers that JSON keeps exactly. */
const size = z.number().nonnegative();

const frame = shaped<Frame>({
  function: text.optional(),
  file: text.optional(),
  line: count.optional(),
});

export const backtracesSchema = listOf(
  shaped<Backtrace>({ event: z.enum(['error', 'allocated', 'freed']), frames: listOf(frame) }),
);

const object = shaped<MemoryObject>({
  storage: z.enum(['heap', 'stack', 'global', 'string']),
  name: text.optional(),
  size,
  offset: z.number().optional(),
});

const errorFields = {
  kind: text,
  access: z.object({ kind: z.enum(['read', 'write']), size: size.optional() }).optional(),
  object: object.optional(),
  backtraces: backtracesSchema,
  file: text,
  line: count,
  excerpt: text.optional(),
  function: text.optional(),
  tests: texts,
};

const error = shaped<ComparedError>({
  verdict: z.enum(errorVerdicts),
  ...errorFields,
  cause: z.object({ patch: text, error: shaped<MemoryError>(errorFields) }).optional(),
});

export const sanitizerSchema = shaped<SanitizerReview>({
  name: z.enum(sanitizerNames),
  flags: texts,
  programs: count,
  errors: listOf(error),
  unjudged: listOf(z.object({ file: text, reason: text })),
});
