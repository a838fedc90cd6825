import { gnuStandards } from '../../../rule.js';
import { formatOf } from '../../prose/diagnostics.js';
import type { FileRule } from '../../rule.js';
import { diagnosticsScope, gnuStyleDiagnostics } from './scope.js';

export const finalStop: FileRule = {
  ...diagnosticsScope,
  id: 'diagnostics/final-stop',
  source: gnuStandards('Formatting Error Messages'),
  profiles: ['gcc', 'gnu'],
  summary: 'End a diagnostic without a full stop.',
  why: `A message is a phrase, and the compiler may append the option that controls it. An ellipsis
    and \`etc.\` are left alone.`,
  examples: [
    {
      wrong: 'error_at (loc, "invalid tag size.");\n',
      right: 'error_at (loc, "invalid tag size");\n',
    },
  ],
  *check(file) {
    for (const diagnostic of gnuStyleDiagnostics(file)) {
      if (!/(?<!\.|\betc|^|[ %])\.(?: |\\n){0,9}$/.test(formatOf(diagnostic))) continue;
      const at = diagnostic.start + diagnostic.text.lastIndexOf('.');
      yield { at, message: 'end the diagnostic without a full stop' };
    }
  },
};
