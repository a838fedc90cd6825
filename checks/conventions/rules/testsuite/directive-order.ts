import { type Directive, findDirectives } from '../../../testsuite/directives.js';
import type { PatchedFile } from '../../patched-file.js';
import type { FileRule, Problem } from '../../rule.js';
import { directiveLines, testcase, testScope } from './scope.js';

interface Order {
  /** This directive must not follow... */
  readonly late: RegExp;
  /** ...any of these. */
  readonly early: RegExp;
  readonly message: (late: string, early: string) => string;
}

const undone = (late: string, early: string): string =>
  `put ${late} before ${early}, which it can undo`;

const orders: readonly Order[] = [
  { late: /^dg-do$/, early: /^dg-(?:require-|skip-if$)/, message: undone },
  { late: /^dg-options$/, early: /^dg-add(?:itional)?-options$/, message: undone },
  {
    late: /^dg-require-/,
    early: /^dg-additional-sources$/,
    message: (late, early) =>
      `put ${late} before ${early}, or a skipped test leaves its sources to the next`,
  },
];

/** The finding goes on whichever directive of a pair the patch added. */
function* breaches(
  file: PatchedFile,
  directives: readonly Directive[],
  order: Order,
): Iterable<Problem> {
  const early = directives.filter(({ name }) => order.early.test(name));
  const firstAdded = early.find(({ line }) => file.isAdded(line));
  for (const late of directives.filter(({ name }) => order.late.test(name))) {
    const isAdded = file.isAdded(late.line);
    const other = isAdded ? early.at(0) : firstAdded;
    if (!other || other.line > late.line) continue;
    const { line, column } = isAdded ? late : other;
    yield { at: file.line(line).start + column - 1, message: order.message(late.name, other.name) };
  }
}

export const directiveOrder: FileRule = {
  ...testScope,
  id: 'testsuite/directive-order',
  summary:
    'Put `dg-do` before requirements, and `dg-options` before the directives that add to it.',
  why: `Directives run from the top. \`dg-do\` selects the test anew, so an earlier \`dg-require-\` or
    \`dg-skip-if\` skips nothing; \`dg-options\` replaces the options gathered so far.`,
  examples: [
    {
      path: testcase,
      wrong: '/* { dg-require-effective-target lp64 } */\n/* { dg-do run } */\n',
      right: '/* { dg-do run } */\n/* { dg-require-effective-target lp64 } */\n',
    },
  ],
  check(file) {
    const directives = file.view(directiveLines).length > 0 ? findDirectives(file.text) : [];
    return orders.flatMap((order) => [...breaches(file, directives, order)]);
  },
};
