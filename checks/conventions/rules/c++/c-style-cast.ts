import { gccConventions } from '../../../rule.js';
import { endsCast } from '../../../source/expressions.js';
import { addedTokens, structureOf } from '../../code.js';
import type { FileRule } from '../../rule.js';
import { compilerCxx } from '../scopes.js';

export const cStyleCast: FileRule = {
  id: 'c++/c-style-cast',
  severity: 'note',
  summary: 'Use `static_cast` and its kin, not a C-style cast.',
  why: 'They say which conversion is meant, and refuse any other. GCC accepts C-style casts every day, so only the settings switch this rule on. `(void)` and macros are left alone.',
  source: gccConventions('Other Casts'),
  ...compilerCxx,
  profiles: [],
  examples: [{ wrong: 'int low = (int) word;\n', right: 'int low = static_cast<int> (word);\n' }],
  *check(file) {
    for (const token of addedTokens(file, ')')) {
      if (token.directive || token.previous?.text === 'void' || !token.partner) continue;
      if (endsCast(token, file.view(structureOf))) {
        yield { at: token.partner.start, message: 'use a C++-style cast' };
      }
    }
  },
};
