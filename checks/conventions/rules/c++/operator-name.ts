import { gccConventions } from '../../../rule.js';
import { isOneOf } from '../../../source/navigate.js';
import { addedTokens } from '../../code.js';
import type { FileRule } from '../../rule.js';
import { wrongGap } from '../../spacing.js';
import { compilerCxx } from '../scopes.js';

export const operatorName: FileRule = {
  id: 'c++/operator-name',
  severity: 'warning',
  summary: 'Write `operator==`, with no space inside the name.',
  why: 'The symbol is part of the name of a function. With a space, the declaration looks like an expression.',
  source: gccConventions('Overloading Operators'),
  ...compilerCxx,
  places: ['source', 'libstdc++'],
  fixes: true,
  examples: [
    {
      wrong: 'bool operator == (range, range);\n',
      right: 'bool operator== (range, range);\n',
    },
  ],
  *check(file) {
    for (const { next } of addedTokens(file, 'operator')) {
      if (next?.kind !== 'punctuator' || !next.gap || isOneOf(next, '::', '##')) continue;
      yield wrongGap(next, '', `space between 'operator' and '${next.text}'`);
    }
  },
};
