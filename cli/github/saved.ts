// What one job saves for another: a review's JSON, with what only a checkout can tell beside it.
import { z } from 'zod';
import { InputError } from '../../checks/errors.js';
import { mergeReviews } from '../../checks/review/merge.js';
import type { Review } from '../../checks/review/review.js';
import { readSavedFiles } from '../../checks/review/saved/files.js';
import { reviewSchema, ruleSchema, severitySchema } from '../../checks/review/saved/review.js';
import { count, listOf, shaped, text, texts } from '../../checks/review/saved/shape.js';
import { parseJson } from '../../checks/settings/json.js';
import { commitId } from './event.js';
import type { Annotation } from './runner.js';

/** A safe fix, on the lines of the head. */
export interface Suggestion {
  readonly rule: string;
  readonly message: string;
  readonly file: string;
  /** The first of the lines in `before`. */
  readonly line: number;
  readonly before: readonly string[];
  readonly after: readonly string[];
}

export interface Marks {
  readonly annotations: readonly Annotation[];
  readonly suggestions: readonly Suggestion[];
}

interface ForgePart extends Marks {
  /** Absent in a merge queue. */
  readonly pullRequest?: number;
  readonly head: string;
}

export interface ActionReview extends Review {
  readonly github: ForgePart;
}

const annotation = shaped<Annotation>({
  severity: severitySchema,
  message: text,
  details: texts.optional(),
  title: text.optional(),
  file: text.optional(),
  line: count.optional(),
  column: count.optional(),
});

const suggestion = shaped<Suggestion>({
  rule: ruleSchema,
  message: text,
  file: text,
  line: z.int().positive(),
  before: texts,
  after: texts,
});

const forgePartSchema = z.object({
  github: shaped<ForgePart>({
    pullRequest: z.int().positive().optional(),
    head: commitId,
    annotations: listOf(annotation),
    suggestions: listOf(suggestion),
  }),
});

function distinct<Item>(items: readonly Item[]): Item[] {
  return [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
}

/** Reads one review or all shards of one, and refuses those of any commit but `head`. */
export function readActionReview(folder: string, head: string): ActionReview {
  const saved = readSavedFiles([folder]).map(({ path, bytes }) => ({
    review: parseJson(bytes, path, reviewSchema),
    ...parseJson(bytes, path, forgePartSchema).github,
  }));
  const stray = saved.find((one) => one.head !== head);
  if (stray) throw new InputError(`a saved review is of ${stray.head}, and this run of ${head}`);
  const github = {
    pullRequest: saved[0].pullRequest,
    head,
    annotations: distinct(saved.flatMap(({ annotations }) => annotations)),
    suggestions: distinct(saved.flatMap(({ suggestions }) => suggestions)),
  };
  return { ...mergeReviews(saved.map(({ review }) => review)), github };
}
