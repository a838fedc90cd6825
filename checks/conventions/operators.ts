import { colonOf, roleOf } from '../source/expressions.js';
import { codeBefore, isClosing, isOneOf, isOpening } from '../source/navigate.js';
import type { Structure } from '../source/structure.js';
import type { Token } from '../source/token.js';
import { controlKeywords } from '../source/words.js';
import { addedTokens, codeOf, structureOf } from './code.js';
import type { PatchedFile } from './patched-file.js';

const alwaysBinary = '= += -= *= /= %= &= |= ^= <<= >>= == != <= >= || | ^ / % << ?'.split(' ');
const sometimesBinary = ['&&', '&', '*', '+', '-'];
const angleBrackets = ['<', '>', '>>'];

/** An operator may also be a function's name, a lambda's capture or a macro's argument. */
function hasOperands(token: Token): boolean {
  const [previous, next] = [codeBefore(token), token.next];
  if (!previous || isOpening(previous) || isOneOf(previous, 'operator', ',', '##')) return false;
  return !next || !(isClosing(next) || isOneOf(next, ',', ';', '##'));
}

/** An unpaired angle bracket may still be a template's, whose other half went unseen. */
function isComparison(token: Token, { angles }: Structure): boolean {
  if (angles.has(token)) return false;
  const { previous, next, parent } = token;
  if (previous?.kind === 'number' && token.text === '<') return true;
  if (next?.kind === 'number' && token.text !== '<') return true;
  return parent?.text === '(' && controlKeywords.has(parent.previous?.text ?? '');
}

function conditionalColons(file: PatchedFile): Token[] {
  const questions = file.view(codeOf).tokens.filter(({ text }) => text === '?');
  return questions
    .flatMap((question) => colonOf(question) ?? [])
    .filter(({ line }) => file.isAdded(line));
}

/** For `file.view`: the tokens on added lines that are surely binary operators, or parts of `?:`. */
export function binaryOperators(file: PatchedFile): readonly Token[] {
  const structure = file.view(structureOf);
  // In a machine description, `<mode>` is an iterator.
  const angles = file.language === 'machine-description' ? [] : addedTokens(file, ...angleBrackets);
  return [
    ...addedTokens(file, ...alwaysBinary),
    ...addedTokens(file, ...sometimesBinary).filter(
      (token) => roleOf(token, structure) === 'binary',
    ),
    ...angles.filter((token) => isComparison(token, structure)),
    ...conditionalColons(file),
  ].filter(hasOperands);
}
