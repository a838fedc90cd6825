import { gccConventions } from '../../../rule.js';
import { addedTokens, declarationsOf } from '../../code.js';
import type { FileRule } from '../../rule.js';
import { gnuCode } from '../scopes.js';

export const oldStyleDefinition: FileRule = {
  id: 'style/old-style-definition',
  severity: 'warning',
  summary: 'Give parameters their types inside the parentheses, and do without `PARAMS`.',
  why: 'A pre-standard definition is no prototype, so calls go unchecked, and C23 and C++ reject it.',
  source: gccConventions('Portability'),
  ...gnuCode,
  profiles: ['gcc'],
  examples: [
    {
      path: 'libiberty/example.c',
      wrong: 'int\ntwice (n)\n     int n;\n{\n  return 2 * n;\n}\n',
      right: 'int\ntwice (int n)\n{\n  return 2 * n;\n}\n',
    },
  ],
  *check(file) {
    for (const { declarator, body } of declarationsOf(file, 'function')) {
      if (!declarator || body?.previous?.text !== ';') continue;
      yield {
        at: declarator.token.start,
        message: `pre-standard definition of '${declarator.name}'`,
      };
    }
    for (const { start, next } of addedTokens(file, 'PARAMS')) {
      if (next?.text === '(' && next.next?.text === '(') {
        yield { at: start, message: "write the prototype without 'PARAMS'" };
      }
    }
  },
};
