import { gccConventions } from '../../../rule.js';
import { declarationsOf } from '../../code.js';
import type { FileRule } from '../../rule.js';
import { endsLine, misindented } from '../../spacing.js';
import { compilerCxx } from '../scopes.js';

export const longName: FileRule = {
  id: 'c++/long-name',
  severity: 'note',
  summary:
    'Break a long function name before `::`, and indent parameters that start a line after `(` by four columns.',
  why: 'The line then shows that it continues the name, and the parameters differ from the body.',
  source: gccConventions('Class Member Definitions'),
  ...compilerCxx,
  examples: [
    {
      wrong: 'void\nregion_model::\nupdate (\n  tree decl)\n{\n}\n',
      right: 'void\nregion_model\n::update (\n    tree decl)\n{\n}\n',
    },
  ],
  *check(file) {
    for (const { declarator, parent } of declarationsOf(file, 'function')) {
      if (!declarator || parent?.kind === 'class') continue;
      const { first, token, parameters } = declarator;
      if (token.previous?.text === '::' && endsLine(token.previous)) {
        yield { at: token.previous.start, message: "break the name before '::', not after it" };
      }
      if (parameters?.next && endsLine(parameters)) {
        const wanted = file.indentOf(first.line) + 4;
        yield* misindented(file, parameters.next, wanted, 'the first parameter');
      }
    }
  },
};
