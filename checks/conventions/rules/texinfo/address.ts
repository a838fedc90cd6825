import type { FileRule } from '../../rule.js';
import { inText, manual, rewrite, texinfoScope } from './scope.js';

const url = /\b(?:https?|ftp):\/\/[^\s¤¦,<>"]*[\w/]/g;
/** The `@@` of an address is overwritten like every escape. */
const email = /(?<![^\s(<])[-\w.+]{1,64}¤¤[-\w]+(?:\.[-\w]+)+/g;

export const address: FileRule = {
  ...texinfoScope,
  id: 'texinfo/address',
  summary: 'Mark up a URL with `@uref` and a mail address with `@email`.',
  why: 'They become links in HTML and PDF, and TeX knows where it may break them.',
  fixes: true,
  examples: [
    {
      path: manual,
      wrong: 'See https://example.com/tags or ask tags@@example.com.\n',
      right: 'See @uref{https://example.com/tags} or ask @email{tags@@example.com}.\n',
    },
  ],
  check: (file) => [
    ...inText(file, url).map((match) => rewrite(match, `@uref{${match.source}}`)),
    ...inText(file, email)
      .filter(({ source }) => source.includes('@@'))
      .map((match) => rewrite(match, `@email{${match.source}}`)),
  ],
};
