import type { TokenKind } from './token.js';

// The lexical grammar of C and C++ together. Every pattern accepts an unterminated form, so that
// none fails after reading far ahead, and scanning stays linear.

export const blockComment = /\/\*[^]*?(?:\*\/|$)/y;
export const lineComment = /\/\/[^\n]*(?:(?<=\\)\n[^\n]*)*/y;
export const rawString =
  /(?:u8|[uUL])?R"(?<delimiter>[^\s()\\]{0,16})\([^]*?(?:\)\k<delimiter>"|$)/y;
export const string = /(?:u8|[uUL])?"[^"\\\n]*(?:\\[^][^"\\\n]*)*"?/y;
export const character = /(?:u8|[uUL])?'(?:[^'\\\n]|\\.){1,16}'/y;
export const headerName = /<[^>\n]{1,255}>/y;
export const wordWithIterator = /\w*(?:<[\w:]{1,80}>\w*)+/y;

const word = /[\w$\u0080-\uffff]+/y;
const number = /\.?\d[\w.]*(?:(?:(?<=[eEpP])[+-]|'(?=\w))[\w.]*)*/y;
const punctuator = /\.\.\.|<=>|->\*?|\.\*|::|##|\+\+|--|&&|\|\||(?:<<|>>|[-+*/%&|^!=<>])=?|[^]/y;

/** Where a match of a sticky pattern at `start` ends, or 0. */
export function matchEnd(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : 0;
}

type Candidates = readonly { readonly kind: TokenKind; readonly pattern: RegExp }[];

function candidatesFor(first: string): Candidates {
  const literals: Candidates = [
    { kind: 'string', pattern: rawString },
    { kind: 'string', pattern: string },
    { kind: 'character', pattern: character },
  ];
  const name = { kind: 'word', pattern: word } as const;
  const sign = { kind: 'punctuator', pattern: punctuator } as const;
  if (/[()[\]{},;]/.test(first)) return [];
  if (/[uULR]/.test(first)) return [...literals, name];
  if (/["']/.test(first)) return [...literals, sign];
  if (/[A-Za-z_$]/.test(first)) return [name];
  return /[\d.]/.test(first) ? [{ kind: 'number', pattern: number }, sign] : [sign];
}

const byFirstCharacter = Array.from({ length: 128 }, (_, code) =>
  candidatesFor(String.fromCharCode(code)),
);

/**
 * The kinds of token that may begin with this character, in the order to try; the last matches.
 * There are none for a punctuator that is always one character.
 */
export function tokenCandidates(code: number): Candidates {
  return byFirstCharacter[code < 128 ? code : '_'.charCodeAt(0)];
}
