import type { FileRule } from '../../rule.js';
import { diagnosticsScope, formattedDiagnostics } from './scope.js';

const directives = new Map([
  ['HOST_WIDE_INT_PRINT_DEC', '%wd'],
  ['HOST_WIDE_INT_PRINT_UNSIGNED', '%wu'],
  ['HOST_WIDE_INT_PRINT_HEX', '%wx'],
  ['HOST_WIDE_INT_PRINT_HEX_PURE', '%wx'],
  ['HOST_WIDE_INT_PRINT', '%wd'],
  ['PRId64', '%wd'],
  ['PRIu64', '%wu'],
  ['PRIx64', '%wx'],
]);

export const wideInteger: FileRule = {
  ...diagnosticsScope,
  id: 'diagnostics/wide-integer',
  severity: 'error',
  summary: 'Print a `HOST_WIDE_INT` in a diagnostic with `%wd`.',
  why: `\`HOST_WIDE_INT_PRINT_DEC\` and its kin are formats for the host's \`printf\`. GCC's formatter may
    not know them, and a message with a macro in it cannot be translated.`,
  examples: [
    {
      wrong: 'error_at (loc, "bad size " HOST_WIDE_INT_PRINT_DEC, size);\n',
      right: 'error_at (loc, "bad size %wd", size);\n',
    },
  ],
  *check(file) {
    for (const { start, text } of formattedDiagnostics(file).flatMap(({ tokens }) => tokens)) {
      const directive = directives.get(text);
      if (directive) yield { at: start, message: `use ${directive} in a diagnostic, not ${text}` };
    }
  },
};
