import { codeBefore, isClosing, isOneOf } from '../../../source/navigate.js';
import { headEndedBy } from '../../../source/statements.js';
import { addedTokens } from '../../code.js';
import type { FileRule } from '../../rule.js';
import { isLinedUp, wrongGap } from '../../spacing.js';
import { gnuFormatting, gnuStatements } from '../scopes.js';

export const commaSpace: FileRule = {
  id: 'style/comma-space',
  severity: 'error',
  summary: 'Put a space after a comma or a semicolon, and none before.',
  why:
    'As in English. Empty arguments, empty statements and the columns of a table are left alone; ' +
    'in the braces of an initializer this is a note.',
  source: gnuFormatting,
  ...gnuStatements,
  languages: [...gnuStatements.languages, 'patterns'],
  fixes: true,
  examples: [{ wrong: 'int most = max (one ,two) ;\n', right: 'int most = max (one, two);\n' }],
  *check(file) {
    for (const token of addedTokens(file, ',', ';')) {
      const { text, next, parent } = token;
      if (token.previous?.text === 'operator') continue;
      const severity = text === ',' && parent?.text === '{' ? 'note' : undefined;
      if (next?.gap === '' && !isClosing(next) && !isOneOf(next, ',', ';', '##')) {
        yield { ...wrongGap(next, ' ', `missing space after '${text}'`), severity };
      }
      const previous = codeBefore(token);
      const followsNothing =
        !previous || isOneOf(previous, ',', ';', '(', '{', ':') || headEndedBy(previous);
      if (token.gap && !followsNothing && (text === ';' || !isLinedUp(file, token))) {
        yield { ...wrongGap(token, '', `space before '${text}'`), severity };
      }
    }
  },
};
