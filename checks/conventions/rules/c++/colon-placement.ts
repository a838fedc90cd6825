import { gccConventions } from '../../../rule.js';
import type { Declaration } from '../../../source/declarations.js';
import type { Token } from '../../../source/token.js';
import { colonOfHead } from '../../classes.js';
import { declarationsOf } from '../../code.js';
import type { PatchedFile } from '../../patched-file.js';
import type { FileRule, Problem } from '../../rule.js';
import { endsLine, indentOf, misindented, moveToNextLine, startsLine } from '../../spacing.js';
import { compilerCxx } from '../scopes.js';

/** The bases or initializers that begin a line, below a colon that does. */
function overflowProblems(file: PatchedFile, { head }: Declaration, colon: Token): Problem[] {
  const wanted = indentOf(file, colon.line) + 2;
  return head
    .filter((token) => token.start > colon.start && token.previous?.text === ',')
    .filter((token) => startsLine(file, token))
    .flatMap((token) => misindented(file, token, wanted, "the list after ':'"))
    .slice(0, 1);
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
      wrong: 'pool::pool (int size) :\n  m_size (size)\n{\n}\n',
      right: 'pool::pool (int size)\n  : m_size (size)\n{\n}\n',
    },
    {
      wrong: 'class tree_pool :\n  public pool\n{\n};\n',
      right: 'class tree_pool\n  : public pool\n{\n};\n',
    },
  ],
  *check(file) {
    for (const declaration of declarationsOf(file, 'class', 'function')) {
      const colon = colonOfHead(declaration);
      if (!colon) continue;
      if (startsLine(file, colon)) {
        if (!endsLine(colon)) yield* overflowProblems(file, declaration, colon);
      } else if (endsLine(colon)) {
        // Further lines of the list would have to move too.
        const isOneLine = declaration.body?.previous?.line === colon.next?.line;
        yield {
          at: colon.start,
          message: "':' belongs at the start of the next line",
          edits: isOneLine ? moveToNextLine(file, colon) : [],
        };
      }
    }
  },
};
