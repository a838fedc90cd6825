import { posix } from 'node:path';
import { linesOf } from '../../../patch/hunks.js';
import type { FileChange } from '../../../patch/patch.js';
import type { Tree } from '../../../patch/tree.js';
import { type Directive, findDirectives } from '../../../testsuite/directives.js';
import { problemIn, readPatched, textOf } from '../../changes.js';
import type { PatchContext, PatchProblem, PatchRule } from '../../rule.js';
import { finalWords } from './arguments.js';
import { internalsManual, testcase } from './scope.js';

interface Scan {
  readonly line: number;
  /** `tree`, `rtl`, `ipa` or `lang`. */
  readonly kind: string;
  readonly suffix: string;
}

const scanCommand = /^scan-(?:ltrans-|offload-|wpa-|pgo-wpa-)?(tree|rtl|ipa|lang)-dump(-times)?/;
const relevant = /\bscan-[-a-z]+-dump|-fdump-/;
/** Folders whose drivers are known to request dumps, for a patch without a repository. */
const dumpedByDriver = /[/.](?:vect|graphite)\//;

function scanOf(directive: Directive): Scan[] {
  const words = finalWords(directive);
  const [, kind, times] = scanCommand.exec(words.at(0) ?? '') ?? [];
  const suffix = words.at(times ? 3 : 2) ?? '';
  return kind && /^[-\w]{1,60}$/.test(suffix) ? [{ line: directive.line, kind, suffix }] : [];
}

/** `-fdump-tree-vrp` writes the dumps of all instances of the pass: `vrp1` and `vrp2`. */
function isRequested({ kind, suffix }: Scan, options: string): boolean {
  const [, pass, instance] = /^(.*?)(\d{0,3})$/.exec(suffix) ?? [];
  const request = `-fdump-(?:${kind}-all|(?:${kind}-)?${pass}(?:${instance})?)(?!\\w)`;
  return new RegExp(request).test(options) || (kind === 'rtl' && /[\s"]-da\b/.test(options));
}

/** The `.exp` files that may run the tests of a folder: its own, and those above it. */
async function driversOf(context: PatchContext, tree: Tree, folder: string): Promise<string> {
  if (!folder.includes('testsuite/')) return '';
  const names = (await tree.list(folder)).filter((name) => name.endsWith('.exp'));
  const texts = await Promise.all(names.map((name) => readPatched(context, `${folder}/${name}`)));
  return texts.join('\n') + (await driversOf(context, tree, posix.dirname(folder)));
}

async function checkTest(context: PatchContext, change: FileChange): Promise<PatchProblem[]> {
  const [added, removed] = [linesOf(change, 'added'), linesOf(change, 'removed')];
  if (![...added, ...removed].some(({ text }) => relevant.test(text))) return [];
  const trees = await context.patch.trees();
  if (!trees.available && (change.status !== 'added' || dumpedByDriver.test(change.path)))
    return [];
  const source =
    change.status === 'added' ? textOf(added) : await readPatched(context, change.path);
  const directives = findDirectives(source ?? '');
  const setters = directives.filter(({ name }) => name.endsWith('-options'));
  const options = setters.map(({ argumentText }) => argumentText).join(' ');
  const addedLines = new Map(added.map((line) => [line.newLine, line]));
  const lostOptions = textOf(removed);
  const unmet = directives
    .flatMap(scanOf)
    .filter((scan) => addedLines.has(scan.line) || isRequested(scan, lostOptions))
    .filter((scan) => !isRequested(scan, options));
  if (unmet.length === 0) return [];
  const drivers = trees.available
    ? await driversOf(context, trees.after, posix.dirname(change.path))
    : '';
  return unmet
    .filter((scan) => !isRequested(scan, drivers))
    .map(({ line, kind, suffix }) => {
      const message = `the test scans the '${suffix}' dump, but has no -fdump-${kind}-${suffix}`;
      const problem = problemIn(change, message, addedLines.get(line));
      return trees.available ? problem : { ...problem, severity: 'note' };
    });
}

const scan = '/* { dg-final { scan-tree-dump "tag" "optimized" } } */\n';

export const dumpNotRequested: PatchRule = {
  id: 'testsuite/dump-not-requested',
  severity: 'warning',
  summary: 'Request each dump that a test scans.',
  why: `Without the file the scan is UNRESOLVED, which is easily missed. A request in a \`.exp\` file of
    the test's folder, or of one above it, counts too. Without a repository the finding is a note.`,
  source: internalsManual('Commands for use in dg-final'),
  profiles: ['gcc'],
  examples: [
    {
      path: testcase,
      wrong: `/* { dg-options "-O2" } */\n${scan}`,
      right: `/* { dg-options "-O2 -fdump-tree-optimized" } */\n${scan}`,
    },
  ],
  async checkPatch(context) {
    const problems: PatchProblem[][] = [];
    for (const change of context.patch.files) {
      if (context.kindOf(change.path).place === 'tests')
        problems.push(await checkTest(context, change));
    }
    return problems.flat();
  },
};
