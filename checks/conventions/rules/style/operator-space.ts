import { isOneOf } from '../../../source/navigate.js';
import { binaryOperators } from '../../operators.js';
import type { FileRule } from '../../rule.js';
import { setGapBefore } from '../../spacing.js';
import { gnuFormatting, gnuStatements } from '../scopes.js';

export const operatorSpace: FileRule = {
  id: 'style/operator-space',
  severity: 'error',
  summary: 'Put a space on each side of a binary operator.',
  why:
    'GNU code is written `a = b + 1`. Arithmetic that is closed up on both sides, as in `a[i+1]`, ' +
    'is a warning. Where a `*` or `&` could be part of a type, the rule says nothing.',
  source: gnuFormatting,
  ...gnuStatements,
  fixes: true,
  examples: [{ wrong: 'int last=count-1;\n', right: 'int last = count - 1;\n' }],
  *check(file) {
    for (const token of binaryOperators(file, ({ gap, next }) => gap === '' || next?.gap === '')) {
      const { text, next, previous } = token;
      // GNU C's `a ?: b` is one operator.
      const lacksBefore = token.gap === '' && previous?.text !== '?';
      const lacksAfter = next?.gap === '' && !(text === '?' && next?.text === ':');
      if (!next || (!lacksBefore && !lacksAfter)) continue;
      const sides = lacksBefore && lacksAfter ? 'around' : lacksBefore ? 'before' : 'after';
      const isArithmetic = isOneOf(token, '+', '-', '*', '/', '%', '<<', '>>', '|', '&', '^');
      yield {
        at: token.start,
        message: `missing space ${sides} '${text}'`,
        severity: isArithmetic && sides === 'around' ? 'warning' : undefined,
        edits: [
          ...(lacksBefore ? [setGapBefore(token, ' ')] : []),
          ...(lacksAfter ? [setGapBefore(next, ' ')] : []),
        ],
      };
    }
  },
};
