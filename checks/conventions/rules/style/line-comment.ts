import { gccConventions } from '../../../rule.js';
import { codeOf } from '../../code.js';
import type { FileRule } from '../../rule.js';

export const lineComment: FileRule = {
  id: 'style/line-comment',
  severity: 'warning',
  summary: 'Use no `//` comment in libiberty or libdecnumber.',
  why: 'They must build with a C90 host compiler, which knows only `/* ... */`.',
  source: gccConventions('Portability'),
  profiles: ['gcc'],
  languages: ['c'],
  places: ['runtime'],
  examples: [{ path: 'libiberty/example.c', wrong: '// Unused.\n', right: '/* Unused.  */\n' }],
  check(file) {
    if (!/^lib(?:iberty|decnumber)\//.test(file.path)) return [];
    return file
      .view(codeOf)
      .addedComments.filter(({ style }) => style === 'line')
      .map(({ start }) => ({ at: start, message: "C90 has no '//' comments" }));
  },
};
