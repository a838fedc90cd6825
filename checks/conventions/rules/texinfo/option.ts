import type { FileRule } from '../../rule.js';
import { commandsInText, inText, manual, rewrite, texinfoScope } from './scope.js';

// Not `-x` or `--i`, which may be expressions.
const name = String.raw`(?:-[fmW][a-zA-Z\d][-\w+]*[\w+]|--[a-z]{2}[-\w]*\w|-O(?:[0-3sgz]|fast)|-std|-pedantic(?:-errors)?|-shared|-static|-pthread)`;
const bare = new RegExp(String.raw`(?<![^\s(¦])${name}(?:=[-\w+]*)?(?=[\s,.;:)¦]|$)`, 'g');
const asCode = new RegExp(String.raw`@code\{${name}(?:=[-\w+,.]*(?:@var\{[-\w]+\})?)?\}`, 'g');

export const option: FileRule = {
  ...texinfoScope,
  id: 'texinfo/option',
  summary: 'Mark up a command-line option with `@option`.',
  why: 'In plain text, TeX turns two hyphens into a dash and may break the option across lines.',
  fixes: true,
  examples: [
    {
      path: manual,
      wrong: 'This is enabled by -O2 and by @code{-fmemory-tags}.\n',
      right: 'This is enabled by @option{-O2} and by @option{-fmemory-tags}.\n',
    },
  ],
  check: (file) => [
    ...inText(file, bare).map((match) => rewrite(match, `@option{${match.source}}`)),
    ...commandsInText(file, asCode).map((match) =>
      rewrite(match, match.source.replace('code', 'option')),
    ),
  ],
};
