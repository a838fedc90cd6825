import type { FileRule } from '../../rule.js';
import { inText, manual, rewrite, type TexinfoMatch, texinfoScope } from './scope.js';

const spacedDash = /(?<=[^\s-])(?: -{2,3} | ---|--- )(?=[^\s-])/g;
const dashAtLineEnd = /(?<=[^\s-] )-{2,3}(?= {0,4}\n)/g;
/** Between two words, so that it is no minus sign. */
const hyphenAsDash = /(?<=[a-z]{2}[,)]? )-(?=\s[a-z]{2})/g;
const message = 'write a dash as ---, with no space on either side';

/** Reference manuals head each entry "name --- purpose". */
function isInSentence({ paragraph }: TexinfoMatch): boolean {
  return !/^@\w*(?:section|heading)\b/.test(paragraph.source);
}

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
  check(file) {
    const find = (pattern: RegExp): TexinfoMatch[] => inText(file, pattern).filter(isInSentence);
    return [
      ...find(spacedDash).map((match) => rewrite(match, '---', message)),
      ...[dashAtLineEnd, hyphenAsDash].flatMap(find).map(({ start }) => ({ at: start, message })),
    ];
  },
};
