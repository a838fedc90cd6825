import { gccConventions } from '../../../rule.js';
import { mayBeginOperand, roleOf } from '../../../source/expressions.js';
import { qualifiers } from '../../../source/keywords.js';
import { isOneOf } from '../../../source/navigate.js';
import { addedTokens, structureOf } from '../../code.js';
import type { FileRule } from '../../rule.js';
import { wrongGap } from '../../spacing.js';
import { gccStatements } from '../scopes.js';

export const unaryOperatorSpace: FileRule = {
  id: 'style/unary-operator-space',
  severity: 'error',
  summary: 'Write `!x`, `~x`, `-x` and `*x`, with no space after the operator.',
  why: 'A unary operator binds more tightly than any binary one, and should look so.',
  source: gccConventions('Expressions'),
  ...gccStatements,
  fixes: true,
  examples: [
    { wrong: 'bool empty = ! count;\n', right: 'bool empty = !count;\n' },
    { wrong: 'int mask = ~ (- * size);\n', right: 'int mask = ~(-*size);\n' },
  ],
  *check(file) {
    for (const token of addedTokens(file, '!', '~', '-', '*')) {
      const { text, next } = token;
      if (!next?.gap || token.previous?.text === 'operator') continue;
      // An operator may be a macro's argument, and `- -x` needs its space.
      const wouldJoin = text === '-' && next.text.startsWith('-');
      if (!mayBeginOperand(next) || qualifiers.has(next.text) || wouldJoin) continue;
      if (isOneOf(token, '!', '~') || roleOf(token, file.view(structureOf)) === 'unary') {
        yield wrongGap(next, '', `space after unary '${text}'`);
      }
    }
  },
};
