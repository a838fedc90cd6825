import type { FileRule } from '../../rule.js';
import { commandsInText, inText, manual, rewrite, texinfoScope } from './scope.js';

/** The shapes of GCC's options. Others, such as `-x`, `--i` and `-INF`, may be expressions. */
const shapes = [
  String.raw`-(?:[fmWg][a-zA-Z\d]|no|print-|dump|static|shared|pedantic|save-)(?:[-\w+]*[\w+])?`,
  String.raw`--[a-z]{2}[-\w]*\w`,
  '-(?:[cgorsvwBCDEHILPSU]|M[A-Z]{0,2}|d[A-Z]|O(?:[0-3sgz]|fast)?)',
  '-(?:ansi|std|pthread|pie|pg|rdynamic|specs|include|isystem|iquote|Xlinker|Xassembler)',
];
const name = `(?:${shapes.join('|')})`;
const bare = new RegExp(String.raw`(?<![^\s(¦])${name}(?:=[-\w+=]*)?(?=[\s,;:)¦]|\.(?!\w)|$)`, 'g');
const asCode = new RegExp(String.raw`@code\{${name}(?:=[-\w+,.=]*(?:@var\{[-\w]+\})?)?\}`, 'g');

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
