import type { Severity } from '../../../finding.js';
import { isName } from '../../../source/keywords.js';
import { codeBefore, isOneOf } from '../../../source/navigate.js';
import type { Token } from '../../../source/token.js';
import { addedTokens } from '../../code.js';
import type { PatchedFile } from '../../patched-file.js';
import type { FileRule, Problem } from '../../rule.js';
import { isLinedUp, wrongGap } from '../../spacing.js';
import { gnuFormatting, gnuStatements } from '../scopes.js';

function isSubscript(bracket: Token): boolean {
  const array = codeBefore(bracket);
  const isAttribute = bracket.next?.text === '[';
  const endsAttribute = array?.text === ']' && array.partner?.next?.text === '[';
  return !isAttribute && !endsAttribute && (isName(array) || array?.text === ']');
}

/** `( PROP_cfg | PROP_ssa ),` is how every pass of GCC writes its flags. */
function severityInside(opening: Token | undefined): Severity | undefined {
  return /^(?:PROP|TODO)_/.test(opening?.next?.text ?? '') ? 'note' : undefined;
}

function hasStrayGapBefore(file: PatchedFile, token: Token): boolean {
  return token.gap === ' ' || !isLinedUp(file, token);
}

function spaceAfterOpening(file: PatchedFile, token: Token): Problem[] {
  const { next, text } = token;
  if (!next || isOneOf(next, ';', ',', ')', ']', ':')) return [];
  const isPadding = next.kind === 'number' && isLinedUp(file, token);
  if (isPadding) return [];
  return [{ ...wrongGap(next, '', `space after '${text}'`), severity: severityInside(token) }];
}

function spaceBeforeClosing(file: PatchedFile, token: Token): Problem[] {
  if (isOneOf(token.previous, ';', ',', ':') || !hasStrayGapBefore(file, token)) return [];
  const severity = severityInside(token.partner);
  return [{ ...wrongGap(token, '', `space before '${token.text}'`), severity }];
}

function spaceBeforeSubscript(file: PatchedFile, token: Token): Problem[] {
  if (!isSubscript(token) || !hasStrayGapBefore(file, token)) return [];
  return [{ ...wrongGap(token, '', "space before '['"), severity: 'warning' }];
}

export const bracketSpace: FileRule = {
  id: 'style/bracket-space',
  severity: 'error',
  summary: 'Put no space inside parentheses or square brackets, and none before a subscript.',
  why:
    'GNU code is written `f (a[i])`. The empty parts of a `for` and the columns of a table are left ' +
    'alone. `a [i]`, which older code has, is a warning.',
  source: gnuFormatting,
  ...gnuStatements,
  languages: [...gnuStatements.languages, 'patterns'],
  fixes: true,
  examples: [{ wrong: 'int first = abs ( row [0] );\n', right: 'int first = abs (row[0]);\n' }],
  *check(file) {
    for (const token of addedTokens(file, '(', '[')) {
      if (token.next?.gap) yield* spaceAfterOpening(file, token);
      if (token.text === '[' && token.gap) yield* spaceBeforeSubscript(file, token);
    }
    for (const token of addedTokens(file, ')', ']')) {
      if (token.gap) yield* spaceBeforeClosing(file, token);
    }
  },
};
