import { gccConventions } from '../../../rule.js';
import { addedCalls } from '../../code.js';
import type { FileRule } from '../../rule.js';
import { compilerStatements } from '../scopes.js';

export const abort: FileRule = {
  id: 'style/abort',
  severity: 'error',
  summary: 'Use `gcc_assert` or `gcc_unreachable`, not `abort`.',
  why: 'They say what was expected, and let a build without checking assume it. Only code under `gcc/` has them.',
  source: gccConventions('Assertions'),
  ...compilerStatements,
  examples: [
    {
      wrong: 'void\nf (int n)\n{\n  if (n < 0)\n    abort ();\n}\n',
      right: 'void\nf (int n)\n{\n  gcc_assert (n >= 0);\n}\n',
    },
  ],
  check(file) {
    if (!file.path.startsWith('gcc/')) return [];
    const message = "use 'gcc_assert' or 'gcc_unreachable' instead of 'abort'";
    return addedCalls(file, 'abort').map(({ start }) => ({ at: start, message }));
  },
};
