import type { Command } from 'commander';
import { InputError } from '../../checks/errors.js';
import { action, addExamples, ExitStatus } from '../command.js';
import { type Job, jobFor, openSeries, type Source } from '../mklog/job.js';
import { addMklogFlags, flagsIn, type MklogFlags, templateOptionsOf } from '../mklog/options.js';
import {
  appendToPatchFiles,
  mergeIntoFile,
  printMessages,
  printTemplates,
  recordCopyrightUpdate,
} from '../mklog/outputs.js';
import { profileOption } from '../options.js';
import { tell } from '../terminal.js';

interface Options extends MklogFlags, Source {
  readonly merge?: boolean;
}

function outputFor(options: Options): (job: Job) => Promise<void> {
  const { updateCopyright, append, changelog, merge } = options;
  if ([updateCopyright, append, changelog, merge].filter((flag) => flag !== undefined).length > 1) {
    throw new InputError('give only one of --changelog, --append, --merge and --update-copyright');
  }
  if (changelog !== undefined) return (job) => mergeIntoFile(changelog, job);
  if (updateCopyright) return recordCopyrightUpdate;
  if (append) return appendToPatchFiles;
  return merge ? printMessages : printTemplates;
}

async function mklog(inputs: string[], given: Options): Promise<number> {
  const options = { ...given, ...flagsIn(process.env) };
  const output = outputFor(options);
  const series = await openSeries(inputs, options);
  try {
    series.notices.forEach(tell);
    await output(await jobFor(series, options, templateOptionsOf(options, process.env)));
    return ExitStatus.clean;
  } finally {
    series.close();
  }
}

export function define(command: Command): void {
  command
    .description('write a template of ChangeLog entries for a patch')
    .argument('[inputs...]', 'patch files, revisions or - (default: a piped patch, or else HEAD)')
    .option('--staged', 'take what is in the index')
    .addOption(profileOption());
  addMklogFlags(command)
    .option('--merge', "print the patch's whole message, with its entries brought up to date")
    .action(action(mklog));
  addExamples(
    command,
    'git diff | gnit mklog',
    'gnit mklog --staged -c message.txt',
    'gnit mklog -a 0001-*.patch',
  );
}
