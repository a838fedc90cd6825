import { isOneOf, previousSibling } from '../../../source/navigate.js';
import { colonOf } from '../../../source/expressions.js';
import type { Token } from '../../../source/token.js';
import { tokensSpelled } from '../../code.js';
import type { FileRule } from '../../rule.js';
import { gnuFormatting, gnuStatements } from '../scopes.js';

/** How many tokens and groups a condition may have. */
const conditionLimit = 100;

/** The `=` or `return` whose value is the conditional expression of this `?`. */
function introducer(question: Token): Token | undefined {
  let token = previousSibling(question);
  for (let count = 0; token && count < conditionLimit; count++, token = previousSibling(token)) {
    if (token.text === 'return' || /^(?:[-+*/%&|^]|<<|>>)?=$/.test(token.text)) return token;
    if (isOneOf(token, ';', '{', '?', ',')) break;
  }
  return undefined;
}

export const conditionalParentheses: FileRule = {
  id: 'style/conditional-parentheses',
  severity: 'warning',
  summary: 'Put parentheses around a conditional expression that takes several lines.',
  why: 'With them, `?` and `:` line up under the condition, and an editor keeps them there.',
  source: gnuFormatting,
  ...gnuStatements,
  examples: [
    {
      wrong: 'int size = wide\n  ? wide_size ()\n  : narrow_size ();\n',
      right: 'int size = (wide\n\t    ? wide_size ()\n\t    : narrow_size ());\n',
    },
  ],
  *check(file) {
    for (const question of tokensSpelled(file, '?')) {
      if (question.directive || isOneOf(question.parent, '(', '[')) continue;
      const first = introducer(question)?.next;
      const colon = first && colonOf(question);
      if (!first || !colon?.next) continue;
      const isBroken = [question, colon].some(
        ({ previous, next }) => previous?.line !== next?.line,
      );
      if (!isBroken) continue;
      yield {
        at: first.start,
        message: 'a conditional expression of several lines needs parentheses around it',
        blame: { start: first.start, end: colon.next.end },
      };
    }
  },
};
