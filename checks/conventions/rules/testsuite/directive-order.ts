import type { FileRule } from '../../rule.js';
import { allDirectives, type PlacedDirective, testcase, testScope } from './scope.js';

interface Order {
  /** This directive must not follow... */
  readonly late: RegExp;
  /** ...any of these. */
  readonly early: RegExp;
  readonly message: (late: string, early: string) => string;
}

const undone = (late: string, early: string): string =>
  `put ${late} before ${early}, which it undoes`;

const orders: readonly Order[] = [
  { late: /^dg-do$/, early: /^dg-(?:require-|skip-if$|xfail-if$)/, message: undone },
  { late: /^dg-options$/, early: /^dg-add(?:itional)?-options$/, message: undone },
  {
    late: /^dg-require-/,
    early: /^dg-additional-sources$/,
    message: (late, early) =>
      `put ${late} before ${early}, or a skipped test leaves its sources to the next`,
  },
];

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
  *check(file) {
    for (const { late, early, message } of orders) {
      let [first, firstAdded]: (PlacedDirective | undefined)[] = [];
      for (const directive of file.view(allDirectives)) {
        if (early.test(directive.name)) {
          first ??= directive;
          if (file.isAdded(directive.line)) firstAdded ??= directive;
        }
        if (!first || !late.test(directive.name)) continue;
        // The finding goes on whichever of the two the patch added.
        const [culprit, other] = file.isAdded(directive.line)
          ? [directive, first]
          : [firstAdded, firstAdded];
        if (culprit && other)
          yield { at: culprit.at, message: message(directive.name, other.name) };
      }
    }
  },
};
