import { linesOf, sideOf } from '../../../patch/hunks.js';
import type { FileChange, Hunk, HunkLine } from '../../../patch/patch.js';
import { definesHooks, hookTexts } from '../../prose/hook-texts.js';
import type { PatchContext, PatchProblem, PatchRule } from '../../rule.js';
import { problemIn, readPatched, textOf } from '../../changes.js';
import { docsScope } from './entries.js';

const manual = 'gcc/doc/tm.texi';
const template = 'gcc/doc/tm.texi.in';

/** What `tm.texi` takes from a hunk: the texts, and each hook's type and parameters. */
function documented(hunk: Hunk, side: 'before' | 'after'): string {
  const source = textOf(sideOf(hunk, side));
  const parts = hookTexts(source).map(({ text, end }) => {
    const signature = /^",[^"()]*\([^()]*\)/.exec(source.slice(end, end + 1000))?.[0] ?? '';
    return text === '' ? '' : text + signature;
  });
  return parts.join('').replace(/\s+/g, '');
}

export const changesHookManual = (hunk: Hunk): boolean =>
  documented(hunk, 'before') !== documented(hunk, 'after');

function staleManual(change: FileChange): PatchProblem[] {
  const hunk = change.hunks.find(changesHookManual);
  const line = hunk?.lines.find(({ kind }) => kind === 'added');
  return hunk ? [problemIn(change, `a hook changes, but ${manual} is not regenerated`, line)] : [];
}

/** The lines that name the documented hooks which the patch adds. */
function newHooks(change: FileChange): { name: string; line: HunkLine }[] {
  const nameOn = ({ text }: HunkLine): string | undefined => /^\((\w+),/.exec(text)?.[1];
  const removed = new Set(linesOf(change, 'removed').map(nameOn));
  return change.hunks.flatMap((hunk) =>
    sideOf(hunk, 'after').flatMap((line, index, lines) => {
      const name = line.kind === 'added' ? nameOn(line) : undefined;
      const isHook = /^DEFHOOK(?:POD)?\s*$/.test(lines[index - 1]?.text ?? '');
      return name && isHook && !removed.has(name) ? [{ name, line }] : [];
    }),
  );
}

async function unplaced(context: PatchContext, change: FileChange): Promise<PatchProblem[]> {
  const hooks = newHooks(change);
  const text = hooks.length > 0 ? await readPatched(context, template) : undefined;
  if (text === undefined) return [];
  return hooks
    .filter(({ name }) => !new RegExp(`^@hook \\w*_${name}\\b`, 'im').test(text))
    .map(({ name, line }) =>
      problemIn(change, `the hook '${name}' has no @hook line in ${template}`, line),
    );
}

const definition = (size: number): string =>
  `DEFHOOK\n(tag_size,\n "The default is ${size}.",\n int, (void), NULL)\n`;
const before = { 'gcc/target.def': definition(4), [manual]: 'The default is 4.\n' };
const after = { 'gcc/target.def': definition(8) };

export const hook: PatchRule = {
  ...docsScope,
  id: 'docs/hook',
  summary:
    "Regenerate `tm.texi` when a hook's text or type changes, and place a new hook in `tm.texi.in`.",
  why: 'The build compares `tm.texi` with what `target.def` gives, and stops if they differ. So a later patch of the series comes too late.',
  examples: [
    {
      wrong: { before, after },
      right: { before, after: { ...after, [manual]: 'The default is 8.\n' } },
    },
  ],
  async checkPatch(context) {
    const { files } = context.patch;
    const regenerated = files.some(({ path }) => path === manual);
    const problems: PatchProblem[] = [];
    for (const change of files.filter(({ path }) => definesHooks(path))) {
      problems.push(
        ...(regenerated ? [] : staleManual(change)),
        ...(await unplaced(context, change)),
      );
    }
    return problems;
  },
};
