import { errorMessage, InputError } from '../errors.js';
import type { Tree } from '../patch/tree.js';
import type { Settings } from '../settings/settings.js';
import { joinWords, splitWords } from '../toolchain/flags.js';
import type { Scratch } from '../toolchain/scratch.js';

type Recipe = NonNullable<NonNullable<Settings['build']>['compiler']>;

const buildSeconds = 6 * 60 * 60;

async function runStep(line: string, cwd: string, scratch: Scratch): Promise<string | undefined> {
  try {
    const { status, stderr, stopped } = await scratch.run(splitWords(line), {
      cwd,
      seconds: buildSeconds,
    });
    if (status === 0) return undefined;
    const messages = stderr.trimEnd().split('\n');
    const cause = messages.find((message) => /\berror:/i.test(message)) ?? messages.at(-1);
    return stopped ?? (cause || `exit status ${status}`);
  } catch (error) {
    return errorMessage(error);
  }
}

/** Builds a compiler in a copy of one side, and returns the command line that runs it. */
export async function buildCompiler(
  recipe: Recipe,
  tree: Tree,
  side: string,
  scratch: Scratch,
): Promise<string> {
  const folder = scratch.newFolder(side);
  await scratch.copyTree(tree, folder);
  for (const line of recipe.build) {
    const failure = await runStep(line, folder, scratch);
    if (failure) throw new InputError(`'${line}' failed ${side} the patch: ${failure}`);
  }
  const anchor = (word: string): string => word.replace(/^(-B)?\.\//, `$1${folder}/`);
  return joinWords(splitWords(recipe.cc).map(anchor));
}
