import { gccConventions } from '../../../rule.js';
import { endsCast } from '../../../source/expressions.js';
import { addedTokens, structureOf } from '../../code.js';
import type { FileRule } from '../../rule.js';
import { wrongGap } from '../../spacing.js';
import { gccStatements } from '../scopes.js';

export const castSpace: FileRule = {
  id: 'style/cast-space',
  severity: 'error',
  summary: 'Write `(type) x`, with a space after the cast.',
  why: 'The space sets the type apart from its operand. `(name)-1`, which may be a subtraction, is left alone.',
  source: gccConventions('Expressions'),
  ...gccStatements,
  fixes: true,
  examples: [
    { wrong: 'int low = (unsigned char)word;\n', right: 'int low = (unsigned char) word;\n' },
  ],
  *check(file) {
    for (const token of addedTokens(file, ')')) {
      if (token.next?.gap === '' && endsCast(token, file.view(structureOf))) {
        yield wrongGap(token.next, ' ', 'missing space after a cast');
      }
    }
  },
};
