import { gccConventions } from '../../../rule.js';
import { addedTokens } from '../../code.js';
import type { FileRule } from '../../rule.js';
import { compilerCxx } from '../scopes.js';

export const externCBlock: FileRule = {
  id: 'c++/extern-c-block',
  severity: 'note',
  summary: 'Prefer an `extern "C"` block to `extern "C"` on a declaration.',
  why: 'The declarations inside then read as they would in C. Macros are left alone.',
  source: gccConventions('Extern "C"'),
  ...compilerCxx,
  examples: [
    {
      wrong: 'extern "C" int plugin_init (void);\n',
      right: 'extern "C" {\nint plugin_init (void);\n}\n',
    },
  ],
  check: (file) =>
    addedTokens(file, '"C"')
      .filter(({ previous, directive }) => previous?.text === 'extern' && !directive)
      .filter(({ next }) => next?.kind === 'word')
      .map(({ start }) => ({ at: start, message: `prefer an 'extern "C"' block` })),
};
