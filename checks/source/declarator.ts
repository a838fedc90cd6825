import type { Angles } from './angles.js';
import { classKeys, isAnnotation, isName, looksLikeMacro, operatorKeywords } from './keywords.js';
import { childrenOf, isOneOf } from './navigate.js';
import type { Token } from './token.js';

// A head is the tokens of a declaration before its body or `;`, in which a bracketed group and a
// template's argument list each stand as their opening bracket.

/** What a head declares. */
export interface Declarator {
  /** As written, with its qualifiers but without template arguments: `table::operator[]`. */
  readonly name: string;
  /** The first token of the qualified name. */
  readonly first: Token;
  /** The last part of the name: an identifier, or `operator`. */
  readonly token: Token;
  /** A function's `(`. */
  readonly parameters?: Token;
}

/** Extends a name to the left over `~` and `scope<arguments>::`. */
function qualified(token: Token, unqualified: string, angles: Angles): Declarator {
  let [first, name] = [token, unqualified];
  if (first.previous?.text === '~') [first, name] = [first.previous, `~${name}`];
  while (first.previous?.text === '::') {
    const before = first.previous.previous;
    const scope = before && angles.has(before) ? angles.get(before)?.previous : before;
    if (!scope || !isName(scope)) break;
    [first, name] = [scope, `${scope.text}::${name}`];
  }
  return { name, first, token };
}

/** `operator` `(` `)` | `operator` symbol | `operator` type */
function operatorDeclarator(head: readonly Token[], index: number, angles: Angles): Declarator {
  const parameters = head.slice(index + 2).find(({ text }) => text === '(');
  let name = 'operator';
  for (
    let token = head[index].next;
    parameters && token && token !== parameters;
    token = token.next
  ) {
    name += token.kind === 'word' && /\w$/.test(name) ? ` ${token.text}` : token.text;
  }
  return { ...qualified(head[index], name, angles), parameters };
}

/** The name inside `(*name)`, `(name)`, `(*name (parameters))` or a macro's arguments. */
function innerDeclarator(opening: Token, angles: Angles): Declarator | undefined {
  const token = childrenOf(opening).find((child) => isName(child) && child.next?.text !== '::');
  if (!token) return undefined;
  const parameters = token.next?.text === '(' ? token.next : undefined;
  return { ...qualified(token, token.text, angles), parameters };
}

/** The declarator whose first parentheses are `head[index]`. */
function declaratorAt(
  head: readonly Token[],
  index: number,
  angles: Angles,
): Declarator | undefined {
  const opening = head[index];
  const before = head[index - (head[index - 1]?.text === '<' ? 2 : 1)] as Token | undefined;
  if (before && (operatorKeywords.has(before.text) || isAnnotation(before.text))) return undefined;
  const after = head[index + 1] as Token | undefined;
  if (isOneOf(opening.next, '*', '&') || opening.partner?.previous?.previous?.text === '*') {
    if (isOneOf(after, '(', '[')) return innerDeclarator(opening, angles);
  }
  if (after?.text === '(') {
    // `(name) (parameters)`, or a name that a macro makes.
    const inner = innerDeclarator(opening, angles);
    const first = before && looksLikeMacro(before.text) ? before : opening;
    return inner && { ...inner, first, parameters: after };
  }
  if (!before || !isName(before)) return undefined;
  return { ...qualified(before, before.text, angles), parameters: opening };
}

/** Where an initializer, a base clause or a bit-field's width begins. */
function declaratorEnd(head: readonly Token[]): number {
  const index = head.findIndex(
    ({ text, previous }) => (text === '=' && previous?.text !== 'operator') || text === ':',
  );
  return index < 0 ? head.length : index;
}

/** The function or pointer that a head declares with parentheses. Any other name beats a macro's. */
export function parenthesizedDeclarator(
  head: readonly Token[],
  angles: Angles,
): Declarator | undefined {
  let ofMacro: Declarator | undefined;
  for (let index = 0, end = declaratorEnd(head); index < end; index++) {
    if (head[index].text === 'operator') return operatorDeclarator(head, index, angles);
    const declarator = head[index].text === '(' && declaratorAt(head, index, angles);
    if (!declarator) continue;
    if (!looksLikeMacro(declarator.token.text)) return declarator;
    ofMacro ??= declarator;
  }
  return ofMacro;
}

/** The last name before the initializer, the base clause or the first comma. */
export function plainDeclarator(head: readonly Token[], angles: Angles): Declarator | undefined {
  const comma = head.findIndex(({ text }) => text === ',');
  const token = head
    .slice(0, Math.min(declaratorEnd(head), comma < 0 ? head.length : comma))
    .findLast(
      (candidate) =>
        isName(candidate) &&
        !isAnnotation(candidate.text) &&
        candidate.text !== 'final' &&
        !(looksLikeMacro(candidate.text) && candidate.next?.text === '('),
    );
  return token && qualified(token, token.text, angles);
}

/** The `class`, `struct`, `union` or `enum` of a head. */
export function typeKeyOf(head: readonly Token[]): Token | undefined {
  return head.find(({ text }) => classKeys.has(text) || text === 'enum');
}
