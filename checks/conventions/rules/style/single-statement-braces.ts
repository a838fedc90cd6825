import { childrenOf, isOneOf } from '../../../source/navigate.js';
import { controllerOf } from '../../../source/statements.js';
import type { Token } from '../../../source/token.js';
import { controlKeywords, leadingKeywords, looksLikeMacro } from '../../../source/words.js';
import { addedTokens } from '../../code.js';
import type { FileRule } from '../../rule.js';
import { gccStatements, patchReview } from '../scopes.js';

/** Not a declaration, a statement with substatements, or a macro that may hide several. */
function isSimpleStatement(tokens: readonly Token[]): boolean {
  const [first, second] = tokens;
  if (tokens.length < 2 || tokens.findIndex(({ text }) => text === ';') !== tokens.length - 1)
    return false;
  if (controlKeywords.has(first.text) || isOneOf(first, 'do', 'case', 'default')) return false;
  const isAssignment = tokens.some(({ text }) => text.endsWith('='));
  if (looksLikeMacro(first.text) && !isAssignment) return false;
  const isDeclaration =
    first.kind === 'word' && (second.kind === 'word' || isOneOf(second, '*', '&', '<', ':'));
  return leadingKeywords.has(first.text) || !isDeclaration;
}

export const singleStatementBraces: FileRule = {
  id: 'style/single-statement-braces',
  severity: 'warning',
  summary: 'Put no braces around a single statement, even one of several lines.',
  why:
    'The braces add two lines and a level of indentation. They may stay around a nested `if` or ' +
    'loop, a macro, a declaration, a directive or a comment.',
  source: patchReview,
  ...gccStatements,
  examples: [
    {
      wrong: 'void\nf (int n)\n{\n  if (n)\n    {\n      g (n);\n    }\n}\n',
      right: 'void\nf (int n)\n{\n  if (n)\n    g (n);\n}\n',
    },
  ],
  *check(file) {
    for (const brace of addedTokens(file, '{')) {
      const { partner, directive } = brace;
      const keyword = controllerOf(brace);
      if (!partner || directive || !isOneOf(keyword, 'if', 'else', 'for', 'while')) continue;
      if (!isSimpleStatement(childrenOf(brace)) || !brace.next || !partner.previous) continue;
      const margins =
        file.text.slice(brace.end, brace.next.start) +
        file.text.slice(partner.previous.end, partner.start);
      if (margins.trim() === '')
        yield { at: brace.start, message: 'braces around a single statement' };
    }
  },
};
