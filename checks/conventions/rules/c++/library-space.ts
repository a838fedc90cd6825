import { roleOf } from '../../../source/expressions.js';
import { isName } from '../../../source/keywords.js';
import { isOneOf, nextSibling } from '../../../source/navigate.js';
import type { Token } from '../../../source/token.js';
import { addedTokens, structureOf } from '../../code.js';
import type { PatchedFile } from '../../patched-file.js';
import type { FileRule, Problem } from '../../rule.js';
import { setGapBefore, wrongGap } from '../../spacing.js';
import { libraryCxx, libraryStyle } from '../scopes.js';

/** Macros, keywords in disguise and the compiler's own functions, which are written either way. */
const eitherWay = /^_*[A-Z_]+$|^__(?:builtin|asm|volatile|catch)/;

function followsFunctionName(file: PatchedFile, opening: Token): boolean {
  const name = opening.previous;
  if (!name || !isName(name) || eitherWay.test(name.text) || opening.directive) return false;
  if (opening.parent?.parent?.previous?.text === '__attribute__') return false;
  // `type (*pointer)` and `type (name)(parameters)` call nothing.
  const mayBeDeclarator =
    isOneOf(opening.next, '*', '&') || isOneOf(nextSibling(opening), '(', '[');
  return !mayBeDeclarator || file.view(structureOf).parameterLists.has(opening);
}

function spaceBeforeParameters(file: PatchedFile): Problem[] {
  return addedTokens(file, '(')
    .filter((token) => token.gap === ' ' && followsFunctionName(file, token))
    .map((token) => wrongGap(token, '', "libstdc++ puts no space before the '(' of a function"));
}

function* spaceBeforeDeclarator(file: PatchedFile): Generator<Problem> {
  for (const token of addedTokens(file, '*', '&')) {
    const { next } = token;
    if (!next || !isName(next) || token.gap !== ' ' || next.gap !== '') continue;
    if (roleOf(token, file.view(structureOf)) !== 'declarator') continue;
    yield {
      at: token.start,
      message: `libstdc++ puts the space after the '${token.text}' of a type`,
      edits: [setGapBefore(token, ''), setGapBefore(next, ' ')],
    };
  }
}

export const librarySpace: FileRule = {
  id: 'c++/library-space',
  severity: 'warning',
  summary: 'In libstdc++, write `char* p` and `f(x)`.',
  why: 'The library follows the C++ standard here, and not GNU C. Macros and built-in functions are left alone.',
  source: libraryStyle,
  ...libraryCxx,
  fixes: true,
  examples: [
    {
      path: 'libstdc++-v3/src/c++11/example.cc',
      wrong: 'int\nlength (const char *text);\n',
      right: 'int\nlength(const char* text);\n',
    },
  ],
  *check(file) {
    // The run-time support is written in GNU style.
    if (!/^libstdc\+\+-v3\/(?:include|src)\//.test(file.path)) return;
    yield* spaceBeforeParameters(file);
    yield* spaceBeforeDeclarator(file);
  },
};
