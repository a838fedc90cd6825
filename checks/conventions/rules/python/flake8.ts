import { execFile } from 'node:child_process';
import { posix } from 'node:path';
import { errorCode } from '../../../errors.js';
import { linesOf } from '../../../patch/hunks.js';
import type { FileChange } from '../../../patch/patch.js';
import { readText } from '../../../patch/read.js';
import type { Tree } from '../../../patch/tree.js';
import { gccConventions } from '../../../rule.js';
import type { PatchContext, PatchProblem, PatchRule } from '../../rule.js';
import { readPatched, textOf } from '../../changes.js';

const limits = { timeout: 20_000, maxBuffer: 64 << 20 };

type Run = { readonly report: string } | { readonly failure: string };

/**
 * flake8 gets the text on its input and runs in the root folder with `--isolated`, so that it reads
 * no configuration, and therefore loads no plug-in, from the patch or the work tree.
 */
function runFlake8(source: string, lineLength: string | undefined): Promise<Run> {
  const words = ['--isolated', '--exit-zero', '--format=%(row)d:%(col)d:%(code)s %(text)s'];
  if (lineLength !== undefined) words.push(`--max-line-length=${lineLength}`);
  return new Promise((resolve) => {
    const child = execFile('flake8', [...words, '-'], { ...limits, cwd: '/' }, (error, report) => {
      if (!error) return resolve({ report });
      const cause = error.killed ? 'did not finish' : 'failed';
      resolve({ failure: errorCode(error) === 'ENOENT' ? 'is not installed' : cause });
    });
    child.stdin?.on('error', () => undefined).end(source);
  });
}

/** The one setting that is taken from the project, as it was before the patch: a number. */
async function lineLengthFor(base: Tree, path: string): Promise<string | undefined> {
  const folder = posix.dirname(path);
  for (const name of ['setup.cfg', 'tox.ini', '.flake8']) {
    const settings = (await readText(base, posix.join(folder, name))) ?? '';
    const section = settings.split(/^(?=\[)/m).find((text) => text.startsWith('[flake8]'));
    const length = /^max[-_]line[-_]length *[=:] *(\d{1,4})\b/m.exec(section ?? '')?.[1];
    if (length !== undefined) return length;
  }
  return folder === '.' ? undefined : lineLengthFor(base, folder);
}

async function checkFile(context: PatchContext, change: FileChange): Promise<PatchProblem[]> {
  const added = linesOf(change, 'added');
  const trees = await context.patch.trees();
  if (!trees.available && change.status !== 'added') {
    context.notice(`flake8 did not check ${change.path}: it needs the whole file`);
    return [];
  }
  const source =
    change.status === 'added' ? textOf(added) : await readPatched(context, change.path);
  if (source === undefined) return [];
  const run = await runFlake8(
    source,
    trees.available ? await lineLengthFor(trees.before, change.path) : undefined,
  );
  if ('failure' in run) {
    context.notice(`Python files were not checked: flake8 ${run.failure}`);
    return [];
  }
  const excerpts = new Map(added.map(({ newLine, text }) => [newLine, text]));
  return [...run.report.matchAll(/^(\d+):(\d+):(.*)/gm)].flatMap(([, row, column, message]) => {
    const [line, excerpt] = [Number(row), excerpts.get(Number(row))];
    return excerpt === undefined
      ? []
      : [{ file: change.path, line, column: Math.max(Number(column), 1), message, excerpt }];
  });
}

export const flake8: PatchRule = {
  id: 'style/flake8',
  severity: 'warning',
  summary: 'Write Python as PEP 8 asks, which flake8 checks.',
  why: `gnit runs flake8 where it is installed, with the plug-ins installed beside it, and says so where
    it is not. Of the project's flake8 settings it takes only \`max-line-length\`, from before the patch.`,
  source: gccConventions('Python Language Conventions'),
  profiles: ['gcc'],
  examples: [{ path: 'contrib/tags.py', wrong: 'size=16\n', right: 'size = 16\n' }],
  async checkPatch(context) {
    const problems: PatchProblem[][] = [];
    for (const change of context.patch.files) {
      const { language, place } = context.kindOf(change.path);
      if (language !== 'python' || place === 'imported' || place === 'generated') continue;
      if (linesOf(change, 'added').length > 0) problems.push(await checkFile(context, change));
    }
    return problems.flat();
  },
};
