import type { Declaration } from '../source/declarations.js';
import { type Declarator, typeKeyOf } from '../source/declarator.js';
import { childrenOf, isOneOf } from '../source/navigate.js';
import type { Token } from '../source/token.js';
import { declarationsOf, structureOf } from './code.js';
import type { PatchedFile } from './patched-file.js';

/** A member function or data member, as its class declares it. */
export interface Member extends Declaration {
  readonly declarator: Declarator;
  readonly isPublic: boolean;
}

/** The definition of a class, structure or union. */
export interface Class {
  readonly declaration: Declaration;
  readonly name: string;
  readonly key: Token;
  readonly body: Token;
  readonly hasBases: boolean;
  readonly functions: readonly Member[];
  readonly data: readonly Member[];
}

/** Whether one of the words stands in the head, outside of any brackets. */
export function hasWord({ head }: Declaration, ...words: readonly string[]): boolean {
  return head.some((token) => isOneOf(token, ...words));
}

/** Whether it is `= delete` or `= default`. */
export function isDeletedOrDefaulted(member: Member): boolean {
  return isOneOf(member.head.at(-1), 'delete', 'default') && member.head.at(-2)?.text === '=';
}

export function isVirtual(member: Member): boolean {
  return hasWord(member, 'virtual', 'override', 'final', 'OVERRIDE', 'FINAL');
}

export function constructorsOf({ name, functions }: Class): Member[] {
  return functions.filter(({ declarator }) => declarator.name === name);
}

/** The tokens between two commas of a function's parameters, for each parameter. */
export function parametersOf(file: PatchedFile, { parameters }: Declarator): Token[][] {
  const { angles } = file.view(structureOf);
  const lists: Token[][] = [[]];
  let argumentsEnd = 0;
  for (const token of parameters ? childrenOf(parameters) : []) {
    if (token.start < argumentsEnd) continue;
    if (token.text === '<') argumentsEnd = angles.get(token)?.end ?? 0;
    if (token.text === ',') lists.push([]);
    else lists[lists.length - 1].push(token);
  }
  return lists.filter((list) => list.length > 1 || (list.length === 1 && list[0].text !== 'void'));
}

/** The `:` before a class's bases or a constructor's initializers. */
export function colonOfHead({ kind, head }: Declaration): Token | undefined {
  return kind === 'class' || kind === 'function'
    ? head.find(({ text }) => text === ':')
    : undefined;
}

function* membersOf({ members }: Declaration, key: Token): Generator<Member> {
  let isPublic = key.text !== 'class';
  for (const member of members) {
    const { kind, declarator, head } = member;
    if (kind === 'access') isPublic = head[0].text === 'public';
    if (declarator && !hasWord(member, 'friend')) yield { ...member, declarator, isPublic };
  }
}

/** For `file.view`: the named classes whose head is in sight. */
export function classesOf(file: PatchedFile): readonly Class[] {
  return declarationsOf(file, 'class').flatMap((declaration) => {
    const { head, body, declarator } = declaration;
    const key = typeKeyOf(head);
    if (!key || !body || !declarator) return [];
    const members = [...membersOf(declaration, key)];
    return {
      declaration,
      name: declarator.token.text,
      key,
      body,
      hasBases: colonOfHead(declaration) !== undefined,
      functions: members.filter(({ kind }) => kind === 'function' || kind === 'prototype'),
      data: members.filter(({ kind }) => kind === 'variable'),
    };
  });
}

export function isAddedMember(file: PatchedFile, { declarator }: Member): boolean {
  return file.isAdded(declarator.token.line);
}
