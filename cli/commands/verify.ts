import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { presented, withAdvice } from '../../checks/changelog/check.js';
import { type Verdict, verdictOn } from '../../checks/changelog/verdict.js';
import { InputError } from '../../checks/errors.js';
import { isError } from '../../checks/finding.js';
import { hasPatchSuffix } from '../../checks/patch/inputs.js';
import type { Patch } from '../../checks/patch/patch.js';
import { Repository } from '../../checks/patch/repository.js';
import type { Project } from '../../checks/project.js';
import { describeFinding } from '../changelog/findings.js';
import { type LogProfile, logProfileOption, projectOf, sampleOf } from '../changelog/project.js';
import { action, addExamples, ExitStatus } from '../command.js';
import { printable, printableLine, tell } from '../terminal.js';

interface Options {
  readonly gitPath: string;
  readonly printChangelog?: boolean;
  readonly verbose?: boolean;
  readonly profile?: LogProfile;
}

async function describeVerdict(
  verdict: Verdict,
  patch: Patch,
  project: Project,
  { printChangelog, verbose }: Options,
): Promise<string> {
  const findings = verbose
    ? await withAdvice(verdict, patch, project)
    : verdict.findings.filter(isError);
  const records = verdict.accepted && printChangelog ? await verdict.records() : [];
  return [
    `Checking ${printableLine(patch.id)}: ${verdict.accepted ? 'OK' : 'FAILED'}\n`,
    ...records.map(({ folder, text }) =>
      printable(`------ ${folder}/ChangeLog ------ \n${text}\n`),
    ),
    ...presented(findings, patch).map(describeFinding),
  ].join('');
}

/** Prints each verdict as it comes, and returns whether each patch is accepted. */
async function verifyEach(
  patches: AsyncIterable<Patch> | Iterable<Patch>,
  project: Project,
  repository: Repository | undefined,
  options: Options,
): Promise<boolean[]> {
  const verdicts: boolean[] = [];
  const notices = new Set<string>();
  for await (const patch of patches) {
    const verdict = await verdictOn(patch, project, repository);
    process.stdout.write(await describeVerdict(verdict, patch, project, options));
    verdicts.push(verdict.accepted);
    for (const notice of verdict.notices) notices.add(notice);
  }
  notices.forEach(tell);
  return verdicts;
}

async function verifyCommits(
  repository: Repository,
  revisions: readonly string[],
  options: Options,
): Promise<number> {
  const ids = await repository.commitIds(revisions, 'log');
  if (ids.length === 0) tell(`${revisions.join(' ')} holds no commits`);
  const sample = await sampleOf(repository, ids);
  const project = await projectOf(sample, repository, { ...options, cwd: options.gitPath });
  const hunks = project.profile === 'gnu' || options.verbose === true;
  const commits = repository.readCommits(ids, { hunks, onSkipped: tell });
  const verdicts = await verifyEach(commits, project, repository, options);
  if (verdicts.includes(false)) return ExitStatus.blocked;
  return verdicts.length < ids.length ? ExitStatus.failed : ExitStatus.clean;
}

/** As with `git_email.py`, a patch file's ChangeLog is printed unasked. */
async function verifyFiles(inputs: readonly string[], options: Options): Promise<number> {
  const { readSeries } = await import('../../checks/patch/series.js');
  const cwd = options.gitPath;
  const paths = inputs.map((input) => (cwd !== '.' && existsSync(input) ? resolve(input) : input));
  const series = await readSeries(paths, { cwd });
  const { patches, repository } = series;
  const project = await projectOf(patches, repository, { ...options, cwd });
  const bare = patches.find(({ message }) => message === undefined);
  if (bare && project.profile === 'gcc') {
    throw new InputError(`${bare.id} has no commit message: make it with git format-patch`);
  }
  series.notices.forEach(tell);
  for (const { damage } of patches) for (const { message } of damage) tell(message);
  const printing = { ...options, printChangelog: true };
  const verdicts = await verifyEach(patches, project, repository, printing);
  series.close();
  return verdicts.includes(false) ? ExitStatus.blocked : ExitStatus.clean;
}

function mayBeFile(input: string): boolean {
  // A bare repository has a file named HEAD.
  if (input === '-' || (input !== 'HEAD' && existsSync(input))) return true;
  return hasPatchSuffix(input);
}

async function run(inputs: readonly string[], options: Options): Promise<number> {
  if (!existsSync(options.gitPath)) throw new InputError(`there is no folder ${options.gitPath}`);
  if (inputs.some(mayBeFile)) return verifyFiles(inputs, options);
  const repository = await Repository.open(options.gitPath);
  try {
    return await verifyCommits(repository, inputs.length > 0 ? inputs : ['HEAD'], options);
  } finally {
    repository.close();
  }
}

export function define(command: Command): void {
  command
    .summary("check ChangeLog entries as GCC's server does")
    .description(
      "Say whether GCC's server will accept each commit's ChangeLog entries. " +
        'Stands in for git gcc-verify and git_email.py.',
    )
    .argument(
      '[inputs...]',
      'revisions or ranges (default: HEAD), or patch files, folders of them, -',
    )
    .option('-g, --git-path <folder>', 'the repository', '.')
    .option('-p, --print-changelog', 'print the text that each ChangeLog file will get')
    .option('-v, --verbose', 'print warnings and notes too')
    .addOption(logProfileOption())
    .action(action(run));
  addExamples(command, 'gnit verify -p origin/master..', 'gnit verify 0001-fix.patch');
}
