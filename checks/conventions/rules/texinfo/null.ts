import type { FileRule } from '../../rule.js';
import { inText, manual, rewrite, texinfoScope } from './scope.js';

export const nullPointer: FileRule = {
  ...texinfoScope,
  id: 'texinfo/null',
  summary: 'Write `@code{NULL}`.',
  why: 'It is the name of a macro. The English word is "null".',
  fixes: true,
  examples: [
    {
      path: manual,
      wrong: 'The result is NULL if there is no tag.\n',
      right: 'The result is @code{NULL} if there is no tag.\n',
    },
  ],
  check: (file) => inText(file, /\bNULL\b/g).map((match) => rewrite(match, '@code{NULL}')),
};
