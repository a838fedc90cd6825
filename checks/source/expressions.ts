import { wordSet } from '../text/words.js';
import {
  isAnnotation,
  isName,
  leadingKeywords,
  operatorKeywords,
  qualifiers,
  specifiers,
  typeKeywords,
} from './keywords.js';
import {
  childrenOf,
  codeBefore,
  isClosing,
  isOneOf,
  nextSibling,
  wordBeforeGroup,
} from './navigate.js';
import { headEndedBy } from './statements.js';
import type { Structure } from './structure.js';
import type { Token } from './token.js';

// Without the declarations in headers, `a * b` and `(a) - b` have two readings. These functions
// answer from the neighboring tokens, and say `unknown` where those do not decide.

const familiarType =
  /.[_\d]t$|^__(?:mmask|[mv])\d|^(?:tree|rtx|rtx_code|machine_mode|HOST_WIDE_INT|gimple|basic_block)$/;

/** What an operand follows, and a type never does. */
const beforeOperand = wordSet(`
  = += -= *= /= %= &= |= ^= <<= >>= == != <= >= + - / % | ^ << ! ~ ? . -> [ && || return case`);

const operandPrefixes = wordSet('( [ { ! ~ + - * & && ++ -- :: # @');

/** How far a conditional expression's `:` is sought. */
const conditionalLimit = 100;

function isSurelyType({ text, previous }: Token): boolean {
  return (
    typeKeywords.has(text) ||
    qualifiers.has(text) ||
    isOneOf(previous, 'class', 'struct', 'union', 'enum')
  );
}

function namesType(word: Token): boolean {
  return isSurelyType(word) || familiarType.test(word.text);
}

function isStarOrAmpersand(token: Token | undefined): boolean {
  return isOneOf(token, '*', '&', '&&');
}

/** Whether parentheses hold a type for certain, a lone name that may be one, or neither. */
function contentOf(opening: Token, { angles }: Structure): 'type' | 'name' | 'other' {
  const last = opening.partner?.previous;
  if (!last || opening.next?.kind !== 'word') return 'other';
  if (isStarOrAmpersand(last) || angles.has(last)) return 'type';
  const children = childrenOf(opening);
  if (!children.every(({ kind, text }) => kind === 'word' || text === '::' || text === '*'))
    return 'other';
  if (namesType(last) && !children.some(({ text }) => text === '*')) return 'type';
  return children.some(({ text }) => text === '*' || leadingKeywords.has(text)) ? 'other' : 'name';
}

/** Whether a `)` ends a cast. */
export function endsCast(closing: Token, structure: Structure): boolean {
  const { partner: opening, next } = closing;
  if (closing.text !== ')' || !opening || !next || codeBefore(next) !== closing) return false;
  const before = codeBefore(opening);
  if (before?.kind === 'word') {
    if (!leadingKeywords.has(before.text) || operatorKeywords.has(before.text)) return false;
    if (before.text === 'new' || before.previous?.text === 'operator') return false;
  }
  if (before && (before.text === ']' || structure.angles.has(before))) return false;
  if (structure.parameterLists.has(opening) || before?.previous?.text === 'operator') return false;
  if (before?.text === ')' && before.partner?.next?.text === '*' && !wordBeforeGroup(before))
    return false;
  const content = contentOf(opening, structure);
  if (next.kind !== 'punctuator') return content !== 'other' && !qualifiers.has(next.text);
  return content === 'type' && isOneOf(next, '(', '*', '&', '-', '+', '~', '!', '++', '--');
}

export function mayBeginOperand(token: Token): boolean {
  return token.kind !== 'punctuator' || operandPrefixes.has(token.text);
}

export function mayEndOperand(token: Token): boolean {
  return token.kind !== 'punctuator' || isClosing(token) || isOneOf(token, '++', '--');
}

/** `declarator` is the `*` or `&` of a type. */
export type Role = 'unary' | 'binary' | 'declarator' | 'unknown';

function roleAfterParenthesis(token: Token, closing: Token, structure: Structure): Role {
  if (headEndedBy(closing) || endsCast(closing, structure)) return 'unary';
  const word = wordBeforeGroup(closing)?.text;
  if (!isStarOrAmpersand(token) || token.next?.kind === 'number' || word === 'sizeof') {
    const mayBeCast = !word && closing.partner?.next === closing.previous && token.text !== '&&';
    return mayBeCast && token.next?.start === token.end && token.start > closing.end
      ? 'unknown'
      : 'binary';
  }
  if (word === undefined || leadingKeywords.has(word)) {
    const mayBeCast = !closing.partner || contentOf(closing.partner, structure) !== 'other';
    return mayBeCast && token.text !== '&&' ? 'unknown' : 'binary';
  }
  if (operatorKeywords.has(word) || isAnnotation(word)) return 'unknown';
  // A macro may stand for a type.
  const start = wordBeforeGroup(closing);
  return start && /[A-Z]/.test(word) && !isInExpression(start, structure) ? 'unknown' : 'binary';
}

