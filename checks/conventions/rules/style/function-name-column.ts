import { declarationsOf } from '../../code.js';
import type { FileRule } from '../../rule.js';
import { setGapBefore } from '../../spacing.js';
import { gnuCode, gnuFormatting } from '../scopes.js';

export const functionNameColumn: FileRule = {
  id: 'style/function-name-column',
  severity: 'error',
  summary: "Start the name of a function's definition in column 0, below its return type.",
  why:
    '`grep ^name` then finds the definition, and diffs name it. Members defined in their class ' +
    'and functions of one line are left alone.',
  source: gnuFormatting,
  ...gnuCode,
  fixes: true,
  examples: [
    { wrong: 'static char *name (void)\n{\n}\n', right: 'static char *\nname (void)\n{\n}\n' },
  ],
  *check(file) {
    for (const { declarator, parent, body, head } of declarationsOf(file, 'function')) {
      if (!declarator || parent?.kind === 'class' || body?.partner?.line === body?.line) continue;
      const { first, parameters } = declarator;
      const { previous } = first;
      if (first === head[0] || !head.includes(first) || previous?.line !== first.line) continue;
      if (previous.text === '::' || first.gap === undefined) continue;
      // Parameters on further lines are lined up with the parenthesis, which would move.
      const isSafe = parameters?.partner?.line === first.line && file.indentOf(first.line) === 0;
      yield {
        at: first.start,
        message: `the name '${declarator.name}' belongs at the start of a line`,
        edits: isSafe ? [setGapBefore(first, '\n')] : [],
      };
    }
  },
};
