import type { FileRule } from '../../rule.js';
import { diagnosticsScope, formattedDiagnostics } from './scope.js';

const frontEnds = /^gcc\/(?:c|cp|c-family|objc|objcp)\/(?!.*opts)/;

export const location: FileRule = {
  ...diagnosticsScope,
  id: 'diagnostics/location',
  severity: 'note',
  summary: 'Give a diagnostic the location of the token that it is about.',
  why: `\`error\`, \`warning\` and \`sorry\` use \`input_location\`, which is deprecated and often points past
    the fault. The rule looks only at the C family's front ends, where a location is usually at hand.`,
  examples: [
    {
      path: 'gcc/c/c-typeck.cc',
      wrong: 'error ("invalid tag size");\n',
      right: 'error_at (loc, "invalid tag size");\n',
    },
  ],
  check: (file) =>
    (frontEnds.test(file.path) ? formattedDiagnostics(file) : [])
      .filter(({ callee }) => /^(?:error|warning|sorry)$/.test(callee.text))
      .map(({ callee: { start, text } }) => ({
        at: start,
        message: `'${text}' uses input_location; prefer '${text}_at' with an explicit location`,
      })),
};
