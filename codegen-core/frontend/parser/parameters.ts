/** The parameters of a function declarator (C17 6.7.6.3). */
import type { Token } from '../preprocessor/token.js';
import { reject } from '../semantics/reject.js';
import { Variable } from '../tree/entity.js';
import type { Expression } from '../tree/expression.js';
import { qualified, type Type } from '../types/type.js';
import { type Declarator, declarator } from './declarators.js';
import type { Parser } from './parser.js';
import { declarationSpecifiers, type Specifiers } from './specifiers.js';

export interface ParameterList {
  readonly isPrototype: boolean;
  readonly isVariadic: boolean;
  readonly variables: readonly Variable[];
  /** The list of an old-style definition. */
  readonly identifiers: readonly Token[];
  /** For a definition: what to evaluate on entry, and how to see the list's names again. */
  readonly lengths: readonly Expression[];
  readonly resumeScope: () => void;
}

function adjustedType({ types }: Parser, { type, outermost }: Declarator): Type {
  if (type.kind === 'function') return types.pointerTo(type);
  if (type.kind !== 'array') return type;
  return qualified(
    types.pointerTo(type.element),
    outermost?.kind === 'array' ? outermost.qualifiers : 0,
  );
}

export function declareParameter(
  parser: Parser,
  { storage }: Specifiers,
  declared: Declarator,
): Variable {
  const { name, at } = declared;
  const variable = new Variable(name?.text ?? '', adjustedType(parser, declared), at, 'none');
  if (storage === 'register') {
    variable.storage = storage;
  } else if (storage) {
    parser.reporter.error(at, `storage class specified for parameter '${variable.name}'`);
  }
  if (!name) return variable;
  if (parser.scopes.ordinary.findHere(name.name!)) {
    parser.reporter.error(at, `redefinition of parameter '${name.text}'`);
  }
  parser.scopes.ordinary.bind(name.name!, variable);
  return variable;
}

/** parameter-declaration: declaration-specifiers (declarator | abstract-declarator?) */
function parameterDeclaration(parser: Parser): Variable {
  if (
    parser.is('identifier') &&
    !parser.isTypedefName(parser.token) &&
    !parser.isAtUnknownTypeName()
  ) {
    reject(parser, parser.at, `unknown type name '${parser.token.text}'`);
  }
  const { index } = parser;
  const specifiers = declarationSpecifiers(parser);
  if (parser.index === index) parser.expected("declaration specifiers or '...'");
  return declareParameter(parser, specifiers, declarator(parser, specifiers, 'either'));
}

/** parameter-type-list: parameter-declaration (, parameter-declaration)* (, ...)? */
function parameterTypeList(parser: Parser): { variables: Variable[]; isVariadic: boolean } {
  const variables: Variable[] = [];
  let isVariadic: boolean;
  do {
    if (parser.is('...') && variables.length === 0 && parser.language.standard < 2023) {
      parser.reporter.error(parser.at, "ISO C requires a named argument before '...'");
    }
    isVariadic = parser.accept('...');
    if (!isVariadic) variables.push(parameterDeclaration(parser));
    if (parser.is(';')) parser.reporter.sorry(parser.at, 'a forward declaration of a parameter');
  } while (!isVariadic && parser.accept(','));
  const nameless = variables.find(({ type, name }) => type.kind === 'void' && name === '');
  if (nameless && (variables.length > 1 || isVariadic)) {
    reject(parser, nameless.at, "'void' must be the only parameter");
  }
  return { variables: nameless ? [] : variables, isVariadic };
}

/** ( parameter-type-list ) | ( identifier-list? ) */
export function parameterList(parser: Parser): ParameterList {
  const { at } = parser.expect('(');
  parser.scopes.enter();
  const isList =
    parser.is('identifier') && !parser.isTypedefName(parser.token) && !parser.isAtUnknownTypeName();
  const identifiers = isList ? parser.commaSeparated(() => parser.expect('identifier')) : [];
  const hasTypes = !isList && !parser.is(')');
  const [{ variables, isVariadic }, lengths] = parser.withLengths(() =>
    hasTypes ? parameterTypeList(parser) : { variables: [], isVariadic: false },
  );
  for (const { name, value } of parser.scopes.tags.here()) {
    const tag = `'${value.kind === 'record' ? value.record.keyword : 'enum'} ${name.text}'`;
    parser.reporter.warning(
      at,
      `${tag} declared inside parameter list will not be visible outside of this definition or declaration`,
    );
  }
  const resumeScope = parser.scopes.suspend();
  parser.expect(')');
  const isPrototype = hasTypes || (!isList && parser.language.standard >= 2023);
  return { isPrototype, isVariadic, variables, identifiers, lengths, resumeScope };
}
