import type { Command } from 'commander';
import { presented } from '../../checks/changelog/check.js';
import { isChangeLogFile } from '../../checks/changelog/locations.js';
import type { LogRecord } from '../../checks/changelog/records.js';
import { verdictOn } from '../../checks/changelog/verdict.js';
import { planUpdates, type Update, writeUpdates } from '../../checks/changelog/write.js';
import { InputError } from '../../checks/errors.js';
import { isError } from '../../checks/finding.js';
import { Repository } from '../../checks/patch/repository.js';
import { describeFinding } from '../changelog/findings.js';
import { type LogProfile, logProfileOption, projectOf, sampleOf } from '../changelog/project.js';
import { action, addExamples, ExitStatus } from '../command.js';
import { printable, printableLine, tell } from '../terminal.js';

interface Options {
  readonly dryRun?: boolean;
  readonly keepGoing?: boolean;
  readonly profile?: LogProfile;
}

/** The records of the accepted commits, oldest first. The errors of the others are printed. */
async function collect(
  repository: Repository,
  ids: readonly string[],
  { profile }: Options,
): Promise<{ records: LogRecord[]; rejected: number }> {
  const sample = await sampleOf(repository, ids.toReversed());
  const project = await projectOf(sample, repository, { cwd: '.', profile });
  const result = { records: [] as LogRecord[], rejected: 0 };
  for await (const patch of repository.readCommits(ids, { hunks: false })) {
    // Where the file is kept by hand, such a commit has brought its own record.
    const isRecorded =
      project.profile === 'gnu' && patch.files.some(({ path }) => isChangeLogFile(path));
    if (isRecorded) continue;
    const verdict = await verdictOn(patch, project, repository);
    verdict.notices.forEach(tell);
    if (verdict.accepted) {
      result.records.push(...(await verdict.records({ commitDates: true })));
    } else {
      const errors = presented(verdict.findings.filter(isError), patch).map(describeFinding);
      process.stderr.write(`Checking ${patch.id}: FAILED\n${errors.join('')}`);
      result.rejected++;
    }
  }
  return result;
}

function describeUpdate({ path, records }: Update, dryRun: boolean): string {
  if (dryRun) return printable(`------ ${path} ------\n${records.join('\n\n')}\n\n`);
  return `${printableLine(path)}: ${records.length} added\n`;
}

async function write(
  repository: Repository,
  range: readonly string[],
  options: Options,
): Promise<number> {
  const { workTree } = repository;
  const { dryRun = false, keepGoing = false } = options;
  if (workTree === undefined)
    throw new InputError('a bare repository has no ChangeLog files to write');
  const { records, rejected } = await collect(
    repository,
    await repository.commitIds(range),
    options,
  );
  if (rejected > 0 && !keepGoing) {
    tell('nothing is written: --keep-going leaves out the commits that failed');
    return ExitStatus.blocked;
  }
  const updates = await planUpdates(records, workTree, await repository.tree('HEAD'));
  if (!dryRun) await writeUpdates(updates, workTree);
  const summary = updates.map((update) => describeUpdate(update, dryRun)).join('');
  process.stdout.write(summary || 'Nothing to add.\n');
  return rejected > 0 ? ExitStatus.blocked : ExitStatus.clean;
}

async function run(range: readonly string[], options: Options): Promise<number> {
  const repository = await Repository.open('.');
  try {
    return await write(repository, range, options);
  } finally {
    repository.close();
  }
}

export function define(command: Command): void {
  command
    .summary("write commits' entries into the ChangeLog files")
    .description(
      "Put the entries of each commit at the top of their ChangeLog files, as GCC's nightly " +
        'update does. What a file already has is not added again.',
    )
    .argument('<range...>', 'revisions or ranges')
    .option('-n, --dry-run', 'print what would be added, and write nothing')
    .option('-k, --keep-going', 'leave out commits whose entries are rejected')
    .addOption(logProfileOption())
    .action(action(run));
  addExamples(command, 'gnit changelog --dry-run origin/master..');
}
