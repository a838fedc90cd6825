import { isName, looksLikeMacro } from '../../../source/keywords.js';
import { childrenOf, isOneOf } from '../../../source/navigate.js';
import { controllerOf, headEndedBy, lambdaOf } from '../../../source/statements.js';
import type { Token } from '../../../source/token.js';
import { codeOf, structureOf } from '../../code.js';
import { isDeletedBetween } from '../../deletions.js';
import type { PatchedFile } from '../../patched-file.js';
import type { FileRule, Problem } from '../../rule.js';
import { misindented, newlyMisindented } from '../../spacing.js';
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
  if (!leader.startsLine || isLabel(token) || (keyword.text === 'else' && token.text === 'if'))
    return [];
  // In an odd column, it is the keyword that is off.
  if (file.indentOf(keyword.line) % 2 > file.indentOf(token.line) % 2) return [];
  const what = token.text === '{' ? "'{'" : `the body of '${keyword.text}'`;
  return misindented(file, token, file.indentOf(keyword.line) + 2, what);
}

/** Where the braces of a substatement belong, wherever the left one is. */
function columnByKeyword(file: PatchedFile, brace: Token): number | undefined {
  const keyword = controllerOf(brace);
  return keyword && file.indentOf(keyword.line) + 2;
}

/** A right brace stands under the left one, and a function's left brace under its head. */
function brace(file: PatchedFile, token: Token): Problem[] {
  const { blocks, bodies } = file.view(structureOf);
  const { partner } = token;
  if (token.text === '}' && partner && blocks.has(partner) && partner.startsLine) {
    const isRightAnyway = file.indentOf(token.line) === columnByKeyword(file, partner);
    return isRightAnyway ? [] : misindented(file, token, file.indentOf(partner.line), "'}'");
  }
  const owner = bodies.get(token);
  if (owner?.kind !== 'function' || owner.parent || partner?.line === token.line) return [];
  return misindented(file, token, file.indentOf(owner.head[0].line), "a function's '{'");
}

function isLabel(token: Token): boolean {
  return (
    isOneOf(token, 'case', 'default') ||
    (isName(token) && token.next?.text === ':') ||
    /^CASE_/.test(token.text)
  );
}

/** Not a label, a macro that marks a place, or what belongs to the statement before. */
function beginsStatement(file: PatchedFile, token: Token): boolean {
  const { previous, parent } = token;
  const followsBlock = previous?.partner && file.view(structureOf).blocks.has(previous.partner);
  if (previous !== parent && previous?.text !== ';' && !followsBlock) return false;
  const endsDo = token.text === 'while' && token.next?.partner?.next?.gap === '';
  const continues = endsDo || isOneOf(token, 'else', 'catch', ';');
  const isMarker = looksLikeMacro(token.text) && !isOneOf(token.next, '(', '=');
  return !continues && !isMarker && !isLabel(token);
}

const controllingLine = /^\s*(?:if|else|for|while)\b/m;

/** Statements go two columns in from their brace. */
function statements(file: PatchedFile, block: Token): Problem[] {
  const wanted = file.indentOf(block.line) + 2;
  const firsts = childrenOf(block).filter(({ startsLine }) => startsLine);
  const isOff = (token: Token): boolean =>
    file.indentOf(token.line) !== wanted && beginsStatement(file, token);
  if (block.directive || !block.startsLine || !firsts.some(isOff) || lambdaOf(block)) return [];
  const all = firsts.filter((token) => beginsStatement(file, token));
  const orphans = all.filter(({ line }) => isDeletedBetween(file, line - 1, line, controllingLine));
  // If only the brace is off, that has been said.
  const braceColumn = columnByKeyword(file, block);
  const judged = all.filter(({ line }) => file.indentOf(line) - 2 !== braceColumn);
  return [
    ...newlyMisindented(file, judged, wanted, 'statement'),
    ...orphans
      .flatMap((token) => misindented(file, token, wanted, 'statement'))
      .map((problem) => ({ ...problem, blame: 'deletion' as const })),
  ];
}

/** A new `if` above an old statement, which was not moved in. */
function unmovedBody(file: PatchedFile, last: Token): Problem[] {
  const keyword = headEndedBy(last);
  if (!keyword || !last.next || file.indentOf(last.next.line) !== file.indentOf(keyword.line))
    return [];
  return substatement(file, last.next).map((problem) => ({ ...problem, blame: keyword }));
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
      const { directive, startsLine, text, previous, next } = token;
      if (directive) continue;
      if (next && !file.isAdded(next.line)) yield* unmovedBody(file, token);
      if (startsLine && headEndedBy(previous)) yield* substatement(file, token);
      if (startsLine && (text === '{' || text === '}')) yield* brace(file, token);
    }
    for (const block of file.view(structureOf).blocks) {
      yield* statements(file, block);
    }
  },
};
