/** Function declarations and definitions (C17 6.9.1). */
import { promotedArgumentType } from '../semantics/conversions.js';
import {
  checkFirstInScope,
  conflict,
  declareLinked,
  isInlineOnly,
} from '../semantics/declarations.js';
import { visibleVariables } from '../semantics/nested.js';
import { reject } from '../semantics/reject.js';
import { checkPassable } from '../semantics/variable-records.js';
import { hasAttribute } from '../tree/attribute.js';
import { FunctionEntity, Variable } from '../tree/entity.js';
import type { Expression } from '../tree/expression.js';
import { evaluation } from '../tree/statement.js';
import { areCompatibleUnqualified } from '../types/compatibility.js';
import { isComplete } from '../types/properties.js';
import type { FunctionType, Type } from '../types/type.js';
import { warnOfImplicitInt } from './declarations.js';
import { type Declarator, declarator } from './declarators.js';
import { checkLabels } from './labels.js';
import { declareParameter, type ParameterList } from './parameters.js';
import { OpenFunction, type Parser } from './parser.js';
import { attemptStatement } from './recovery.js';
import { declarationSpecifiers, type Specifiers } from './specifiers.js';
import { blockItems } from './statements.js';

export function declareFunction(
  parser: Parser,
  { storage }: Specifiers,
  { name, at, attributes, asmName }: Declarator,
  type: FunctionType,
): FunctionEntity {
  if (storage === 'auto' && parser.function)
    parser.reporter.sorry(at, 'a forward declaration of a nested function');
  if (storage === 'auto' || storage === 'register' || (storage === 'static' && parser.function)) {
    reject(parser, at, `invalid storage class for function '${name!.text}'`);
  }
  const fresh = new FunctionEntity(
    name!.text,
    type,
    at,
    storage === 'static' ? 'internal' : 'external',
  );
  fresh.attributes = [...parser.pragmaState.visibility, ...attributes];
  fresh.symbol = asmName;
  return declareLinked(parser, name!, fresh, true);
}

export function noteInlineForm(
  parser: Parser,
  entity: FunctionEntity,
  specifiers: Specifiers,
): void {
  if (parser.function) return;
  const inline = specifiers.storage === 'extern' ? 'extern inline' : 'inline';
  entity.inlineForms.add(specifiers.isInline ? inline : 'plain');
}

export function startsDefinition(parser: Parser, { outermost }: Declarator): boolean {
  if (outermost?.kind !== 'function') return false;
  const hasList = outermost.parameters.identifiers.length > 0;
  return parser.is('{') || (hasList && parser.startsSpecifiers(parser.token));
}

/** The declarations between an identifier list and the body. */
function oldStyleParameters(parser: Parser, { identifiers }: ParameterList): Variable[] {
  const { reporter, scopes } = parser;
  const declareNext = (specifiers: Specifiers): void => {
    const { name, at } = declareParameter(
      parser,
      specifiers,
      declarator(parser, specifiers, 'named'),
    );
    if (identifiers.some(({ text }) => text === name)) return;
    reporter.error(at, `declaration for parameter '${name}' but no such parameter`);
  };
  while (parser.startsSpecifiers(parser.token)) {
    attemptStatement(parser, () => {
      const specifiers = declarationSpecifiers(parser);
      if (!parser.is(';')) parser.commaSeparated(() => declareNext(specifiers));
      parser.expect(';');
    });
  }
  return identifiers.map(({ name, text, at }) => {
    const declared = scopes.ordinary.findHere(name!);
    if (declared?.kind === 'variable') return declared;
    if (parser.language.standard >= 1999) {
      reporter.violation(at, `type of '${text}' defaults to 'int'`, 'implicit-int');
    }
    const variable = new Variable(text, parser.types.int, at, 'none');
    scopes.ordinary.bind(name!, variable);
    return variable;
  });
}

/** GNU C lets a prototype say how the arguments of an old-style definition are passed. */
function oldStylePassing(
  parser: Parser,
  entity: FunctionEntity,
  variables: readonly Variable[],
): Type[] {
  const promoted = variables.map(({ type }) => promotedArgumentType(parser.types, type));
  const prototype = entity.type.parameters;
  if (!prototype) return promoted;
  if (prototype.length !== variables.length) {
    parser.reporter.error(entity.at, "number of arguments doesn't match prototype");
    return promoted;
  }
  variables.forEach(({ name, type, at }, index) => {
    const fits = [type, promoted[index]].some((each) =>
      areCompatibleUnqualified(each, prototype[index]),
    );
    if (!fits) parser.reporter.error(at, `argument '${name}' doesn't match prototype`);
  });
  return [...prototype];
}

