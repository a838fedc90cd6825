import { code, readsAsEnglish } from '../../prose/prose.js';
import type { FileRule } from '../../rule.js';
import { inSource, manual, texinfoScope } from './scope.js';

/** The text of a one-line comment that has no markup in it. */
const plainComment = /(?<=\/\* )[^@\n*]{1,200}(?=\*\/)|(?<=(?:^|\s)\/\/ )[^@\n]{1,200}$/gm;

export const exampleComment: FileRule = {
  ...texinfoScope,
  id: 'texinfo/example-comment',
  severity: 'note',
  languages: ['texinfo'],
  summary: 'In an example, put the English of a comment in `@r`.',
  why: 'It is then set in the font of the text. It is a note because many examples do not bother.',
  examples: [
    {
      path: manual,
      wrong: '@smallexample\nclear (p);  /* This drops the tag.  */\n@end smallexample\n',
      right: '@smallexample\nclear (p);  /* @r{This drops the tag.}  */\n@end smallexample\n',
    },
  ],
  check: (file) =>
    inSource(file, plainComment)
      .filter(({ start, paragraph }) => paragraph.text[start - paragraph.start] === code)
      .filter(({ text }) => readsAsEnglish(text))
      .map(({ start }) => ({ at: start, message: 'put the English of this comment in @r{...}' })),
};
