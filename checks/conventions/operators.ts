import { colonOf, mayBeginOperand, mayEndOperand, roleOf } from '../source/expressions.js';
import { controlKeywords } from '../source/keywords.js';
import { codeBefore, isOneOf } from '../source/navigate.js';
import type { Structure } from '../source/structure.js';
import type { Token } from '../source/token.js';
import { addedTokens, structureOf, tokensSpelled } from './code.js';
import type { PatchedFile } from './patched-file.js';

const alwaysBinary = '= += -= *= /= %= &= |= ^= <<= >>= == != <= >= || | ^ / % << ?'.split(' ');
const sometimesBinary = ['&&', '&', '*', '+', '-'];
const angleBrackets = ['<', '>', '>>'];

/** An operator may also be a function's name, a lambda's capture or a macro's argument. */
function hasOperands(token: Token): boolean {
  const [previous, next] = [codeBefore(token), token.next];
  if (!previous || previous.text === 'operator') return false;
  // GNU C has `a ?: b`, and in C++ a template's arguments or a nameless parameter may come before.
  const hasLeft = mayEndOperand(previous) || isOneOf(previous, '?', '>', '>>');
  const isDefault = token.text === '=' && isOneOf(previous, '*', '&');
  return (hasLeft || isDefault) && (!next || mayBeginOperand(next) || next.text === ':');
}

/** An unpaired angle bracket may still be a template's, whose other half went unseen. */
function isComparison(token: Token, { angles, blocks, parameterLists }: Structure): boolean {
  if (angles.has(token)) return false;
  const { previous, next, parent } = token;
  if (previous?.kind === 'number' && token.text === '<') return true;
  if (next?.kind === 'number' && token.text !== '<') return true;
  if (!parent) return false;
  if (parent.text !== '(') return blocks.has(parent) && !token.directive;
  if (controlKeywords.has(parent.previous?.text ?? '')) return true;
  return parent.partner !== undefined && !parameterLists.has(parent);
}

function conditionalColons(file: PatchedFile): Token[] {
  const questions = tokensSpelled(file, '?');
  return questions
    .flatMap((question) => colonOf(question) ?? [])
    .filter(({ line }) => file.isAdded(line));
}

/** The tokens on added lines that a rule suspects, and surely binary operators or parts of `?:`. */
export function binaryOperators(file: PatchedFile, isSuspect: (token: Token) => boolean): Token[] {
  const structure = file.view(structureOf);
  const suspects = (spellings: readonly string[]): Token[] =>
    addedTokens(file, ...spellings).filter(isSuspect);
  // Only C++ has a type that ends in `&&`.
  const isBinary = (token: Token): boolean =>
    token.text === '&&' && file.language !== 'c++'
      ? roleOf(token, structure) !== 'unary'
      : roleOf(token, structure) === 'binary';
  return [
    ...suspects(alwaysBinary),
    ...suspects(sometimesBinary).filter(isBinary),
    ...suspects(angleBrackets).filter((token) => isComparison(token, structure)),
    ...conditionalColons(file).filter(isSuspect),
  ].filter(hasOperands);
}
