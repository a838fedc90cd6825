// The Action's entry point. `action.yml` runs it with the inputs in the environment.
import { errorMessage, InputError, isExpected } from '../../checks/errors.js';
import type { Verdict } from '../../checks/review/review.js';
import { ExitStatus } from '../command.js';
import { heading, paragraph } from '../report/document.js';
import { renderMarkdown } from '../report/markdown.js';
import { type FinishedRun, readFinishedRun, readProposal } from './event.js';
import { type Inputs, readInputs } from './inputs.js';
import { reportInJob } from './job-report.js';
import { post } from './post.js';
import { reviewProposal } from './review.js';
import { Runner } from './runner.js';
import { type ActionReview, readActionReview } from './saved.js';
import { clipped, mapStrings } from './strings.js';

async function obtainReview(
  runner: Runner,
  inputs: Inputs,
  run?: FinishedRun,
): Promise<ActionReview> {
  const { reviews } = inputs;
  if (reviews === undefined) return reviewProposal(runner, inputs, readProposal(runner));
  if (run) return readActionReview(reviews, run.head);
  const { head, pullRequest } = readProposal(runner);
  const saved = readActionReview(reviews, head);
  return { ...saved, github: { ...saved.github, pullRequest: pullRequest?.number } };
}

/** A suggestion that holds the token is dropped, since it would commit the mask. */
function withoutToken(review: ActionReview, runner: Runner): ActionReview {
  const suggestions = review.github.suggestions.filter(({ after }) =>
    after.every((line) => runner.redact(line) === line),
  );
  const safe = { ...review, github: { ...review.github, suggestions } };
  return mapStrings(safe, (text) => runner.redact(text));
}

function fails({ blocked, warnings }: Verdict, { failOn }: Inputs): boolean {
  return failOn !== 'never' && (blocked || (failOn === 'warning' && warnings > 0));
}

async function main(runner: Runner): Promise<number> {
  const inputs = readInputs(runner);
  const run = readFinishedRun(runner);
  const review = withoutToken(await obtainReview(runner, inputs, run), runner);
  reportInJob(runner, review);
  if (review.shard) return ExitStatus.clean;
  await post(runner, inputs, review, run).catch((error: unknown) => {
    // The verdict stands without a comment, unless posting is all that this run is for.
    if (run || !(error instanceof InputError)) throw error;
    runner.annotate({ severity: 'warning', message: error.message });
  });
  return fails(review.verdict, inputs) ? ExitStatus.blocked : ExitStatus.clean;
}

function reportFailure(runner: Runner, error: unknown): number {
  const message = clipped(runner.redact(errorMessage(error)));
  if (error instanceof Error && !isExpected(error)) runner.print(error.stack ?? '');
  runner.annotate({ severity: 'error', title: 'gnit failed', message });
  runner.summarize(renderMarkdown([heading(1, 'gnit failed'), paragraph(message)]));
  runner.setOutputs({ verdict: 'failed' });
  return ExitStatus.failed;
}

const runner = new Runner(process.env);
process.on('uncaughtException', (error) => process.exit(reportFailure(runner, error)));
process.exitCode = await main(runner).catch((error: unknown) => reportFailure(runner, error));
