import type { FileRule } from '../../rule.js';
import { inText, manual, rewrite, texinfoScope } from './scope.js';

/** Only "etc." can end a sentence too. */
const abbreviations =
  /\b(?:[Ee]\.g|[Ii]\.e|[Cc]f|vs|viz)\.(?=\s|$)|\b(?:etc|resp)\.(?=\s{1,4}[a-z])/g;

export const abbreviation: FileRule = {
  ...texinfoScope,
  id: 'texinfo/abbreviation',
  summary: 'Follow `e.g.` and `i.e.` with `@:` unless a comma follows.',
  why: 'TeX otherwise takes the full stop for the end of a sentence, and widens the space after it.',
  fixes: true,
  examples: [
    {
      path: manual,
      wrong: 'Some targets, e.g. those with tags, ignore this.\n',
      right: 'Some targets, e.g.@: those with tags, ignore this.\n',
    },
  ],
  check: (file) =>
    inText(file, abbreviations).map((match) =>
      rewrite(match, `${match.text}@:`, `follow '${match.text}' with @: or a comma`),
    ),
};
