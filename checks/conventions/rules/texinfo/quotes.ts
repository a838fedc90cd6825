import type { FileRule } from '../../rule.js';
import { inText, manual, rewrite, texinfoScope } from './scope.js';

export const quotes: FileRule = {
  ...texinfoScope,
  id: 'texinfo/quotes',
  summary: 'Quote with two backquotes and two apostrophes, not with `"`.',
  why: 'TeX prints `"` as a closing quote on both sides. A string of a program belongs in `@code`.',
  fixes: true,
  examples: [
    {
      path: manual,
      wrong: 'Such a tag is called "stale" here.\n',
      right: "Such a tag is called ``stale'' here.\n",
    },
  ],
  check: (file) =>
    inText(file, /(?<!\w)"[^\s"][^"]{0,400}"(?!\w)/g).map((match) =>
      rewrite(match, `\`\`${match.source.slice(1, -1)}''`, "quote with `` and '', not with \""),
    ),
};
