import { gccConventions } from '../../../rule.js';
import type { Declaration } from '../../../source/declarations.js';
import type { Token } from '../../../source/token.js';
import { colonOfHead } from '../../classes.js';
import { addedTokens, declarationsOf } from '../../code.js';
import type { PatchedFile } from '../../patched-file.js';
import type { FileRule, Problem } from '../../rule.js';
import { endsLine, misindented, moveToNextLine, reindent } from '../../spacing.js';
import { compilerCxx } from '../scopes.js';

/** The bases or initializers after the first that begin a line. */
function overflowOf(file: PatchedFile, { head }: Declaration, colon: Token): Token[] {
  return head.filter(
    (token) => token.start > colon.start && token.previous?.text === ',' && token.startsLine,
  );
}

function trailingColon(file: PatchedFile, colon: Token, overflow: readonly Token[]): Problem {
  const move = moveToNextLine(file, colon);
  const wanted = file.indentOf(colon.line + 1) + 2;
  const shifts = overflow
    .filter(({ line }) => file.indentOf(line) !== wanted)
    .map(({ line }) => reindent(file, line, wanted));
  const edits = move.length > 0 ? [...move, ...shifts] : [];
  return { at: colon.start, message: "':' belongs at the start of the next line", edits };
}

/** In a local class, or a hunk that does not show the whole head: `) :` above an initializer. */
function looksLikeInitializers(file: PatchedFile, colon: Token): boolean {
  const { previous, next, parent, line } = colon;
  if (previous?.text !== ')' || next?.next?.text !== '(' || parent?.text === '(') return false;
  return endsLine(colon) && !colon.startsLine && !/\bcase\b|\?|CASE/.test(file.line(line).text);
}

export const colonPlacement: FileRule = {
  id: 'c++/colon-placement',
  severity: 'warning',
  summary:
    'Break a list of bases or member initializers before its colon, and indent what overflows by two columns.',
  why: 'As with an operator, the colon at the start of a line shows how the line joins the one above.',
  source: gccConventions('Class Member Definitions'),
  ...compilerCxx,
  fixes: true,
  examples: [
    {
      wrong: 'pool::pool (int size) :\n  m_size (size),\n  m_used (0)\n{\n}\n',
      right: 'pool::pool (int size)\n  : m_size (size),\n    m_used (0)\n{\n}\n',
    },
    {
      wrong: 'class tree_pool :\n  public pool\n{\n};\n',
      right: 'class tree_pool\n  : public pool\n{\n};\n',
    },
  ],
  *check(file) {
    const unexplained = new Set(addedTokens(file, ':'));
    for (const declaration of declarationsOf(file, 'class', 'function')) {
      const colon = colonOfHead(declaration);
      if (!colon) continue;
      unexplained.delete(colon);
      const overflow = overflowOf(file, declaration, colon);
      if (endsLine(colon) && !colon.startsLine) yield trailingColon(file, colon, overflow);
      if (endsLine(colon) || !colon.startsLine) continue;
      const wanted = file.indentOf(colon.line) + 2;
      yield* overflow
        .flatMap((token) => misindented(file, token, wanted, "the list after ':'"))
        .slice(0, 1);
    }
    for (const colon of unexplained) {
      if (looksLikeInitializers(file, colon)) yield trailingColon(file, colon, []);
    }
  },
};
