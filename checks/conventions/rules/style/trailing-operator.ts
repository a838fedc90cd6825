import { isOneOf } from '../../../source/navigate.js';
import { addedTokens } from '../../code.js';
import { binaryOperators } from '../../operators.js';
import type { FileRule } from '../../rule.js';
import { endsLine, moveToNextLine } from '../../spacing.js';
import { gnuFormatting, gnuStatements } from '../scopes.js';

export const trailingOperator: FileRule = {
  id: 'style/trailing-operator',
  severity: 'error',
  summary: 'Break a long expression before an operator, not after it.',
  why:
    'An operator at the start of a line shows how the line joins the one above. An `=` before a ' +
    'braced initializer or a string stays where it is, and any other trailing `=` is a warning in GCC, and elsewhere a note.',
  source: gnuFormatting,
  ...gnuStatements,
  languages: [...gnuStatements.languages, 'patterns'],
  fixes: true,
  examples: [
    {
      wrong: 'bool ok = (first &&\n\t   second);\n',
      right: 'bool ok = (first\n\t   && second);\n',
    },
  ],
  *check(file) {
    const operators =
      file.language === 'patterns'
        ? addedTokens(file, '&&', '||', '==', '!=')
        : [
            ...binaryOperators(file, endsLine),
            ...addedTokens(file, '.', '->').filter(({ next }) => next?.kind === 'word'),
          ];
    const ofAssignment = file.profile === 'gcc' ? 'warning' : 'note';
    for (const token of operators) {
      if (!endsLine(token) || token.gap === undefined) continue;
      const { text, next } = token;
      if (text === '=' && (!next || next.text === '{' || next.kind === 'string')) continue;
      yield {
        at: token.start,
        message: `'${text}' belongs at the start of the next line`,
        severity: text === '=' ? ofAssignment : undefined,
        edits: moveToNextLine(file, token, isOneOf(token, '.', '->') ? '' : ' '),
      };
    }
  },
};
