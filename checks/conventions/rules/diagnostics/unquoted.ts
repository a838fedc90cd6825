import { diagnosticProse } from '../../prose/diagnostics.js';
import { matchesIn } from '../../prose/prose.js';
import type { FileRule } from '../../rule.js';
import { diagnosticsScope, formattedDiagnostics } from './scope.js';

const optionOrIdentifier = /(?<=^¦|[ (]¦{0,80})(?:--?[a-zA-Z][-\w=+]*|[a-zA-Z\d]{0,80}_\w+)/g;
/** An internal error is read by the compiler's authors, and names its functions freely. */
const forUsers = /^(?!.*internal_error)/;

export const unquoted: FileRule = {
  ...diagnosticsScope,
  id: 'diagnostics/unquoted',
  summary: 'Put options and identifiers in a diagnostic between `%<` and `%>`.',
  why: `Quotes tell readers and translators what is not English, and GCC's own build warns about it
    under \`-Wformat-diag\`. Names in capitals and internal errors are left alone.`,
  examples: [
    {
      wrong: 'sorry_at (loc, "-fmemory-tags needs __builtin_tag");\n',
      right: 'sorry_at (loc, "%<-fmemory-tags%> needs %<__builtin_tag%>");\n',
    },
  ],
  check: (file) =>
    formattedDiagnostics(file)
      .filter(({ callee }) => forUsers.test(callee.text))
      .flatMap((diagnostic) => matchesIn(diagnosticProse(diagnostic), optionOrIdentifier))
      .filter(({ text }) => /^-|[a-z]/.test(text) && text !== 'x86_64')
      .map(({ start, text }) => ({ at: start, message: `quote '${text}' with %< and %>` })),
};
