import { gccConventions } from '../../../rule.js';
import { isOneOf } from '../../../source/navigate.js';
import type { Token } from '../../../source/token.js';
import { addedTokens } from '../../code.js';
import type { FileRule } from '../../rule.js';
import { compilerCxx } from '../scopes.js';
import { isBuiltWithoutRuntime } from './build-flags.js';

function isKeywordInUse({ text, previous, next }: Token): boolean {
  if (isOneOf(previous, '.', '->', '::', '##') || next?.text === '##') return false;
  return text === 'throw' ? !isOneOf(next, ',', ')') : isOneOf(next, '{');
}

export const exceptions: FileRule = {
  id: 'c++/exceptions',
  severity: 'error',
  summary: 'Use no exceptions and no `throw` specifications.',
  why: 'The compiler is built with `-fno-exceptions`, and its code is not written to be unwound.',
  source: gccConventions('Exceptions'),
  ...compilerCxx,
  examples: [
    {
      wrong: 'void\nf ()\n{\n  throw bad_input ();\n}\n',
      right: 'void\nf ()\n{\n  error ("bad input");\n}\n',
    },
  ],
  check: (file) =>
    (isBuiltWithoutRuntime(file) ? addedTokens(file, 'try', 'throw') : [])
      .filter(isKeywordInUse)
      .map(({ start, text }) => ({
        at: start,
        message: `'${text}': exceptions are not permitted`,
      })),
};
