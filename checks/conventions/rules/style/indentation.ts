import { childrenOf, isOneOf } from '../../../source/navigate.js';
import { controllerOf, lambdaOf } from '../../../source/statements.js';
import type { Token } from '../../../source/token.js';
import { isName, looksLikeMacro } from '../../../source/words.js';
import { codeOf, structureOf } from '../../code.js';
import { isDeletedBetween } from '../../deletions.js';
import type { PatchedFile } from '../../patched-file.js';
import type { FileRule, Problem } from '../../rule.js';
import { indentOf, misindented, startsLine } from '../../spacing.js';
import { gnuFormatting, gnuStatements } from '../scopes.js';

/** Whether a directive comes between two tokens, so that they may not belong together. */
function hasDirectiveBetween(file: PatchedFile, first: Token, second: Token): boolean {
  return /\n[ \t]*#/.test(file.text.slice(first.end, second.start));
}

/** A substatement goes two columns in from its keyword. */
function substatement(file: PatchedFile, token: Token): Problem[] {
  const keyword = controllerOf(token);
  if (!keyword || !token.previous || hasDirectiveBetween(file, token.previous, token)) return [];
  const leader =
    keyword.previous?.text === 'else' && keyword.previous.line === keyword.line
      ? keyword.previous
      : keyword;
  if (!startsLine(file, leader) || (keyword.text === 'else' && token.text === 'if')) return [];
  const what = token.text === '{' ? "'{'" : `the body of '${keyword.text}'`;
  return misindented(file, token, indentOf(file, keyword.line) + 2, what);
}

/** A right brace stands under the left one, and a function's left brace under its head. */
function brace(file: PatchedFile, token: Token): Problem[] {
  const { blocks, bodies } = file.view(structureOf);
  const { partner } = token;
  if (token.text === '}' && partner && blocks.has(partner) && startsLine(file, partner)) {
    return misindented(file, token, indentOf(file, partner.line), "'}'");
  }
  const owner = bodies.get(token);
  if (owner?.kind !== 'function' || owner.parent || partner?.line === token.line) return [];
  return misindented(file, token, indentOf(file, owner.head[0].line), "a function's '{'");
}

function isLabel(token: Token): boolean {
  return (
    isOneOf(token, 'case', 'default') ||
    (isName(token) && token.next?.text === ':') ||
    /^CASE_/.test(token.text)
  );
}

/** The statements of a block that begin a line, without labels and what is controlled by others. */
function statementsOf(file: PatchedFile, block: Token): Token[] {
  const { blocks } = file.view(structureOf);
  return childrenOf(block).filter((token) => {
    const { previous } = token;
    const follows =
      previous === block ||
      previous?.text === ';' ||
      (previous?.text === '}' && blocks.has(previous.partner));
    const continues = isOneOf(token, 'else', 'while', 'catch', ';') && previous !== block;
    const isMarker = looksLikeMacro(token.text) && !isOneOf(token.next, '(', '=');
    return follows && !continues && !isMarker && !isLabel(token) && startsLine(file, token);
  });
}

const controllingLine = /^\s*(?:if|else|for|while)\b/m;

/** Statements go two columns in from their brace. Of a run that is off, the first is reported. */
function statements(file: PatchedFile, block: Token): Problem[] {
  if (block.directive || !startsLine(file, block) || lambdaOf(block)) return [];
  const wanted = indentOf(file, block.line) + 2;
  const all = statementsOf(file, block);
  const columns = all.map(({ line }) => indentOf(file, line));
  // New code may follow old code that is off.
  const established = new Set(columns.filter((_, index) => !file.isAdded(all[index].line)));
  // If only the brace is off, that has been said.
  const keyword = controllerOf(block);
  if (keyword) established.add(indentOf(file, keyword.line) + 4);
  return all.flatMap((token, index) => {
    const lostHead = isDeletedBetween(file, token.line - 1, token.line, controllingLine);
    const isExcused = columns[index] === columns[index - 1] || established.has(columns[index]);
    if (isExcused && !lostHead) return [];
    return misindented(file, token, wanted, 'statement').map((problem) =>
      lostHead ? { ...problem, blame: 'deletion' as const } : problem,
    );
  });
}

export const indentation: FileRule = {
  id: 'style/indentation',
  severity: 'warning',
  summary:
    'Indent a substatement or its braces by two columns, and the statements inside by two more.',
  why:
    'Indentation that disagrees with the braces misleads. Labels, continued lines and macros are ' +
    'left alone, as is a statement that lines up with the old ones of its block.',
  source: gnuFormatting,
  ...gnuStatements,
  examples: [
    {
      wrong: 'void\nf (int n)\n{\n  while (n--)\n  {\n    g ();\n    h ();\n  }\n}\n',
      right: 'void\nf (int n)\n{\n  while (n--)\n    {\n      g ();\n      h ();\n    }\n}\n',
    },
  ],
  judgesDeletions: true,
  *check(file) {
    for (const token of file.view(codeOf).added) {
      if (token.directive || !startsLine(file, token)) continue;
      yield* substatement(file, token);
      if (token.text === '{' || token.text === '}') yield* brace(file, token);
    }
    for (const block of file.view(structureOf).blocks) {
      if (block) yield* statements(file, block);
    }
  },
};
