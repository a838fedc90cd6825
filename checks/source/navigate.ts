import type { Token } from './token.js';

export function isOpening({ text }: Token): boolean {
  return text === '(' || text === '[' || text === '{';
}

export function isClosing({ text }: Token): boolean {
  return text === ')' || text === ']' || text === '}';
}

export function isOneOf(token: Token | undefined, ...spellings: readonly string[]): boolean {
  return token !== undefined && spellings.includes(token.text);
}

/** The token after this one, or after the group that it opens. */
export function nextSibling(token: Token): Token | undefined {
  return (isOpening(token) ? token.partner : token)?.next;
}

/** The token before this one; if that closes a group, the group's opening bracket. */
export function previousSibling({ previous }: Token): Token | undefined {
  if (!previous || isOpening(previous)) return undefined;
  return isClosing(previous) ? previous.partner : previous;
}

/** What stands directly inside a bracket. An inner group is there as its opening bracket. */
export function childrenOf(opening: Token): Token[] {
  const children: Token[] = [];
  for (let token = opening.next; token && !isClosing(token); token = nextSibling(token)) {
    children.push(token);
  }
  return children;
}

/** Whether it is a macro's name or one of the parentheses of its parameters, in its `#define`. */
export function isMacroHead(token: Token): boolean {
  if (token.directive?.name !== 'define') return false;
  const [name, opening] = token.directive.tokens;
  const hasParameters = opening?.text === '(' && opening.start === name.end;
  return token === name || (hasParameters && (token === opening || token === opening.partner));
}

/** The token before, unless this is the first of a macro's body. */
export function codeBefore({ previous }: Token): Token | undefined {
  return previous && !isMacroHead(previous) ? previous : undefined;
}

/** The word before the parentheses that this token closes: the `if` of `if (x)`. */
export function wordBeforeGroup(closing: Token | undefined): Token | undefined {
  const word = closing?.text === ')' && closing.partner ? codeBefore(closing.partner) : undefined;
  if (word?.text === 'constexpr') return word.previous;
  return word?.kind === 'word' ? word : undefined;
}
