/** How a declaration relates to the earlier ones of its name (C17 6.2.2 and 6.7p3). */
import type { Name, Token } from '../preprocessor/token.js';
import type { Session } from '../session.js';
import { hasAttribute } from '../tree/attribute.js';
import type { Entity, FunctionEntity, Linkage, Variable } from '../tree/entity.js';
import { areCompatible, composite } from '../types/compatibility.js';
import { quoted } from '../types/spelling.js';
import { type Type, unqualified } from '../types/type.js';
import type { Meaning, Scopes } from './scopes.js';

export interface Environment extends Session {
  readonly scopes: Scopes;
  readonly linked: Map<Name, Entity>;
}

export function conflict(session: Session, name: Token, earlier: Meaning, message: string): void {
  session.reporter.error(name.at, message);
  session.reporter.note(earlier.at, `previous declaration of '${name.text}' was here`);
}

function otherKind({ text }: Token): string {
  return `'${text}' redeclared as different kind of symbol`;
}

/** For what has no linkage, and so can be declared only once in a scope. */
export function checkFirstInScope(
  environment: Environment,
  name: Token,
  kind: Meaning['kind'],
): void {
  const earlier = environment.scopes.ordinary.findHere(name.name!);
  if (!earlier) return;
  const what = kind === 'variable' ? `'${name.text}' with no linkage` : `${kind} '${name.text}'`;
  conflict(
    environment,
    name,
    earlier,
    earlier.kind === kind ? `redeclaration of ${what}` : otherKind(name),
  );
}

export function declareTypedef(
  environment: Environment,
  name: Token,
  type: Type,
  saysSigned: boolean,
): void {
  const { ordinary } = environment.scopes;
  const earlier = ordinary.findHere(name.name!);
  if (earlier?.kind !== 'typedef') {
    checkFirstInScope(environment, name, 'typedef');
  } else if (!areCompatible(earlier.type, type)) {
    conflict(
      environment,
      name,
      earlier,
      `conflicting types for '${name.text}'; have ${quoted(type)}`,
    );
  }
  const isStricter =
    earlier?.kind === 'typedef' && earlier.type.declaredAlignment > type.declaredAlignment;
  if (!isStricter) ordinary.bind(name.name!, { kind: 'typedef', type, saysSigned, at: name.at });
}

/** A call had to guess: `int`, or the library's type. Old code may then say `void`, or its own. */
function correctsImplicit(earlier: Entity, type: Type): boolean {
  if (earlier.kind !== 'function' || !earlier.isImplicit || type.kind !== 'function') return false;
  const wasFromLibrary = earlier.type.parameters !== undefined;
  return (wasFromLibrary || type.result.kind === 'void') && !areCompatible(earlier.type, type);
}

/** A C99 inline definition or GNU `extern inline` stands for a function that is defined elsewhere. */
export function isInlineOnly({ language }: Session, entity: FunctionEntity): boolean {
  const { inlineForms, linkage, attributes } = entity;
  if (linkage !== 'external') return false;
  if (language.gnu89Inline || hasAttribute(attributes, 'gnu_inline')) {
    return inlineForms.has('extern inline') && !inlineForms.has('inline');
  }
  return inlineForms.has('inline') && inlineForms.size === 1;
}

function linkageProblem(earlier: Entity, fresh: Entity, inherits: boolean): string | undefined {
  const { name } = fresh;
  if (fresh.linkage === 'internal' && earlier.linkage === 'external') {
    return `static declaration of '${name}' follows non-static declaration`;
  }
  if (fresh.linkage !== earlier.linkage && !inherits) {
    return `non-static declaration of '${name}' follows static declaration`;
  }
  if (earlier.kind === 'function' || earlier.storage === (fresh as Variable).storage)
    return undefined;
  const [now, before] = earlier.storage === 'thread' ? ['non-', ''] : ['', 'non-'];
  return `${now}thread-local declaration of '${name}' follows ${before}thread-local declaration`;
}

function typeProblem(earlier: Entity, { name, type }: Entity): string | undefined {
  if (areCompatible(earlier.type, type)) return undefined;
  return areCompatible(unqualified(earlier.type), unqualified(type))
    ? `conflicting type qualifiers for '${name}'`
    : `conflicting types for '${name}'; have ${quoted(type)}`;
}

/** Adds a declaration to the earlier ones. Returns whether it fits them. */
function merge(
  environment: Environment,
  name: Token,
  earlier: Entity,
  fresh: Entity,
  inherits: boolean,
): boolean {
  if (
    earlier.kind === 'function' &&
    isInlineOnly(environment, earlier) &&
    fresh.linkage === 'internal'
  ) {
    earlier.linkage = 'internal';
    earlier.definition = undefined;
  }
  const problem =
    earlier.kind === fresh.kind ? linkageProblem(earlier, fresh, inherits) : otherKind(name);
  if (!problem && correctsImplicit(earlier, fresh.type)) {
    environment.reporter.warning(
      name.at,
      `conflicting types for '${name.text}'; have ${quoted(fresh.type)}`,
    );
    earlier.type = fresh.type;
  }
  const message = problem ?? typeProblem(earlier, fresh);
  if (message) {
    conflict(environment, name, earlier, message);
    return false;
  }
  const wasGuessed = earlier.kind === 'function' && earlier.isImplicit;
  earlier.type = wasGuessed ? fresh.type : composite(fresh.type, earlier.type);
  earlier.attributes = [...earlier.attributes, ...fresh.attributes];
  earlier.symbol ??= fresh.symbol;
  if (earlier.kind === 'function') earlier.isImplicit = false;
  return true;
}

/**
 * Declares something with linkage, and returns the entity that all its declarations share. One
 * that `inherits` (`extern`, or a function) takes the linkage of an earlier declaration.
 */
export function declareLinked<Declared extends Entity>(
  environment: Environment,
  name: Token,
  fresh: Declared,
  inherits: boolean,
): Declared {
  const { scopes, linked } = environment;
  const earlier = linked.get(name.name!);
  const here = scopes.ordinary.findHere(name.name!);
  if (here && here !== earlier) {
    const follows = `extern declaration of '${name.text}' follows declaration with no linkage`;
    const linkage: Linkage | undefined = here.kind === 'variable' ? here.linkage : undefined;
    conflict(
      environment,
      name,
      here,
      here.kind === fresh.kind && linkage === 'none' ? follows : otherKind(name),
    );
  }
  const entity =
    earlier && merge(environment, name, earlier, fresh, inherits) ? (earlier as Declared) : fresh;
  linked.set(name.name!, entity);
  if (here !== entity) scopes.ordinary.bind(name.name!, entity);
  return entity;
}