/** Whether a name stands where a type cannot. */
function isInExpression(name: Token, { parameterLists, blocks, angles }: Structure): boolean {
  const [before, parent] = [codeBefore(name), name.parent];
  if (!before || (parent && parameterLists.has(parent))) return false;
  const isAliased = before.text === '=' && before.previous?.previous?.text === 'using';
  if (beforeOperand.has(before.text)) return !isAliased;
  if (isOneOf(before, '<', '>', '>>')) return !angles.has(before) && before.start < name.start - 1;
  if (parent?.text !== '(' || !isOneOf(before, '(', ',', '*', '&')) return false;
  const [callee, outer] = [codeBefore(parent), parent.parent];
  if (isOneOf(callee, ']', ')', 'for', 'catch')) return false;
  return !isName(callee) || (outer !== undefined && (outer.text === '(' || blocks.has(outer)));
}

/** Whether a name stands where a declaration begins, so that it must be a type's. */
function beginsDeclaration(name: Token, structure: Structure): boolean {
  const [before, parent] = [codeBefore(name), name.parent];
  if (structure.beginnings.has(name)) return true;
  if (!before) return false;
  if (specifiers.has(before.text) || qualifiers.has(before.text)) return true;
  if (structure.parameterLists.has(parent)) return isOneOf(before, '(', ',');
  const isAmongStatements = parent ? structure.blocks.has(parent) : !name.directive;
  return isAmongStatements && isOneOf(before, ';', '{', '}');
}

/** The role of `*`, `&` or `&&` after a word. */
function roleAfterWord(token: Token, word: Token, structure: Structure): Role {
  const { next } = token;
  if (isSurelyType(word) || isOneOf(next, ')', ',', '>', '>>', '...', ';', 'const'))
    return 'declarator';
  if (token.text === '*' && next?.text === '*' && next.start === token.end) return 'declarator';
  if (next?.kind === 'number') return 'binary';
  if (isName(next) && isOneOf(next?.next, '=')) return 'declarator';
  let first = word;
  while (first.previous?.text === '::' && first.previous.previous?.kind === 'word') {
    first = first.previous.previous;
  }
  // A macro's argument may be a list of parameters: `DECLARE (f, (int a, FILE *b))`.
  const looksDeclared = token.gap === ' ' && next?.gap === '' && isOneOf(next.next, ',', ')');
  const mayBeParameter = looksDeclared && isOneOf(first.previous, '(', ',');
  if (!mayBeParameter && isInExpression(first, structure)) return 'binary';
  // Nobody writes a product as `a* b`.
  const leansOnType = token.text === '*' && token.gap === '' && next?.gap === ' ' && isName(next);
  return leansOnType || beginsDeclaration(first, structure) ? 'declarator' : 'unknown';
}

/** What an operator that has several meanings (`*`, `&`, `&&`, `+`, `-`) is here. */
export function roleOf(token: Token, structure: Structure): Role {
  const previous = codeBefore(token);
  if (!previous) return token.directive?.name ? 'unary' : 'unknown';
  if (isOneOf(previous, 'operator', '::', '##', '@')) return 'unknown';
  if (previous.kind === 'word') {
    if (leadingKeywords.has(previous.text)) return 'unary';
    return isStarOrAmpersand(token) ? roleAfterWord(token, previous, structure) : 'binary';
  }
  if (previous.kind !== 'punctuator' || previous.text === ']') return 'binary';
  if (previous.text === ')') return roleAfterParenthesis(token, previous, structure);
  if (isOneOf(previous, '>', '>>') && structure.angles.has(previous)) {
    return token.text === '*' || token.text === '&' ? 'declarator' : 'unknown';
  }
  const continuesType =
    isStarOrAmpersand(token) && isStarOrAmpersand(previous) && previous.text !== '&&';
  return continuesType || isOneOf(previous, '++', '--', '>') ? 'unknown' : 'unary';
}

/** The `:` that belongs to a `?`. */
export function colonOf(question: Token): Token | undefined {
  let depth = 0;
  let token = question.next;
  for (let count = 0; token && token.text !== ';' && count < conditionalLimit; count++) {
    if (token.text === '?') depth++;
    if (token.text === ':' && depth-- === 0)
      return token.parent === question.parent ? token : undefined;
    token = nextSibling(token);
  }
  return undefined;
}
