import type { Angles } from './angles.js';
import {
  type Declarator,
  parenthesizedDeclarator,
  plainDeclarator,
  typeKeyOf,
} from './declarator.js';
import { controlKeywords, isAnnotation, isName, looksLikeMacro } from './keywords.js';
import { childrenOf, isClosing, isOneOf, isOpening, nextSibling } from './navigate.js';
import type { Token } from './token.js';

export type DeclarationKind =
  | 'function'
  /** A function without its body. */
  | 'prototype'
  /** A class, structure or union with its body. */
  | 'class'
  | 'enum'
  /** `typedef`, or `using name =`. */
  | 'alias'
  | 'variable'
  | 'namespace'
  /** `extern "C" {`. */
  | 'linkage'
  /** A macro's call that stands for declarations. */
  | 'expansion'
  /** `public:`. */
  | 'access'
  | 'other';

/** One declaration of a file, namespace or class. Nothing inside a function is one. */
export interface Declaration {
  readonly kind: DeclarationKind;
  readonly declarator?: Declarator;
  /** The tokens before the body or `;`. A group or template list is there as its first bracket. */
  readonly head: readonly Token[];
  /** The `{` of a function, type or scope. */
  readonly body?: Token;
  /** Undefined if the text ends first. */
  readonly last: Token | undefined;
  readonly parent: Declaration | undefined;
  readonly members: Declaration[];
}

type Shape = Pick<Declaration, 'kind' | 'declarator' | 'head' | 'body' | 'last'>;

/** Scopes nested deeper than this are not entered. */
const depthLimit = 64;
/** How far ahead the body of a pre-standard definition is sought, and how long a head may be. */
const headLimit = 400;

const accessWords = ['public', 'protected', 'private'];

/** In `f (a, b) int a, b; {`, the brace. */
function oldStyleBody(parameters: Token): Token | undefined {
  let token = nextSibling(parameters);
  if (token?.kind !== 'word' || parameters.next === parameters.partner) return undefined;
  if (
    !childrenOf(parameters).every((child, index) =>
      index % 2 ? child.text === ',' : isName(child),
    )
  ) {
    return undefined;
  }
  for (let count = 0; token && count < headLimit; count++, token = nextSibling(token)) {
    if (token.text === '{') return token.previous?.text === ';' ? token : undefined;
  }
  return undefined;
}

/** Whether the head so far is a whole macro call or a lone macro, with no `;` to come. */
function isExpansion(head: readonly Token[], next: Token): boolean {
  const [name, opening] = head;
  if (head.length > 2 || !looksLikeMacro(name.text) || isAnnotation(name.text)) return false;
  if (isOneOf(next, '{', '(', ';', ':', '=')) return false;
  if (head.length === 1) return next.line > name.line + 1 || /BEGIN|END/.test(name.text);
  return opening.text === '(' && next.line > (opening.partner ?? opening).line;
}

class DeclarationReader {
  constructor(private readonly angles: Angles) {}

  /** The declaration that begins at `first`. */
  read(first: Token, parent: Declaration | undefined, depth: number): Declaration {
    const declaration: Declaration = { ...this.shape(first), parent, members: [] };
    const { kind, body, members } = declaration;
    if (body && kind !== 'function' && kind !== 'enum' && kind !== 'other' && depth < depthLimit) {
      for (let token = body.next; token && !isClosing(token);) {
        const member = this.read(token, declaration, depth + 1);
        members.push(member);
        token = member.last?.next;
      }
    }
    return declaration;
  }

  private shape(first: Token): Shape {
    if (isName(first) && first.next?.text === ':') {
      const kind = accessWords.includes(first.text) ? 'access' : 'other';
      return { kind, head: [first], last: first.next };
    }
    const head: Token[] = [];
    let token: Token | undefined = first;
    for (; token && !isClosing(token); token = this.after(token)) {
      if (token.text === ';') return this.withoutBody(head, token);
      if (head.length > 0 && isExpansion(head, token)) break;
      const shape = token.text === '{' ? this.withBody(head, token) : undefined;
      if (shape) return shape;
      if (head.length < headLimit) head.push(token);
    }
    if (head.length === 0) return { kind: 'other', head: [first], last: first };
    const end = head[head.length - 1];
    const last = token?.previous ?? (isOpening(end) ? end.partner : undefined);
    return { ...this.withoutBody(head, last), last };
  }

