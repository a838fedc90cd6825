import { isName } from '../source/keywords.js';
import { isClosing, isOneOf, nextSibling } from '../source/navigate.js';
import type { Token } from '../source/token.js';
import { structureOf, tokensSpelled } from './code.js';
import type { PatchedFile } from './patched-file.js';

/** `template <...>` */
export interface TemplateHead {
  readonly keyword: Token;
  readonly closing: Token;
  /** The first token of each parameter, and its name if it has one. */
  readonly parameters: readonly { readonly first: Token; readonly name?: Token }[];
}

function readHead(keyword: Token, angles: ReadonlyMap<Token, Token>): TemplateHead[] {
  const opening = keyword.next;
  const closing = opening?.text === '<' ? angles.get(opening) : undefined;
  if (!opening || !closing) return [];
  const parameters: { first: Token; name?: Token }[] = [];
  let token = opening.next;
  while (token && token.start < closing.start && !isClosing(token)) {
    const { previous, next } = token;
    const current = parameters.at(-1);
    if (!current || previous?.text === ',') parameters.push({ first: token });
    else if (isName(token) && (next === closing || isOneOf(next, ',', '='))) {
      // What follows `=` is a default, and what follows `::` is a type.
      if (!isOneOf(previous, '=', '::', '!')) current.name ??= token;
    }
    token = (token.text === '<' ? angles.get(token)?.next : undefined) ?? nextSibling(token);
  }
  return [{ keyword, closing, parameters }];
}

/** For `file.view`. */
export function templateHeadsOf(file: PatchedFile): readonly TemplateHead[] {
  const keywords = tokensSpelled(file, 'template');
  return keywords.flatMap((keyword) => readHead(keyword, file.view(structureOf).angles));
}