function declareForDefinition(
  parser: Parser,
  specifiers: Specifiers,
  declared: Declarator,
): FunctionEntity {
  const name = declared.name!;
  let type = declared.type as FunctionType;
  const earlier = parser.linked.get(name.name!);
  if (earlier?.kind === 'function' && !earlier.isImplicit && !type.parameters) {
    const { parameters, isVariadic } = earlier.type;
    type = { ...type, parameters, isVariadic };
  }
  const wasVoid = earlier?.kind === 'function' && earlier.type.result.kind === 'void';
  if (wasVoid && specifiers.form === 'absent' && type.result.kind === 'integer')
    type = { ...type, result: parser.types.void };
  const entity = declareFunction(parser, specifiers, declared, type);
  const isGnu = parser.language.gnu89Inline || hasAttribute(entity.attributes, 'gnu_inline');
  if (entity.definition && isGnu && isInlineOnly(parser, entity)) entity.inlineForms.clear();
  else if (entity.definition) conflict(parser, name, entity, `redefinition of '${name.text}'`);
  // In GNU's dialect, the definition alone can say `extern inline`.
  if (isGnu) entity.inlineForms.delete('extern inline');
  noteInlineForm(parser, entity, specifiers);
  entity.at = declared.at;
  return entity;
}

function declareNested(
  parser: Parser,
  { storage }: Specifiers,
  declared: Declarator,
): FunctionEntity {
  const { type, at, attributes } = declared;
  const name = declared.name!;
  if (storage && storage !== 'auto')
    reject(parser, at, `invalid storage class for function '${name.text}'`);
  const entity = new FunctionEntity(name.text, type as FunctionType, at, 'none');
  entity.attributes = attributes;
  entity.symbol = parser.localSymbol(name.text);
  entity.captures = visibleVariables(parser.scopes);
  checkFirstInScope(parser, name, 'function');
  parser.scopes.ordinary.bind(name.name!, entity);
  return entity;
}

function checkComplete(
  parser: Parser,
  { type, at }: FunctionEntity,
  variables: readonly Variable[],
): void {
  if (type.result.kind !== 'void' && !isComplete(type.result)) {
    parser.reporter.error(at, 'return type is an incomplete type');
  }
  variables.forEach((variable, index) => {
    if (isComplete(variable.type)) return;
    parser.reporter.error(
      variable.at,
      `parameter ${index + 1} ('${variable.name}') has incomplete type`,
    );
    variable.type = parser.unknownType;
  });
}

/** function-definition: declaration-specifiers declarator declaration* compound-statement */
export function functionDefinition(
  parser: Parser,
  specifiers: Specifiers,
  declared: Declarator,
): void {
  const { at, outermost } = declared;

  if (specifiers.storage === 'typedef')
    reject(parser, at, "function definition declared 'typedef'");
  warnOfImplicitInt(parser, specifiers, declared, "return type defaults to 'int'");
  const list = (outermost as { parameters: ParameterList }).parameters;
  const { function: outer, guard, enclosing } = parser;
  const entity = (outer ? declareNested : declareForDefinition)(parser, specifiers, declared);
  const open = new OpenFunction(entity);
  Object.assign(parser, { function: open, guard: undefined, enclosing: {} });
  parser.scopes.enter();
  list.resumeScope();
  const [parameters, lengths]: readonly [readonly Variable[], readonly Expression[]] =
    list.isPrototype
      ? [list.variables, list.lengths]
      : parser.withLengths(() => oldStyleParameters(parser, list));
  checkComplete(parser, entity, parameters);
  const passedTypes = list.isPrototype
    ? parameters.map(({ type }) => type)
    : oldStylePassing(parser, entity, parameters);
  checkPassable(parser, [entity.type.result, ...passedTypes], at);
  const { body, exits } = parser.nested(blockItems);
  parser.scopes.leave();
  checkLabels(parser, open);
  Object.assign(parser, { function: outer, guard, enclosing });
  if (entity.forwardsArguments) {
    // The C library's wrappers each stand for a real function, to which calls can go instead.
    if (isInlineOnly(parser, entity) && parser.sources.isSystem(at)) return;
    parser.reporter.sorry(at, "'__builtin_va_arg_pack' outside a system header");
  }
  const entry = lengths.map((length) => evaluation(length, at));
  const block = { kind: 'block', at, body: [...entry, ...body, ...exits] } as const;
  entity.definition = {
    endsAt: parser.peek(-1).at,
    parameters,
    passedTypes,
    body: block,
    statics: open.statics,
  };
}
