import { gccConventions } from '../../../rule.js';
import type { FileRule } from '../../rule.js';

/** The command, at the start of a recipe's line or after one that joins commands. */
const touch =
  /(?<=^\t[ \t@-]{0,40}|(?:[;(]|&&|\|\||\bthen|\belse|\bdo)[ \t]{0,40})touch(?=[ \t]+[^-\s])/;

export const makefileTouch: FileRule = {
  id: 'style/makefile-touch',
  severity: 'warning',
  summary: 'Write `$(STAMP) file` in a Makefile, not `touch file`.',
  why:
    '`touch` is unreliable on some file systems. Only the Makefiles under `gcc/` define `STAMP`. ' +
    'It overwrites the file, so there is no fix.',
  source: gccConventions('Makefiles'),
  profiles: ['gcc'],
  languages: ['makefile'],
  places: ['source'],
  examples: [
    {
      path: 'gcc/Makefile.in',
      wrong: 's-list:\n\ttouch s-list\n',
      right: 's-list:\n\t$(STAMP) s-list\n',
    },
  ],
  *check(file) {
    if (!file.path.startsWith('gcc/')) return;
    for (const { text, start } of file.addedLines) {
      const index = /^\s*#/.test(text) ? -1 : text.search(touch);
      if (index >= 0) yield { at: start + index, message: "use '$(STAMP)' instead of 'touch'" };
    }
  },
};
