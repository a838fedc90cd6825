import type { FileRule } from '../../rule.js';
import { commandsInText, inText, manual, rewrite, texinfoScope } from './scope.js';

const driver =
  /(?<![^\s(¦])(?:gcc|g\+\+)(?=[\s,;:)'¦]|\.(?!\w)|$)(?!\s+(?:\w+ )?(?:sub)?director)/g;
const programAsCode =
  /@code\{(?:gcc|g\+\+|gfortran|gcov|objdump|ranlib|autoconf|automake)\}(?!\s+(?:sub)?director)/g;

export const command: FileRule = {
  ...texinfoScope,
  id: 'texinfo/command',
  summary: 'Write `GCC` for the compiler, and `@command{gcc}` for the command.',
  why: 'The first is a project, the second something to type. Other programs take `@command` too.',
  fixes: true,
  examples: [
    {
      path: manual,
      wrong: 'Run @code{gcov} on the result.\n',
      right: 'Run @command{gcov} on the result.\n',
    },
  ],
  check: (file) => [
    ...inText(file, driver).map(({ start, text }) => ({
      at: start,
      message: `write ${text.toUpperCase()} for the compiler, or @command{${text}} for the command`,
    })),
    ...commandsInText(file, programAsCode).map((match) =>
      rewrite(match, match.source.replace('code', 'command')),
    ),
  ],
};
