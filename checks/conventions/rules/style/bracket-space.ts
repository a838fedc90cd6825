import { codeBefore, isOneOf } from '../../../source/navigate.js';
import type { Token } from '../../../source/token.js';
import { isName } from '../../../source/words.js';
import { addedTokens } from '../../code.js';
import type { FileRule } from '../../rule.js';
import { gapAfter, gapBefore, isLinedUp, wrongGap } from '../../spacing.js';
import { gnuFormatting, gnuStatements } from '../scopes.js';

function isSubscript(bracket: Token): boolean {
  const array = codeBefore(bracket);
  const isAttribute = bracket.next?.text === '[';
  const endsAttribute = array?.text === ']' && array.partner?.next?.text === '[';
  return !isAttribute && !endsAttribute && (isName(array) || array?.text === ']');
}

export const bracketSpace: FileRule = {
  id: 'style/bracket-space',
  severity: 'error',
  summary: 'Put no space inside parentheses or square brackets, and none before a subscript.',
  why:
    'GNU code is written `f (a[i])`. The empty parts of a `for` and the columns of a table are left ' +
    'alone. `a [i]`, which older code has, is a warning.',
  source: gnuFormatting,
  ...gnuStatements,
  fixes: true,
  examples: [{ wrong: 'int first = abs ( row [0] );\n', right: 'int first = abs (row[0]);\n' }],
  *check(file) {
    for (const token of addedTokens(file, '(', '[')) {
      const { next } = token;
      if (!next || !gapAfter(file, token) || isOneOf(next, ';', ',', ')', ']', ':')) continue;
      const isPadding = next.kind === 'number' && isLinedUp(file, token);
      if (!isPadding) yield wrongGap(next, '', `space after '${token.text}'`);
    }
    for (const token of addedTokens(file, ')', ']')) {
      const gap = gapBefore(file, token);
      if (!gap || isOneOf(token.previous, ';', ',', ':')) continue;
      if (gap === ' ' || !isLinedUp(file, token))
        yield wrongGap(token, '', `space before '${token.text}'`);
    }
    for (const token of addedTokens(file, '[')) {
      const gap = gapBefore(file, token);
      if (gap && isSubscript(token) && (gap === ' ' || !isLinedUp(file, token))) {
        yield { ...wrongGap(token, '', "space before '['"), severity: 'warning' };
      }
    }
  },
};
