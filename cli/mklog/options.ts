// The flags of GCC's mklog.py that shape a template, on the command line and in GCC_MKLOG_ARGS.
import { Command } from 'commander';
import type { TemplateOptions } from '../../checks/changelog/generate/template.js';
import { errorMessage, InputError } from '../../checks/errors.js';
import { collectList } from '../options.js';
import { lookUpBugs } from './bugzilla.js';

export interface MklogFlags {
  /** True where the flag has no value. */
  readonly prNumbers?: readonly string[] | true;
  readonly functions?: boolean;
  readonly fillUpBugTitles?: boolean;
  readonly directory?: string;
  readonly changelog?: string;
  readonly updateCopyright?: boolean;
  readonly append?: boolean;
}

function collectBugs(list: string, earlier: MklogFlags['prNumbers']): string[] {
  return collectList(list, earlier === true ? [] : earlier).filter((bug) => bug !== '');
}

export function addMklogFlags(command: Command): Command {
  return command
    .option('-b, --pr-numbers [list]', 'add these PRs, such as c++/123,target/456', collectBugs)
    .option('-s, --no-functions', 'list files only')
    .option('-p, --fill-up-bug-titles', 'ask Bugzilla for the component and title of each PR')
    .option('-d, --directory <folder>', 'the root of the tree (default: that of the repository)')
    .option('-c, --changelog <file>', 'merge the entries into a commit message or ChangeLog file')
    .option('-a, --append', 'merge the entries into the message of the patch file')
    .option('--update-copyright', "add 'Update copyright years.' to the ChangeLog files");
}

function parseWords(json: string): string[] {
  const words: unknown = JSON.parse(json);
  if (Array.isArray(words) && words.every((word) => typeof word === 'string')) return words;
  throw new Error('it is no JSON list of strings');
}

/** Only the flags that the variable gives. */
export function flagsIn({ GCC_MKLOG_ARGS: json }: NodeJS.ProcessEnv): MklogFlags {
  if (!json) return {};
  const command = addMklogFlags(new Command()).helpOption(false).exitOverride();
  try {
    command
      .configureOutput({ outputError: () => undefined })
      .parse(parseWords(json), { from: 'user' });
  } catch (error) {
    const cause = errorMessage(error)
      .replace(/^error: /, '')
      .replaceAll('\n', ' ');
    throw new InputError(`GCC_MKLOG_ARGS must read like ["-b", "c++/123"]: ${cause}`);
  }
  const isGiven = ([name]: [string, unknown]): boolean =>
    command.getOptionValueSource(name) === 'cli';
  return Object.fromEntries(Object.entries(command.opts()).filter(isGiven));
}

export function templateOptionsOf(flags: MklogFlags, env: NodeJS.ProcessEnv): TemplateOptions {
  return {
    names: flags.functions,
    bugs: flags.prNumbers === true ? [] : flags.prNumbers,
    lookUp: flags.fillUpBugTitles ? (ids) => lookUpBugs(ids, env) : undefined,
  };
}

/** For a hook, which has no command line of its own. */
export function templateOptionsIn(env: NodeJS.ProcessEnv): TemplateOptions {
  return templateOptionsOf(flagsIn(env), env);
}
