import type { FileRule } from '../../rule.js';
import { inText, manual, rewrite, texinfoScope } from './scope.js';

/** Before two spaces or a line end. A lone capital after a first name, or another, is an initial. */
const stopAfterCapital = /(?<=[A-Z])(?<!(?:\b[A-Z][a-z]{1,20} |\. ?|^)[A-Z])[.?!](?= {2}|\n|$)/g;

export const sentenceEnd: FileRule = {
  ...texinfoScope,
  id: 'texinfo/sentence-end',
  severity: 'note',
  summary: 'End a sentence with `@.` where its last letter is a capital.',
  why: `TeX otherwise takes the capital for an initial, and sets a narrow space. It is a note because
    much of the manual does not bother.`,
  fixes: true,
  examples: [
    {
      path: manual,
      wrong: 'This changes the ABI.  Use it with care.\n',
      right: 'This changes the ABI@.  Use it with care.\n',
    },
  ],
  check: (file) =>
    inText(file, stopAfterCapital).map((match) =>
      rewrite(match, `@${match.text}`, `after a capital, end the sentence with @${match.text}`),
    ),
};
