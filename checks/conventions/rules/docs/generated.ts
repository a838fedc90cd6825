import { linesOf } from '../../../patch/hunks.js';
import type { FileChange } from '../../../patch/patch.js';
import type { PatchContext, PatchProblem, PatchRule } from '../../rule.js';
import { changesPath, problemIn } from '../../changes.js';
import { definesHooks } from '../../prose/hook-texts.js';
import { docsScope } from './entries.js';
import { changesHookManual } from './hook.js';

/** A generated file that GCC keeps in its repository. */
interface Derivation {
  /** The paths of the main source; `$1` in `output` is its first group. */
  readonly source: RegExp;
  readonly output: string;
  /** The part of a source line that reaches the output; the whole line if absent. */
  readonly effective?: RegExp;
}

/** Autoconf drops `dnl` lines and, outside macros, copies `#` comments; Automake drops `##`. */
const derivations: readonly Derivation[] = [
  { source: /^(.*\/|)configure\.ac$/, output: '$1configure', effective: /^(?!\s*(?:dnl\b|#)).*/ },
  { source: /^(.*\/)Makefile\.am$/, output: '$1Makefile.in', effective: /^(?!\s*##).*/ },
  { source: /^Makefile\.(?:def|tpl)$/, output: 'Makefile.in', effective: /^(?!\s*\/\/).*/ },
  { source: /^gcc\/doc\/tm\.texi\.in$/, output: 'gcc/doc/tm.texi' },
  {
    source: /^fixincludes\/inclhack\.def$/,
    output: 'fixincludes/fixincl.x',
    effective: /^(?!\s*\/?\*).*/,
  },
  {
    source: /^gcc\/config\/aarch64\/aarch64-cores\.def$/,
    output: 'gcc/config/aarch64/aarch64-tune.md',
    effective: /(?<=^AARCH64_CORE ?\("[^"]*",\s*)\w+/,
  },
  {
    source: /^(libstdc\+\+-v3\/include\/bits\/version)\.(?:def|tpl)$/,
    output: '$1.h',
    effective: /^(?!\s*\/\/).*/,
  },
  { source: /^(gcc\/cp\/(?:cfns|std-name-hint))\.gperf$/, output: '$1.h', effective: /^(?!#).*/ },
];

/** By output, everything that may go into it. */
const inputs: readonly (readonly [output: RegExp, inputs: RegExp, name: string])[] = [
  [/(?:^|\/)configure$/, /\.(?:ac|m4)$/, 'configure.ac'],
  [/^Makefile\.in$/, /^Makefile\.(?:def|tpl)$/, 'Makefile.def or Makefile.tpl'],
  [/\/Makefile\.in$/, /\.(?:am|ac|m4)$/, 'Makefile.am'],
  [/^gcc\/doc\/tm\.texi$/, /target\.def$|tm\.texi\.in$|genhooks/, 'target.def or tm.texi.in'],
  [/^fixincludes\/fixincl\.x$/, /^fixincludes\/.*\.(?:def|tpl)$/, 'inclhack.def'],
  [/\/aarch64-tune\.md$/, /aarch64-cores\.def$|gentune\.sh$/, 'aarch64-cores.def'],
  [/\/arm-(?:tune\.md|tables\.opt)$/, /arm-cpus\.in$|parsecpu\.awk$/, 'arm-cpus.in'],
  [/\/bits\/version\.h$/, /\/version\.(?:def|tpl)$/, 'version.def'],
  [/^gcc\/cp\/.*\.h$/, /\.gperf$/, 'its .gperf file'],
  [
    /^libgfortran\/generated\//,
    /^libgfortran\/(?:m4\/|Makefile\.am)/,
    'its source in libgfortran/m4',
  ],
  [/^libstdc\+\+-v3\/doc\/html\//, /^libstdc\+\+-v3\/doc\/(?:xml|xsl)\//, 'its source in doc/xml'],
];

function affectsOutput(change: FileChange, { effective = /.*/ }: Derivation): boolean {
  const [removed, added] = (['removed', 'added'] as const).map((kind) =>
    linesOf(change, kind)
      .map(({ text }) => effective.exec(text)?.[0].replace(/\s+/g, '') ?? '')
      .join(''),
  );
  return removed !== added;
}

async function staleOutput(
  { patch, later }: PatchContext,
  change: FileChange,
): Promise<PatchProblem[]> {
  const derivation = derivations.find(({ source }) => source.test(change.path));
  if (!derivation || change.status !== 'modified' || !affectsOutput(change, derivation)) return [];
  const output = change.path.replace(derivation.source, derivation.output);
  if ([patch, ...later].some((each) => changesPath(each, output))) return [];
  const trees = await patch.trees();
  const tree = trees.available ? trees.after : trees.head;
  if (tree && !(await tree.has(output))) return [];
  return [problemIn(change, `${output} is generated from this file, but is not regenerated`)];
}

function mayAffectOutput(change: FileChange): boolean {
  if (definesHooks(change.path)) return change.hunks.some(changesHookManual);
  const derivation = derivations.find(({ source }) => source.test(change.path));
  return !derivation || affectsOutput(change, derivation);
}

function editedOutput(
  { earlier, patch, kindOf }: PatchContext,
  change: FileChange,
): PatchProblem[] {
  const row = inputs.find(([output]) => output.test(change.path));
  if (!row || change.status !== 'modified' || kindOf(change.path).place !== 'generated') return [];
  const [, sources, name] = row;
  // What an earlier patch has regenerated already explains nothing here.
  const lastRegenerated = earlier.findLastIndex((each) => changesPath(each, change.path));
  const pending = earlier.slice(lastRegenerated + 1).flatMap(({ files }) => files);
  const changes = [...pending.filter(mayAffectOutput), ...patch.files];
  if (changes.some(({ path }) => sources.test(path))) return [];
  const problem = problemIn(change, `this file is generated, but ${name} does not change`);
  return [
    /\bre-?(?:generat|buil)/i.test(patch.message ?? '')
      ? { ...problem, severity: 'note' }
      : problem,
  ];
}

const before = { 'gcc/configure.ac': 'tags=no\n', 'gcc/configure': 'tags=no\n' };
const source = { 'gcc/configure.ac': 'tags=yes\n' };
const output = { 'gcc/configure': 'tags=yes\n' };
const right = { before, after: { ...source, ...output } };

export const generated: PatchRule = {
  ...docsScope,
  id: 'docs/generated',
  source: { ...docsScope.source, section: 'Upstream packages' },
  summary: 'Change a generated file and its source together, in one patch or one series.',
  why: `GCC keeps files such as \`configure\` in its repository. A source changed alone has no effect, and
    an edit to the output is lost at the next regeneration. Where the message says that the patch
    regenerates a file, to catch up with an earlier commit, the finding is a note.`,
  examples: [
    { wrong: { before, after: source }, right },
    { wrong: { before, after: output }, right },
  ],
  async checkPatch(context) {
    const problems: PatchProblem[] = [];
    for (const change of context.patch.files) {
      problems.push(...(await staleOutput(context, change)), ...editedOutput(context, change));
    }
    return problems;
  },
};
