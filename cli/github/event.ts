import { readFileSync } from 'node:fs';
import { z } from 'zod';
import { InputError } from '../../checks/errors.js';
import { parseJson } from '../../checks/settings/json.js';
import type { Runner } from './runner.js';

export const commitId = z.string().regex(/^(?:[0-9a-f]{40}|[0-9a-f]{64})$/, 'not a commit id');

/** What is proposed for merging: a pull request, or a merge queue's group of them. */
export interface Proposal {
  readonly head: string;
  /** The tip of the branch that it is to be merged into. */
  readonly base: string;
  readonly pullRequest?: {
    readonly number: number;
    readonly title: string;
    readonly description: string;
  };
}

/** Another workflow's run. The forge vouches for this much of it, and not for its artifacts. */
export interface FinishedRun {
  readonly head: string;
  readonly headRepository: number;
  readonly url: string;
}

const tip = z.object({ sha: commitId });

const pullRequestEvent = z
  .object({
    pull_request: z.object({
      number: z.int().positive(),
      title: z.string(),
      body: z.string().nullish(),
      head: tip,
      base: tip,
    }),
  })
  .transform(({ pull_request: { number, title, body, head, base } }) => ({
    head: head.sha,
    base: base.sha,
    pullRequest: { number, title, description: body ?? '' },
  }));

const mergeGroupEvent = z
  .object({ merge_group: z.object({ head_sha: commitId, base_sha: commitId }) })
  .transform(({ merge_group: group }) => ({ head: group.head_sha, base: group.base_sha }));

const workflowRunEvent = z
  .object({
    workflow_run: z.object({
      head_sha: commitId,
      head_repository: z.object({ id: z.int() }),
      html_url: z.string(),
    }),
  })
  .transform(({ workflow_run: run }) => ({
    head: run.head_sha,
    headRepository: run.head_repository.id,
    url: run.html_url,
  }));

function readEvent<Value>(runner: Runner, schema: z.ZodType<Value>): Value {
  const path = runner.variable('EVENT_PATH');
  if (path === undefined) throw new InputError('GITHUB_EVENT_PATH is not set');
  return parseJson(readFileSync(path), 'the event', schema);
}

export function readProposal(runner: Runner): Proposal {
  const name = runner.variable('EVENT_NAME') ?? 'unknown';
  if (name === 'merge_group') return readEvent(runner, mergeGroupEvent);
  if (name.startsWith('pull_request')) return readEvent(runner, pullRequestEvent);
  throw new InputError(`gnit reviews on pull_request and merge_group events, not on '${name}'`);
}

/** Undefined on any event but `workflow_run`. */
export function readFinishedRun(runner: Runner): FinishedRun | undefined {
  const isRun = runner.variable('EVENT_NAME') === 'workflow_run';
  return isRun ? readEvent(runner, workflowRunEvent) : undefined;
}
