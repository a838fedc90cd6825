import { Argument, type Command } from 'commander';
import { InputError } from '../../checks/errors.js';
import { commitHookNames, type HookName, hookNames } from '../../checks/hooks/names.js';
import { situationIn, startsEditor } from '../../checks/hooks/situation.js';
import { installedPath } from '../../checks/installation.js';
import { Repository } from '../../checks/patch/repository.js';
import { action, addExamples, ExitStatus } from '../command.js';
import type { HookModule } from '../hooks/hook.js';
import { printableLine } from '../terminal.js';

const hooks: Readonly<Record<HookName, () => Promise<HookModule>>> = {
  'pre-commit': () => import('../hooks/pre-commit.js'),
  'prepare-commit-msg': () => import('../hooks/prepare-commit-msg.js'),
  'commit-msg': () => import('../hooks/commit-msg.js'),
  'sendemail-validate': () => import('../hooks/sendemail-validate.js'),
};

function print(lines: readonly string[]): number {
  process.stdout.write(lines.map((line) => `${printableLine(line)}\n`).join(''));
  return ExitStatus.clean;
}

async function install(chosen: readonly HookName[]): Promise<number> {
  const { hookFolder, installHooks } = await import('../../checks/hooks/install.js');
  const folder = await hookFolder(await Repository.open('.'));
  const launcher = { node: process.execPath, entry: installedPath('dist/gnit.js') };
  return print(await installHooks(folder, chosen.length > 0 ? chosen : commitHookNames, launcher));
}

async function uninstall(chosen: readonly HookName[]): Promise<number> {
  const { hookFolder, uninstallHooks } = await import('../../checks/hooks/install.js');
  const folder = await hookFolder(await Repository.open('.'));
  const lines = uninstallHooks(folder, chosen.length > 0 ? chosen : hookNames);
  return print(lines.length > 0 ? lines : [`No hook of gnit's is in ${folder}`]);
}

async function run(name: HookName, words: readonly string[]): Promise<number> {
  if (name !== 'pre-commit' && words.length === 0) {
    throw new InputError(`the ${name} hook needs the file with the message`);
  }
  // Nobody would fill in a template. A rebase comes this way for every commit, so leave at once.
  const isUnseen = !startsEditor(process.env) && !process.env.GCC_FORCE_MKLOG;
  if (name === 'prepare-commit-msg' && isUnseen) return ExitStatus.clean;
  const [repository, hook] = await Promise.all([Repository.open('.'), hooks[name]()]);
  try {
    const situation = await situationIn(repository, process.env);
    return await hook.run({ repository, situation, words });
  } finally {
    repository.close();
  }
}

export function define(command: Command): void {
  const chosen = (): Argument => new Argument('[hooks...]', 'only these').choices(hookNames);
  command
    .summary('install or remove the git hooks')
    .description(
      'Check conventions before each commit, put a ChangeLog template into the editor, and ' +
        'verify the message.',
    );
  command
    .command('install')
    .description(
      'install the three commit hooks, or the named ones; those that are there keep running',
    )
    .addArgument(chosen())
    .action(action(install));
  command
    .command('uninstall')
    .description('remove the hooks, and put back those that were there')
    .addArgument(chosen())
    .action(action(uninstall));
  command
    .command('run')
    .description('do the work of one hook, for git or a hook manager')
    .addArgument(new Argument('<hook>').choices(hookNames))
    .argument('[arguments...]', 'as git passes them')
    .action(action(run));
  addExamples(command, 'gnit hook install', 'gnit hook uninstall prepare-commit-msg');
}
