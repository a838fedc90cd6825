import type { FileRule } from '../../rule.js';
import { inText, manual, rewrite, texinfoScope } from './scope.js';

export const minus: FileRule = {
  ...texinfoScope,
  id: 'texinfo/minus',
  summary: 'Write the sign of a negative number as `@minus{}`.',
  why: 'A hyphen is too short for a minus sign, and a line may break after it.',
  fixes: true,
  examples: [
    {
      path: manual,
      wrong: 'A value of -1 disables the limit.\n',
      right: 'A value of @minus{}1 disables the limit.\n',
    },
  ],
  check: (file) =>
    inText(file, /(?<![^\s([])-\d+\b(?!-)/g).map((match) =>
      rewrite(match, `@minus{}${match.text.slice(1)}`),
    ),
};
