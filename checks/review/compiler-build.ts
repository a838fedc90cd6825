import { mkdirSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import pLimit from 'p-limit';
import { errorMessage, InputError } from '../errors.js';
import { readIfPossible } from '../patch/read.js';
import type { Tree } from '../patch/tree.js';
import type { Settings } from '../settings/settings.js';
import { joinWords, splitWords } from '../toolchain/flags.js';
import { isInsideTree } from '../toolchain/paths.js';
import { runProcess } from '../toolchain/process.js';
import type { Scratch } from '../toolchain/scratch.js';

type Recipe = NonNullable<NonNullable<Settings['build']>['compiler']>;

const buildSeconds = 6 * 60 * 60;
const readsAtOnce = 64;

async function copyTree(tree: Tree, folder: string): Promise<void> {
  // With one age for all files, make does not try to regenerate `configure` and its like.
  const now = new Date();
  await pLimit(readsAtOnce).map([...(await tree.paths())].filter(isInsideTree), async (path) => {
    // A file that the clone lacks is left out: the build says so if it needs that one.
    const bytes = await readIfPossible(tree, path);
    if (!bytes) return;
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    // A tree does not say which files are scripts, so all may run.
    writeFileSync(join(folder, path), bytes, { mode: 0o755 });
    utimesSync(join(folder, path), now, now);
  });
}

async function runStep(line: string, cwd: string): Promise<string | undefined> {
  try {
    const { status, stderr, stopped } = await runProcess(splitWords(line), {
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
  const folder = scratch.newFolder();
  await copyTree(tree, folder);
  for (const line of recipe.build) {
    const failure = await runStep(line, folder);
    if (failure) throw new InputError(`'${line}' failed ${side} the patch: ${failure}`);
  }
  const anchor = (word: string): string => word.replace(/^(-B)?\.\//, `$1${folder}/`);
  return joinWords(splitWords(recipe.cc).map(anchor));
}
