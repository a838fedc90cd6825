import { controllerOf } from '../../../source/statements.js';
import type { Token } from '../../../source/token.js';
import { addedTokens, structureOf } from '../../code.js';
import type { PatchedFile } from '../../patched-file.js';
import type { Edit, FileRule, Problem } from '../../rule.js';
import { endsLine, indentation, setGapBefore } from '../../spacing.js';
import { gnuFormatting, gnuStatements } from '../scopes.js';

const ownLine = "'{' belongs on a line of its own";

function breakBefore(file: PatchedFile, token: Token, column: number): Edit[] {
  if (token.gap === undefined) return [];
  return [setGapBefore(token, `\n${indentation(file, column, token.line)}`)];
}

/** The column for the braces of a function or substatement; undefined for any other braces. */
function braceColumn(file: PatchedFile, brace: Token): number | undefined {
  const keyword = controllerOf(brace);
  if (keyword) return file.indentOf(keyword.line) + 2;
  const owner = file.view(structureOf).bodies.get(brace);
  const isOneLiner = brace.partner?.line === brace.line;
  return owner?.kind === 'function' && !isOneLiner ? file.indentOf(owner.head[0].line) : undefined;
}

/** Moving a left brace is a whole repair only if its block is already indented for that. */
function isIndentedFor(file: PatchedFile, brace: Token, column: number): boolean {
  const { partner, next } = brace;
  if (!endsLine(brace)) return false;
  if (partner) return file.indentOf(partner.line) === column;
  return next !== undefined && file.indentOf(next.line) === column + 2;
}

function leftBraceProblem(file: PatchedFile, brace: Token): Problem | undefined {
  const followsCode = brace.previous?.line === brace.line;
  if (!followsCode && (endsLine(brace) || brace.partner?.line === brace.line)) return undefined;
  const column = braceColumn(file, brace);
  if (column === undefined) return undefined;
  const edits = isIndentedFor(file, brace, column) ? breakBefore(file, brace, column) : [];
  return { at: brace.start, message: ownLine, edits };
}

function rightBraceProblem(file: PatchedFile, brace: Token): Problem | undefined {
  const { next, partner } = brace;
  if (!next || endsLine(brace) || partner?.line === brace.line) return undefined;
  const keyword = partner && controllerOf(partner);
  if (next.text !== 'else' && !(next.text === 'while' && keyword?.text === 'do')) return undefined;
  const column = file.indentOf(brace.line) - 2;
  const isIndented = keyword && file.indentOf(keyword.line) === column;
  const edits = isIndented ? breakBefore(file, next, column) : [];
  return { at: next.start, message: `'${next.text}' belongs on the line after '}'`, edits };
}

/** `do {` is how a macro becomes a statement, and a macro of one line has no lines to spare. */
function macroBraceProblem(brace: Token): Problem | undefined {
  const keyword = brace.text === '{' ? controllerOf(brace) : undefined;
  if (!keyword || keyword.text === 'do' || brace.previous?.line !== brace.line) return undefined;
  return endsLine(brace) ? { at: brace.start, message: ownLine, severity: 'warning' } : undefined;
}

function problemOf(file: PatchedFile, brace: Token): Problem | undefined {
  if (brace.directive) return macroBraceProblem(brace);
  return brace.text === '{' ? leftBraceProblem(file, brace) : rightBraceProblem(file, brace);
}

export const bracePlacement: FileRule = {
  id: 'style/brace-placement',
  severity: 'error',
  summary: 'Put the braces of a function or a statement on lines of their own.',
  why:
    'Tools find a function by its brace in column 0, and GNU style treats other blocks alike. ' +
    "Types, initializers, a macro's `do {` and functions of one line are left alone. The fix moves a brace " +
    'where the block is already indented for it.',
  source: gnuFormatting,
  ...gnuStatements,
  fixes: true,
  examples: [
    {
      wrong: 'void\nf (int n) {\n  if (n) {\n      g ();\n      h ();\n    } else\n    h ();\n}\n',
      right:
        'void\nf (int n)\n{\n  if (n)\n    {\n      g ();\n      h ();\n    }\n  else\n    h ();\n}\n',
    },
  ],
  check: (file) => addedTokens(file, '{', '}').flatMap((brace) => problemOf(file, brace) ?? []),
};
