import { gccConventions } from '../../../rule.js';
import { isOneOf } from '../../../source/navigate.js';
import { addedCalls } from '../../code.js';
import type { FileRule } from '../../rule.js';
import { compilerStatements } from '../scopes.js';

export const assertFalse: FileRule = {
  id: 'style/assert-false',
  severity: 'error',
  summary: 'Write `gcc_unreachable ()`, not `gcc_assert (0)`.',
  why: 'It tells the compiler that control goes no further, also when checking is off.',
  source: gccConventions('Assertions'),
  ...compilerStatements,
  fixes: true,
  examples: [
    {
      wrong: 'void\nf ()\n{\n  gcc_assert (0);\n}\n',
      right: 'void\nf ()\n{\n  gcc_unreachable ();\n}\n',
    },
  ],
  *check(file) {
    for (const { start, next: opening } of addedCalls(file, 'gcc_assert')) {
      const [argument, closing] = [opening?.next, opening?.partner];
      if (!closing || argument?.next !== closing || !isOneOf(argument, '0', 'false')) continue;
      const hasComment = file.text.slice(start, closing.end).includes('/');
      yield {
        at: start,
        message: `use 'gcc_unreachable ()' instead of 'gcc_assert (${argument.text})'`,
        edits: hasComment ? [] : [{ start, end: closing.end, text: 'gcc_unreachable ()' }],
      };
    }
  },
};
