import type { FileRule } from '../../rule.js';
import { inText, manual, rewrite, texinfoScope } from './scope.js';

const spacedDash = /(?<=[^\s-])(?: -{2,3} | ---|--- )(?=[^\s-])/g;
const dashAtLineEnd = /(?<=[^\s-] )-{2,3}(?= {0,4}\n)/g;
/** Between two words, so that it is no minus sign. */
const hyphenAsDash = /(?<=[a-z]{2}[,)]? )-(?=\s[A-Za-z]{2})/g;
const message = 'write a dash as ---, with no space on either side';

export const dashes: FileRule = {
  ...texinfoScope,
  id: 'texinfo/dashes',
  summary: 'Write a dash as `---`, with no space on either side.',
  why: 'One hyphen joins words, two make the dash of a range, and three the dash of a sentence.',
  fixes: true,
  examples: [
    {
      path: manual,
      wrong: 'Tags are small -- often four bits.\n',
      right: 'Tags are small---often four bits.\n',
    },
  ],
  check: (file) => [
    ...inText(file, spacedDash).map((match) => rewrite(match, '---', message)),
    ...[...inText(file, dashAtLineEnd), ...inText(file, hyphenAsDash)].map(({ start }) => {
      return { at: start, message };
    }),
  ],
};
