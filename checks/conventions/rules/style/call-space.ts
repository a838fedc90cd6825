import { endsCast } from '../../../source/expressions.js';
import { looksLikeMacro } from '../../../source/keywords.js';
import { codeBefore, isMacroHead, isOneOf } from '../../../source/navigate.js';
import { headEndedBy } from '../../../source/statements.js';
import type { Token } from '../../../source/token.js';
import { addedTokens, structureOf } from '../../code.js';
import type { PatchedFile } from '../../patched-file.js';
import type { FileRule } from '../../rule.js';
import { isLinedUp, wrongGap } from '../../spacing.js';
import { gnuFormatting, gnuStatements } from '../scopes.js';

/** Markers of translatable text and of garbage-collected types, which are written closed up. */
const closedUp = /^(?:[A-Z]{0,2}_|GTY)$/;

/** Written either way in GNU code: annotations, tests of the preprocessor, and makers of one token. */
const eitherWay =
  /^(?:defined|__attribute__|__has_\w+|_Pragma|\w+_U?C|ElfW|\w*PREFIX\w*|prefix|\w*_proto(?:_np)?|iexport\w*)$/;

function isInTypeMarker({ parent }: Token): boolean {
  return parent?.parent?.previous?.text === 'GTY';
}

/** Whether what ends with this token is called, declared or controlled by the `(` after it. */
function takesParentheses(file: PatchedFile, token: Token): boolean {
  if (token.kind === 'word') return token.text !== 'operator' && !closedUp.test(token.text);
  if (token.previous?.text === 'operator') return token.text !== '(' && token.text !== '[';
  const structure = file.view(structureOf);
  if (token.text === ')') return !endsCast(token, structure) && !headEndedBy(token);
  if (token.text === ']')
    return token.partner?.previous?.kind === 'word' && token.partner.previous.text !== 'return';
  return isOneOf(token, '>', '>>') && structure.angles.has(token);
}

export const callSpace: FileRule = {
  id: 'style/call-space',
  severity: 'error',
  summary: 'Put one space before the parenthesis of a call, a declaration or a keyword.',
  why:
    'GNU code is written `f (x)` and `if (x)`. `_(`, `N_(`, `G_(`, `GTY((` and the parameters of a ' +
    '`#define` are closed up. `defined(`, `__attribute__((` and macros such as `UINT64_C(` are notes.',
  source: gnuFormatting,
  ...gnuStatements,
  languages: [...gnuStatements.languages, 'patterns', 'definitions'],
  fixes: true,
  examples: [
    { wrong: 'int length = strlen(_("name"));\n', right: 'int length = strlen (_("name"));\n' },
  ],
  *check(file) {
    for (const token of addedTokens(file, '(')) {
      const { gap } = token;
      if (gap === undefined || gap === ' ') continue;
      const callee = codeBefore(token);
      if (!callee || isMacroHead(token)) continue;
      if (file.language === 'patterns' && callee.kind !== 'word') continue;
      // Scripts read the rows of some tables.
      if (file.language === 'definitions' && !token.directive) continue;
      if (isInTypeMarker(token) || !takesParentheses(file, callee)) continue;
      if (gap === '') {
        const makesName = looksLikeMacro(callee.text) && token.partner?.next?.text === '(';
        const severity = makesName || eitherWay.test(callee.text) ? 'note' : undefined;
        yield { ...wrongGap(token, ' ', "missing space before '('"), severity };
      } else if (callee.kind === 'word' && callee.text !== 'return' && !isLinedUp(file, token)) {
        yield { ...wrongGap(token, ' ', "more than one space before '('"), severity: 'warning' };
      }
    }
  },
};