  private after(token: Token): Token | undefined {
    return token.text === '<' ? (this.angles.get(token) ?? token).next : nextSibling(token);
  }

  private withoutBody(head: Token[], last: Token | undefined): Shape {
    const [first] = head;
    if (head.length === 0 && last) return { kind: 'other', head: [last], last };
    if (
      looksLikeMacro(first.text) &&
      (head.length === 1 || (head.length === 2 && head[1].text === '('))
    ) {
      return { kind: 'expansion', head, last };
    }
    const inParentheses = parenthesizedDeclarator(head, this.angles);
    const declarator = inParentheses ?? plainDeclarator(head, this.angles);
    const has = (text: string): boolean => head.some((token) => token.text === text);
    if (has('typedef') || (has('using') && has('=')))
      return { kind: 'alias', declarator, head, last };
    if (declarator?.parameters) {
      const body = oldStyleBody(declarator.parameters);
      if (body) return { kind: 'function', declarator, head, body, last: body.partner };
      return { kind: 'prototype', declarator, head, last };
    }
    const declaresTag =
      declarator && typeKeyOf(head) && typeKeyOf([declarator.first.previous ?? first]);
    const isVariable = declarator && declarator.first !== first && !declaresTag;
    const isOther = !isVariable || has('using') || has('friend') || has('namespace');
    return isOther ? { kind: 'other', head, last } : { kind: 'variable', declarator, head, last };
  }

  /** Undefined if the brace is only an initializer's. */
  private withBody(head: Token[], body: Token): Shape | undefined {
    const shape = { head, body, last: body.partner };
    if (head.length === 0) return { ...shape, kind: 'other', head: [body] };
    const namespace = head.findIndex(({ text }) => text === 'namespace');
    if (namespace >= 0) {
      const declarator = plainDeclarator(head.slice(namespace), this.angles);
      return { ...shape, kind: 'namespace', declarator };
    }
    if (body.previous?.kind === 'string') return { ...shape, kind: 'linkage' };
    if (controlKeywords.has(head[0].text) || isOneOf(head[0], 'else', 'do')) {
      return { ...shape, kind: 'other' };
    }
    if (head.some(({ text, previous }) => text === '=' && previous?.text !== 'operator'))
      return undefined;
    const declarator = parenthesizedDeclarator(head, this.angles);
    const key = typeKeyOf(head);
    const isMacroInHead = declarator && key && declarator.first.previous === key;
    if (key && (!declarator || isMacroInHead)) return this.typeDefinition(head, key, body);
    const initializesMember =
      head.some(({ text }) => text === ':') && !isOneOf(body.previous, ')', '}', '...');
    if (!declarator?.parameters || initializesMember) return undefined;
    return { ...shape, kind: 'function', declarator };
  }

  /** A type takes the name that follows its body if it has none before. */
  private typeDefinition(head: Token[], key: Token, body: Token): Shape {
    const tail: Token[] = [];
    let token = nextSibling(body);
    for (; token && token.text !== ';' && !isClosing(token); token = nextSibling(token)) {
      tail.push(token);
    }
    const declarator =
      plainDeclarator(head.slice(head.indexOf(key)), this.angles) ??
      plainDeclarator(tail, this.angles);
    const last = token?.text === ';' ? token : body.partner;
    return { kind: key.text === 'enum' ? 'enum' : 'class', declarator, head, body, last };
  }
}

/**
 * The outermost declarations of scanned text. In a fragment, which may begin inside a function,
 * `mayBegin` tells the tokens that can start one.
 */
export function readDeclarations(
  tokens: readonly Token[],
  angles: Angles,
  mayBegin: (token: Token) => boolean = () => true,
): Declaration[] {
  const reader = new DeclarationReader(angles);
  const declarations: Declaration[] = [];
  for (const start of tokens.filter(({ previous, directive }) => !previous && !directive)) {
    for (let token: Token | undefined = start; token;) {
      const declaration: Declaration | undefined = mayBegin(token)
        ? reader.read(token, undefined, 0)
        : undefined;
      if (declaration) declarations.push(declaration);
      token = declaration ? declaration.last?.next : token.next;
    }
  }
  return declarations;
}

/** Declarations and all their members, in the order of the text. */
export function flattened(declarations: readonly Declaration[]): Declaration[] {
  return declarations.flatMap((declaration) => [declaration, ...flattened(declaration.members)]);
}
