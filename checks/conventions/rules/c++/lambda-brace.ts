import { gccConventions } from '../../../rule.js';
import { isOneOf, previousSibling } from '../../../source/navigate.js';
import { lambdaOf } from '../../../source/statements.js';
import type { Token } from '../../../source/token.js';
import { addedTokens } from '../../code.js';
import type { PatchedFile } from '../../patched-file.js';
import type { FileRule, Problem } from '../../rule.js';
import { misindented } from '../../spacing.js';
import { compilerCxx } from '../scopes.js';

/** How many tokens and groups are searched for the start of a statement. */
const statementLimit = 100;

/** The first token of the statement that a lambda is part of, through the calls around it. */
function statementStart(introducer: Token): Token {
  let first = introducer;
  for (let count = 0; count < statementLimit; count++) {
    if (!first.previous || isOneOf(first.previous, ';', '{', '}', ':', 'else')) break;
    const before = previousSibling(first) ?? first.previous;
    const endsLineOfHead =
      before.text === '(' &&
      first.previous.text === ')' &&
      first.line > first.previous.line &&
      first.kind === 'word';
    if (endsLineOfHead) break;
    first = before;
  }
  return first;
}

function indentationProblems(file: PatchedFile, brace: Token, introducer: Token): Problem[] {
  const actual = file.indentOf(brace.line);
  // A lambda among other arguments may be lined up with them.
  const isInList = introducer.parent?.text === '(' || introducer.previous?.text === ',';
  const least = file.indentOf(introducer.line) + (introducer.startsLine ? 0 : 1);
  if (isInList && actual >= least) return [];
  if (actual === file.indentOf(introducer.line) + 2) return [];
  const wanted = file.indentOf(statementStart(introducer).line) + 2;
  return misindented(file, brace, wanted, "a lambda's '{'");
}

export const lambdaBrace: FileRule = {
  id: 'c++/lambda-brace',
  severity: 'warning',
  summary: 'If a lambda takes several lines, indent its left brace like that of a `for` statement.',
  why: 'The body is then a block like any other. A lambda that is passed among other arguments may be indented as they are.',
  source: gccConventions('Lambdas'),
  ...compilerCxx,
  examples: [
    {
      wrong: 'auto twice = [&] (int n) {\n  return 2 * n;\n};\n',
      right: 'auto twice = [&] (int n)\n  {\n    return 2 * n;\n  };\n',
    },
  ],
  *check(file) {
    for (const brace of addedTokens(file, '{')) {
      const introducer =
        brace.directive || brace.partner?.line === brace.line ? undefined : lambdaOf(brace);
      if (!introducer) continue;
      if (brace.startsLine) yield* indentationProblems(file, brace, introducer);
      else yield { at: brace.start, message: "a lambda's '{' belongs on a line of its own" };
    }
  },
};
