import type { FileChange, Patch } from '../../../patch/patch.js';
import { gccConventions } from '../../../rule.js';
import type { PatchRule } from '../../rule.js';

/** No testcase can show a fault in these components. */
const report =
  /(?:\bPR (?!(?:bootstrap|testsuite|translation|web|other)\/)[-\w+]+\/|\[PR ?)(?<number>\d+)/;
const compiled = /\.(?:cc?|h|tcc|md|pd|ad[bs])$|^libstdc\+\+-v3\/include\//;

const message =
  'asan: Fix the tag of a padded array\n\n\tPR sanitizer/12345\n\t* asan.cc (tag_size): Round up.\n';
const before = { 'gcc/asan.cc': 'int tag_size = 15;\n' };
const after = { 'gcc/asan.cc': 'int tag_size = 16;\n' };

export const missingTest: PatchRule = {
  id: 'testsuite/missing-test',
  severity: 'note',
  summary: 'Add a testcase with a bug fix.',
  why: `It shows when the bug comes back. A patch counts as a fix if its message names a PR. This is a
    note because an existing test may already fail without the patch. A test in another patch of the
    series counts, if its name or that patch's message has the PR's number.`,
  source: gccConventions('Testsuite Conventions'),
  profiles: ['gcc'],
  examples: [
    {
      wrong: { message, before, after },
      right: {
        message,
        before,
        after: { ...after, 'gcc/testsuite/gcc.dg/pr12345.c': 'char padded[15];\n' },
      },
    },
  ],
  *checkPatch({ patch, earlier, later, kindOf }) {
    const paths = patch.files.map(({ path }) => path);
    if (patch.subject.startsWith('Revert ') || !paths.some((path) => compiled.test(path))) return;
    const isTest = ({ path }: FileChange): boolean => kindOf(path).place === 'tests';
    const lines = patch.message?.split('\n') ?? [];
    const index = lines.findIndex((line) => report.test(line));
    if (index < 0 || patch.files.some(isTest)) return;
    const number = new RegExp(`(?<!\\d)${report.exec(lines[index])?.groups?.number}(?!\\d)`);
    const bringsTest = ({ files, message = '' }: Patch): boolean =>
      files.filter(isTest).some(({ path }) => number.test(path) || number.test(message));
    if ([...earlier, ...later].some(bringsTest)) return;
    const column = lines[index].search(report) + 1;
    yield {
      file: null,
      line: index + 1,
      column,
      message: 'the patch fixes a PR, but adds or changes no test',
    };
  },
};
