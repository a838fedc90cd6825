import type { FileRule } from '../../rule.js';
import { inText, manual, rewrite, type TexinfoMatch, texinfoScope } from './scope.js';

const spacedDash = /(?<=[^\s-])(?: -{2,3} | ---|--- )(?=[^\s-])/g;
const dashAtLineEnd = /(?<=[^\s-] )-{2,3}(?= {0,4}\n)/g;
/** Between two words, so that it is no minus sign. */
const hyphenAsDash = /(?<=[a-z]{2}[,)]? )-(?=\s[a-z]{2})/g;
const message = 'write a dash as ---, with no space on either side';

/** Reference manuals write "name --- purpose" in the heading or the list item of an entry. */
const entryHead = /^@(?:\w*(?:section|heading) .*|item +@\w+\{[^{}]*\} ?)$/;

function isInSentence({ start, paragraph }: TexinfoMatch): boolean {
  const index = start - paragraph.start;
  const before = paragraph.source.slice(Math.max(0, index - 200), index);
  return !entryHead.test(before.slice(before.lastIndexOf('\n') + 1));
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
