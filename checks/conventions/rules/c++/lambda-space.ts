import { gccConventions } from '../../../rule.js';
import { isLambdaIntroducer } from '../../../source/statements.js';
import { addedTokens } from '../../code.js';
import type { FileRule } from '../../rule.js';
import { wrongGap } from '../../spacing.js';
import { compilerCxx } from '../scopes.js';

export const lambdaSpace: FileRule = {
  id: 'c++/lambda-space',
  severity: 'warning',
  summary: "Put a space between a lambda's captures and its parameters.",
  why: 'Every other parameter list has a space before it.',
  source: gccConventions('Lambdas'),
  ...compilerCxx,
  fixes: true,
  examples: [
    {
      wrong: 'auto twice = [&](int n) { return 2 * n; };\n',
      right: 'auto twice = [&] (int n) { return 2 * n; };\n',
    },
  ],
  *check(file) {
    for (const token of addedTokens(file, ']')) {
      const { partner, next } = token;
      if (next?.text !== '(' || next.gap !== '') continue;
      if (partner && isLambdaIntroducer(partner)) {
        yield wrongGap(next, ' ', "missing space before a lambda's parameters");
      }
    }
  },
};
