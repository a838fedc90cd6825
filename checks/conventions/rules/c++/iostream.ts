import { gccConventions } from '../../../rule.js';
import { isOneOf } from '../../../source/navigate.js';
import { addedIncludes, addedTokens } from '../../code.js';
import type { FileRule } from '../../rule.js';
import { compilerCxx } from '../scopes.js';

export const iostream: FileRule = {
  id: 'c++/iostream',
  severity: 'warning',
  summary: 'Print in the style of `printf`, not with `<iostream>`.',
  why: "GCC's messages are translated as whole format strings, and its dumps go to a `FILE *`. String and file streams are left alone.",
  source: gccConventions('The Standard Library'),
  ...compilerCxx,
  examples: [
    {
      wrong: 'void\nf (int n)\n{\n  std::cerr << n;\n}\n',
      right: 'void\nf (int n)\n{\n  fprintf (stderr, "%d", n);\n}\n',
    },
  ],
  check(file) {
    const streams = addedTokens(file, 'cin', 'cout', 'cerr', 'clog').filter(({ previous, next }) =>
      previous?.text === '::'
        ? previous.previous?.text === 'std'
        : isOneOf(next, '<<') && isOneOf(previous, ';', '{', '}', ')'),
    );
    return [...addedIncludes(file, 'iostream'), ...streams].map(({ start, text }) => ({
      at: start,
      message: `use 'printf'-style input and output instead of '${text}'`,
    }));
  },
};
