import type { FileRule } from '../../rule.js';
import { diagnosticsScope, formattedDiagnostics } from './scope.js';

export const errno: FileRule = {
  ...diagnosticsScope,
  id: 'diagnostics/errno',
  summary: 'Print the text of `errno` with `%m`.',
  why: 'The formatter reads `errno` itself, before anything else can change it.',
  examples: [
    {
      wrong: 'error_at (loc, "cannot open %qs: %s", name, xstrerror (errno));\n',
      right: 'error_at (loc, "cannot open %qs: %m", name);\n',
    },
  ],
  check: (file) =>
    formattedDiagnostics(file)
      .flatMap(({ values }) => values)
      .filter(([name, open]) => /^x?strerror$/.test(name?.text) && open?.next?.text === 'errno')
      .map(([name]) => ({ at: name.start, message: `use %m instead of ${name.text} (errno)` })),
};
