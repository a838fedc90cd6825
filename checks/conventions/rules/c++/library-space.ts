import { roleOf } from '../../../source/expressions.js';
import { codeBefore, isOneOf, nextSibling } from '../../../source/navigate.js';
import { isName } from '../../../source/words.js';
import { addedTokens, structureOf } from '../../code.js';
import type { PatchedFile } from '../../patched-file.js';
import type { FileRule, Problem } from '../../rule.js';
import { gapAfter, gapBefore, setGapBefore, wrongGap } from '../../spacing.js';
import { libraryCxx, libraryStyle } from '../scopes.js';

function* spaceBeforeParameters(file: PatchedFile): Generator<Problem> {
  for (const token of addedTokens(file, '(')) {
    const callee = codeBefore(token);
    if (!callee || gapBefore(file, token) !== ' ' || token.directive) continue;
    const isDeclared = file.view(structureOf).parameterLists.has(token);
    // `type (*pointer)` and `type (name)(parameters)` call nothing.
    const mayBeDeclarator = isOneOf(token.next, '*', '&') || isOneOf(nextSibling(token), '(', '[');
    if (
      isName(callee) &&
      (isDeclared || !mayBeDeclarator) &&
      !/^_*[A-Z_]+$|^__builtin|^__(?:asm|volatile)/.test(callee.text)
    ) {
      yield wrongGap(token, '', "libstdc++ puts no space before the '(' of a function");
    }
  }
}

function* spaceBeforeDeclarator(file: PatchedFile): Generator<Problem> {
  for (const token of addedTokens(file, '*', '&')) {
    const { next } = token;
    if (!next || !isName(next) || gapBefore(file, token) !== ' ' || gapAfter(file, token) !== '')
      continue;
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
