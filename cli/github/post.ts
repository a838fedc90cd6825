import { RequestError } from 'octokit';
import { InputError } from '../../checks/errors.js';
import { counted } from '../report/words.js';
import { keepComment } from './comment.js';
import type { FinishedRun } from './event.js';
import { type Forge, openForge, ownPostTest, persist } from './forge.js';
import type { Inputs } from './inputs.js';
import type { Runner } from './runner.js';
import type { ActionReview } from './saved.js';
import { clipped } from './strings.js';
import { postSuggestions } from './suggestions.js';

function ownRunUrl(runner: Runner, { isForgejo }: Forge): string | undefined {
  const run = runner.variable(isForgejo ? 'RUN_NUMBER' : 'RUN_ID');
  const server = runner.variable('SERVER_URL');
  return run && server && `${server}/${runner.variable('REPOSITORY')}/actions/runs/${run}`;
}

/**
 * Whether the review is of the pull request as it is now. An artifact may name any number, so for
 * another workflow's run the head must also be in the repository that the run was for.
 */
async function isCurrent(forge: Forge, head: string, run?: FinishedRun): Promise<boolean> {
  const { octokit, repository, number } = forge;
  const { data } = await persist(() =>
    octokit.rest.pulls.get({ ...repository, pull_number: number }),
  );
  if (run && Number(data.head.repo?.id) !== run.headRepository) {
    throw new InputError(
      `the saved review names pull request ${number}, which the run was not for`,
    );
  }
  return data.head.sha === head;
}

function explain({ status, message, response }: RequestError): string {
  const cause = response ? `the forge answered ${status}: ${clipped(message)}` : message;
  const isDenied = (status === 403 || status === 404) && !/rate limit/i.test(message);
  const advice =
    '. The token needs pull-requests: write. That of a fork never has it: see docs/action.md';
  return `cannot post to the pull request: ${cause}${isDenied ? advice : ''}`;
}

/** Writes the comment and the suggestions, one request at a time. A failure is an `InputError`. */
export async function post(
  runner: Runner,
  inputs: Inputs,
  review: ActionReview,
  run?: FinishedRun,
): Promise<void> {
  const { pullRequest, head, suggestions } = review.github;
  const suggests = inputs.suggestions && suggestions.length > 0;
  if (pullRequest === undefined || !(inputs.comment || suggests)) return;
  const forge = openForge(runner, pullRequest);
  const note = (message: string): void => runner.annotate({ severity: 'note', message });
  try {
    if (!(await isCurrent(forge, head, run))) {
      return note('the pull request has another head by now, so nothing is posted');
    }
    const isOwn = await ownPostTest(forge, inputs.commentAuthor);
    if (inputs.comment) {
      const runUrl = run?.url ?? ownRunUrl(runner, forge);
      const url = await keepComment(forge, review, { name: inputs.commentName, runUrl, isOwn });
      runner.setOutputs({ 'comment-url': url });
    }
    const refused = suggests && !forge.isForgejo ? await postSuggestions(forge, review, isOwn) : 0;
    if (refused > 0)
      note(`the forge found no place in its diff for ${counted(refused, 'suggestion')}`);
  } catch (error) {
    throw error instanceof RequestError ? new InputError(explain(error)) : error;
  }
}
