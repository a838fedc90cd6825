import { gccConventions } from '../../../rule.js';
import type { Token } from '../../../source/token.js';
import { addedCalls } from '../../code.js';
import type { FileRule } from '../../rule.js';
import { compilerStatements } from '../scopes.js';

const replacements: Readonly<Record<string, string>> = {
  bcmp: 'memcmp',
  bcopy: 'memmove',
  bzero: 'memset',
  index: 'strchr',
  rindex: 'strrchr',
};

/** `index` is also a common name for a variable or a member. */
function seeksCharacter({ next }: Token): boolean {
  const last = next?.partner?.previous;
  return last?.kind === 'character' && last.previous?.text === ',';
}

export const obsoleteFunction: FileRule = {
  id: 'style/obsolete-function',
  severity: 'error',
  summary: 'Use the ISO C string functions, not `bcmp`, `bcopy`, `bzero`, `index` or `rindex`.',
  why: 'libiberty provides the standard ones on every host, and most of the old names are poisoned.',
  source: gccConventions('Portability'),
  ...compilerStatements,
  examples: [
    { wrong: "char *dot = rindex (name, '.');\n", right: "char *dot = strrchr (name, '.');\n" },
  ],
  check: (file) =>
    addedCalls(file, ...Object.keys(replacements))
      .filter((token) => token.text !== 'index' || seeksCharacter(token))
      .map(({ start, text }) => ({
        at: start,
        message: `use '${replacements[text]}' instead of '${text}'`,
      })),
};
