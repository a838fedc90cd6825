import { controlKeywords, leadingKeywords, looksLikeMacro } from '../../../source/keywords.js';
import { childrenOf, isOneOf } from '../../../source/navigate.js';
import { controllerOf } from '../../../source/statements.js';
import type { Token } from '../../../source/token.js';
import { structureOf } from '../../code.js';
import { isDeletedBetween } from '../../deletions.js';
import type { PatchedFile } from '../../patched-file.js';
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

function isNeedless(file: PatchedFile, brace: Token): boolean {
  const [first, closing] = [brace.next, brace.partner];
  if (!first || !closing?.previous) return false;
  if (!isOneOf(controllerOf(brace), 'if', 'else', 'for', 'while')) return false;
  const margins =
    file.text.slice(brace.end, first.start) + file.text.slice(closing.previous.end, closing.start);
  return margins.trim() === '' && isSimpleStatement(childrenOf(brace));
}

export const singleStatementBraces: FileRule = {
  id: 'style/single-statement-braces',
  severity: 'warning',
  summary: 'Put no braces around a single statement, even one of several lines.',
  why:
    'The braces add two lines and a level of indentation. They may stay around a nested `if` or ' +
    'loop, a macro, a declaration, a directive or a comment. A patch that deletes all statements but one ' +
    'should delete the braces too.',
  source: patchReview,
  ...gccStatements,
  examples: [
    {
      wrong: 'void\nf (int n)\n{\n  if (n)\n    {\n      g (n);\n    }\n}\n',
      right: 'void\nf (int n)\n{\n  if (n)\n    g (n);\n}\n',
    },
  ],
  judgesDeletions: true,
  *check(file) {
    for (const brace of file.view(structureOf).blocks) {
      if (!brace.partner || brace.directive) continue;
      const lostStatement = isDeletedBetween(file, brace.line, brace.partner.line, /;\s*$/m);
      if ((file.isAdded(brace.line) || lostStatement) && isNeedless(file, brace)) {
        const message = 'braces around a single statement';
        yield { at: brace.start, message, blame: lostStatement ? 'deletion' : undefined };
      }
    }
  },
};
