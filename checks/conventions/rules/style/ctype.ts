import { gccConventions } from '../../../rule.js';
import { addedCalls, addedIncludes } from '../../code.js';
import type { FileRule } from '../../rule.js';
import { compilerStatements } from '../scopes.js';

const classes = 'alnum alpha blank cntrl digit graph lower print punct space upper xdigit'.split(
  ' ',
);
const functions = [...classes.map((name) => `is${name}`), 'tolower', 'toupper'];

export const ctype: FileRule = {
  id: 'style/ctype',
  severity: 'warning',
  summary: 'Test characters with the macros of `safe-ctype.h`, not with `<ctype.h>`.',
  why: 'The standard functions follow the locale, and the language that GCC accepts must not.',
  source: gccConventions('Character Testing'),
  ...compilerStatements,
  examples: [{ wrong: 'bool letter = isalpha (c);\n', right: 'bool letter = ISALPHA (c);\n' }],
  *check(file) {
    for (const { start, text } of addedIncludes(file, 'ctype.h', 'cctype')) {
      yield { at: start, message: `use "safe-ctype.h" instead of ${text}` };
    }
    for (const { start, text } of addedCalls(file, ...functions)) {
      yield { at: start, message: `use '${text.toUpperCase()}' instead of '${text}'` };
    }
  },
};
