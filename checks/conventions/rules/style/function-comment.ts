import { gnuStandards } from '../../../rule.js';
import type { Declaration } from '../../../source/declarations.js';
import type { Declarator } from '../../../source/declarator.js';
import { countBefore } from '../../../source/lines.js';
import { codeOf, declarationsOf } from '../../code.js';
import { wasThereBefore } from '../../deletions.js';
import type { PatchedFile } from '../../patched-file.js';
import type { FileRule } from '../../rule.js';
import { gnuCode } from '../scopes.js';

/** Functions whose name says all: entry points, the makers of passes, self-tests and debugger aids. */
const selfEvident = /^(?:main|debug|make_pass_\w+|test_\w+|\w+_tests|gt_(?:ggc|pch)_\w+)$/;

/** Whether there is a comment since the last declaration, or may be one out of sight. */
function hasComment(file: PatchedFile, { head: [first], body }: Declaration): boolean {
  const { previous } = first;
  const { comments } = file.view(codeOf);
  const last = comments[countBefore(comments, ({ start }) => start > (body ?? first).start) - 1];
  if (previous) return last?.line > previous.line;
  const above = file.text.slice(0, first.start);
  const lastBrace = above.lastIndexOf('\n}');
  return last?.start > lastBrace || (lastBrace < 0 && !file.whole);
}

function needsComment({ parent, head, body }: Declaration, { name, token }: Declarator): boolean {
  const isMember = parent?.kind === 'class' || name.includes('::');
  const isMadeByMacro = token === head[0];
  return (
    !isMember && !isMadeByMacro && !selfEvident.test(name) && body?.partner?.line !== body?.line
  );
}

/** Whether two names differ in one word only, as those of functions that share a comment do. */
function areSiblings(name: string, other: string): boolean {
  const [words, others] = [name.split('_'), new Set(other.split('_'))];
  return words.length > 2 && words.filter((word) => !others.has(word)).length <= 1;
}

export const functionComment: FileRule = {
  id: 'style/function-comment',
  severity: 'warning',
  summary: 'Put a comment before each new function, saying what it does with its arguments.',
  why:
    'A reader should not need the body to use the function. Members, whose comment may be in ' +
    'their class, further overloads, functions of one line and self-tests are left alone. One ' +
    'that is named like the function above may share its comment, and gets a note.',
  source: gnuStandards('Commenting Your Work'),
  ...gnuCode,
  places: ['source'],
  examples: [
    {
      wrong: 'int\ntwice (int n)\n{\n  return 2 * n;\n}\n',
      right: '/* Return N doubled.  */\n\nint\ntwice (int n)\n{\n  return 2 * n;\n}\n',
    },
  ],
  *check(file) {
    const seen = new Set<string>();
    let above = '';
    for (const definition of declarationsOf(file, 'function')) {
      const { declarator } = definition;
      if (!declarator || seen.has(declarator.name)) continue;
      const { name, token } = declarator;
      const isNew = file.isAdded(token.line) && !wasThereBefore(file, token.text);
      if (isNew && needsComment(definition, declarator) && !hasComment(file, definition)) {
        yield {
          at: token.start,
          message: `new function '${name}' has no comment before it`,
          severity: areSiblings(name, above) ? 'note' : undefined,
        };
      }
      seen.add(name);
      above = name;
    }
  },
};
