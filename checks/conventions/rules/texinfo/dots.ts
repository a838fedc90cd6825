import type { FileRule } from '../../rule.js';
import { inText, manual, rewrite, texinfoScope } from './scope.js';

export const dots: FileRule = {
  ...texinfoScope,
  id: 'texinfo/dots',
  summary: 'Write an ellipsis as `@dots{}`.',
  why: 'Three full stops are set too close. In code, where they are a token, they are left alone.',
  fixes: true,
  examples: [
    {
      path: manual,
      wrong: 'The tags are numbered 1, 2, ... in order.\n',
      right: 'The tags are numbered 1, 2, @dots{} in order.\n',
    },
  ],
  check: (file) =>
    inText(file, /(?<![.[]|sizeof)\.{3}(?![.\]])|…/g).map((match) => rewrite(match, '@dots{}')),
};
