import { existsSync } from 'node:fs';
import { InputError } from '../../checks/errors.js';
import { subjectOf } from '../../checks/patch/message.js';
import type { Patch } from '../../checks/patch/patch.js';
import { Repository } from '../../checks/patch/repository.js';
import type { Series } from '../../checks/patch/series.js';
import { detectProfile, detectTreeProfile } from '../../checks/profiles/detect.js';
import type { Project } from '../../checks/project.js';
import { reviewSeries } from '../../checks/review/run.js';
import { settingsFile, settingsOfTree } from '../../checks/settings/load.js';
import { squashMessage } from './description.js';
import type { Proposal } from './event.js';
import { fetchHistory } from './history.js';
import type { Inputs } from './inputs.js';
import { placeFindings } from './placement.js';
import type { Runner } from './runner.js';
import type { ActionReview } from './saved.js';

const noCommits = { available: false, reason: 'there are no commits but merges, if any' } as const;

/** The commits one by one, or else the one commit that a squash merge makes of them. */
async function patchesOf(
  repository: Repository,
  whole: Patch,
  { base, head, pullRequest }: Proposal,
  { changelogFrom }: Inputs,
): Promise<Patch[]> {
  const ids = await repository.commitIds([`${base}..${head}`]);
  if (changelogFrom === 'description' && pullRequest) {
    const message = squashMessage(pullRequest.title, pullRequest.description);
    const { author } = (await repository.findCommit(ids.at(0) ?? head)) ?? whole;
    return [{ ...whole, message, subject: subjectOf(message), author }];
  }
  const patches: Patch[] = [];
  for await (const patch of repository.readCommits(ids)) patches.push(patch);
  return patches;
}

/** A pull request changes neither the settings that judge it nor, by deleting a file, the profile. */
async function baseProject(
  series: Series,
  repository: Repository,
  base: string,
  { options }: Inputs,
): Promise<Project> {
  const tree = await repository.tree(base);
  const settings = await settingsOfTree(tree, `${settingsFile} of the base branch`);
  const named = options.profile ?? settings.profile;
  if (named) return { settings, profile: named };
  const detected = await detectTreeProfile(tree);
  return { settings, profile: detected === 'plain' ? await detectProfile(series) : detected };
}

async function openCheckout(folder: string): Promise<Repository> {
  const repository = existsSync(folder) && (await Repository.find(folder));
  if (repository) return repository;
  throw new InputError(`git can open no repository in ${folder}: run actions/checkout first`);
}

/** Reads the proposal from git, since the API cuts long lists of commits and files. */
export async function reviewProposal(
  runner: Runner,
  inputs: Inputs,
  proposal: Proposal,
): Promise<ActionReview> {
  const { base, head, pullRequest } = proposal;
  const { options } = inputs;
  const repository = await openCheckout(options.cwd);
  try {
    const mergeBase = await fetchHistory(runner, options.cwd, proposal);
    const whole = await repository.commit(head, { against: mergeBase });
    const patches = await patchesOf(repository, whole, proposal, inputs);
    const series: Series = {
      patches,
      repository,
      changes: whole.files,
      notices: [],
      trees: () => (patches.length > 0 ? whole.trees() : Promise.resolve(noCommits)),
      close: () => repository.close(),
    };
    const project = await baseProject(series, repository, base, inputs);
    const review = await reviewSeries(series, project, options);
    const marks = await placeFindings(review, whole, repository);
    return { ...review, github: { pullRequest: pullRequest?.number, head, ...marks } };
  } finally {
    repository.close();
  }
}
