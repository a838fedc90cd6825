import type { FileRule } from '../../rule.js';
import { diagnosticsScope, formattedDiagnostics } from './scope.js';

export const identifier: FileRule = {
  ...diagnosticsScope,
  id: 'diagnostics/identifier',
  severity: 'note',
  summary: 'Print an identifier with `%qE`, or pass its text through `identifier_to_locale`.',
  why: `An identifier is stored in UTF-8, which the user's terminal may not use. It is a note because
    some identifiers, such as the names of attributes, are always ASCII.`,
  examples: [
    {
      wrong: 'error_at (loc, "%qs has no tag", IDENTIFIER_POINTER (name));\n',
      right: 'error_at (loc, "%qE has no tag", name);\n',
    },
  ],
  check: (file) =>
    formattedDiagnostics(file)
      .flatMap(({ values }) => values)
      .filter((value) => value.at(0)?.text === 'IDENTIFIER_POINTER')
      .map(([name]) => ({ at: name.start, message: 'print the identifier itself, with %qE' })),
};
