import { resolve } from 'node:path';
import { Command } from 'commander';
import { errorMessage, InputError } from '../../checks/errors.js';
import type { ReviewOptions } from '../../checks/review/options.js';
import { partNames } from '../../checks/review/review.js';
import { sanitizerNames } from '../../checks/testsuite/sanitizer/report.js';
import { splitWords } from '../../checks/toolchain/flags.js';
import { addScopeOptions } from '../options.js';
import { addEvidenceOptions, type EvidenceOptions, reviewOptionsOf } from '../review-options.js';
import type { Runner } from './runner.js';

/** The inputs of `action.yml`, which also has their defaults. */
export interface Inputs {
  readonly failOn: 'error' | 'warning' | 'never';
  readonly changelogFrom: 'commits' | 'description';
  readonly comment: boolean;
  readonly suggestions: boolean;
  readonly commentName: string;
  readonly commentAuthor?: string;
  /** A folder of saved reviews to report on, instead of reviewing. */
  readonly reviews?: string;
  readonly options: ReviewOptions & EvidenceOptions;
}

/** Inputs that stand for the option of `gnit review` with the same name. */
const optionInputs = ['only', 'profile', 'cflags', 'shard'];

function choice<const Name extends string>(runner: Runner, input: string, names: Name[]): Name {
  const given = runner.input(input);
  const chosen = names.find((name) => name === given.toLowerCase());
  if (chosen) return chosen;
  throw new InputError(`the input ${input} is '${given}': choose from ${names.join(', ')}`);
}

/** An empty input leaves it to the settings. */
function sanitizeFlags(runner: Runner): string[] {
  if (runner.input('sanitize') === '') return [];
  const chosen = choice(runner, 'sanitize', ['true', 'false', ...sanitizerNames]);
  if (chosen === 'true') return ['--sanitize'];
  return chosen === 'false' ? ['--no-sanitize'] : [`--sanitizer=${chosen}`];
}

/** The words are read by the command's own parser, so the two cannot drift apart. */
function parseOptions(runner: Runner): EvidenceOptions {
  const words = optionInputs
    .filter((name) => runner.input(name) !== '')
    .map((name) => `--${name}=${runner.input(name)}`)
    .concat(sanitizeFlags(runner))
    .concat(splitWords(runner.input('options')));
  const command = new Command().exitOverride().configureOutput({ outputError: () => undefined });
  addScopeOptions(command, partNames);
  addEvidenceOptions(command);
  try {
    const { operands, unknown } = command.parseOptions(words);
    const stray = [...operands, ...unknown].at(0);
    if (stray !== undefined) throw new InputError(`'${stray}' is no option that the Action takes`);
  } catch (error) {
    throw new InputError(`in the inputs: ${errorMessage(error).replace(/^error: /, '')}`);
  }
  return command.opts();
}

export function readInputs(runner: Runner): Inputs {
  const workspace = runner.variable('WORKSPACE') ?? '.';
  const commentName = runner.input('comment-name');
  if (!/^\w+(?:[.-]\w+)*$/.test(commentName)) {
    throw new InputError('the input comment-name must be words joined by - or .');
  }
  const reviews = runner.input('reviews');
  return {
    failOn: choice(runner, 'fail-on', ['error', 'warning', 'never']),
    changelogFrom: choice(runner, 'changelog-from', ['commits', 'description']),
    comment: choice(runner, 'comment', ['true', 'false']) === 'true',
    suggestions: choice(runner, 'suggestions', ['true', 'false']) === 'true',
    commentName,
    commentAuthor: runner.input('comment-author') || undefined,
    reviews: reviews === '' ? undefined : resolve(workspace, reviews),
    options: reviewOptionsOf(parseOptions(runner), resolve(workspace, runner.input('path'))),
  };
}
