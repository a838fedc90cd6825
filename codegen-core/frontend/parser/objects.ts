/** The declaration of an object: its storage, its initializer, and what leaving its scope does. */
import { evaluate } from '../constants/evaluate.js';
import { endOf, imageOf } from '../constants/image.js';
import { call } from '../semantics/calls.js';
import { valueOf } from '../semantics/conversions.js';
import { checkFirstInScope, conflict, declareLinked } from '../semantics/declarations.js';
import { reject } from '../semantics/reject.js';
import type { Position } from '../source/source-map.js';
import { findAttribute, requestedAlignment } from '../tree/attribute.js';
import {
  addressOf,
  assign,
  constant,
  intrinsic,
  numeral,
  reference,
  sizeExpression,
} from '../tree/build.js';
import { Variable } from '../tree/entity.js';
import type { Expression, Initializer } from '../tree/expression.js';
import { evaluation, type Statement } from '../tree/statement.js';
import {
  alignmentOf,
  hasVariableSize,
  isComplete,
  isNumberLike,
  sizeOf,
} from '../types/properties.js';
import { qualified, type Type } from '../types/type.js';
import type { Declarator } from './declarators.js';
import { assignmentExpression } from './expressions.js';
import { initializer } from './initializers.js';
import { addToBlock } from './lifetimes.js';
import type { Parser } from './parser.js';
import { attemptOperand } from './recovery.js';
import type { Specifiers } from './specifiers.js';

function checkStorageClass(parser: Parser, specifiers: Specifiers, declared: Declarator): void {
  const { storage, isThreadLocal } = specifiers;
  const name = `'${declared.name!.text}'`;
  const complain = (message: string): void => parser.reporter.error(declared.at, message);
  if (!parser.function) {
    if (storage === 'auto' && specifiers.form !== 'inferred')
      complain(`file-scope declaration of ${name} specifies 'auto'`);
    if (storage !== 'register') return;
    if (declared.asmName) parser.reporter.sorry(declared.at, 'a global register variable');
    complain(`register name not specified for ${name}`);
  } else if (storage === 'extern' && parser.is('=')) {
    complain(`${name} has both 'extern' and initializer`);
  } else if (isThreadLocal && storage !== 'static' && storage !== 'extern') {
    complain(`function-scope ${name} implicitly auto and declared '_Thread_local'`);
  } else if (hasVariableSize(declared.type) && (storage === 'static' || storage === 'extern')) {
    complain(`storage size of ${name} isn't constant`);
  }
}

function declareVariable(
  parser: Parser,
  specifiers: Specifiers,
  declared: Declarator,
  type: Type,
): Variable {
  const { storage, isThreadLocal, isConstexpr } = specifiers;
  const { at, asmName } = declared;
  const name = declared.name!;
  const variable = new Variable(name.text, type, at, 'none');
  variable.attributes = declared.attributes;
  variable.symbol = asmName;
  const hasLinkage = !parser.function || storage === 'extern';
  if (hasLinkage || storage === 'static') variable.storage = isThreadLocal ? 'thread' : 'static';
  else if (storage === 'register') variable.storage = storage;
  if (hasLinkage) {
    variable.linkage = storage === 'static' || isConstexpr ? 'internal' : 'external';
    variable.attributes = [...parser.pragmaState.visibility, ...declared.attributes];
    const entity = declareLinked(parser, name, variable, storage === 'extern');
    entity.isTentative ||= storage !== 'extern';
    return entity;
  }
  if (variable.isStatic) {
    variable.symbol ??= parser.localSymbol(name.text);
    parser.function!.statics.push(variable);
  }
  checkFirstInScope(parser, name, 'variable');
  parser.scopes.ordinary.bind(name.name!, variable);
  return variable;
}

/** Parses the initializer of a variable, whose type it may complete, and keeps a static one's. */
export function initialize(parser: Parser, variable: Variable, at: Position): Initializer {
  const { type, elements } = initializer(parser, variable.type);
  variable.type = type;
  const size = sizeOf(type);
  if (variable.isStatic) {
    variable.image = imageOf(parser.reporter, size, elements);
  } else if (elements.some((element) => endOf(element) > size)) {
    parser.reporter.error(at, 'non-static initialization of a flexible array member');
  }
  return elements;
}

function explicitInitializer(
  parser: Parser,
  variable: Variable,
  { name, at }: Declarator,
): Initializer {
  const { type } = variable;
  if (hasVariableSize(type)) {
    const isValid = parser.is('{') ? parser.peek().kind === '}' : type.kind === 'record';
    if (isValid) parser.reporter.sorry(at, 'an initializer for an object of variable size');
    reject(parser, at, 'variable-sized object may not be initialized');
  }
  if (type.kind !== 'array' && !isComplete(type)) {
    reject(parser, at, `variable '${variable.name}' has initializer but incomplete type`);
  }
  if (variable.image) conflict(parser, name!, variable, `redefinition of '${variable.name}'`);
  return initialize(parser, variable, at);
}

/** `__auto_type name = expression`. The name is not in scope until after the expression. */
function inferredObject(
  parser: Parser,
  specifiers: Specifiers,
  declared: Declarator,
): [Variable, Initializer] {
  const { at } = declared;
  if (declared.outermost)
    reject(parser, at, "'__auto_type' requires a plain identifier as declarator");
  if (!parser.accept('='))
    reject(parser, at, "'__auto_type' requires an initialized data declaration");
  const value = valueOf(parser, assignmentExpression(parser), at);
  if (hasVariableSize(value.type))
    parser.reporter.sorry(at, 'a copy of a structure of variable size');
  const type = qualified(value.type, specifiers.type.qualifiers);
  const variable = declareVariable(parser, specifiers, declared, type);
  const elements = [{ offset: 0, type, bitField: undefined, value, at }];
  if (variable.isStatic) variable.image = imageOf(parser.reporter, sizeOf(type), elements);
  return [variable, elements];
}

function plainObject(
  parser: Parser,
  specifiers: Specifiers,
  declared: Declarator,
): [Variable, Initializer?] {
  const variable = declareVariable(parser, specifiers, declared, declared.type);
  if (parser.accept('=')) {
    const elements = attemptOperand(
      parser,
      () => explicitInitializer(parser, variable, declared),
      ',',
    );
    if (!elements && !isComplete(variable.type)) variable.type = parser.unknownType;
    return [variable, elements];
  }
  if (variable.linkage === 'none' && !isComplete(variable.type)) {
    reportIncomplete(parser, variable);
    variable.type = parser.unknownType;
  }
  return [variable];
}

export function reportIncomplete({ reporter }: Parser, { name, type, at }: Variable): void {
  if (type.kind === 'void') reporter.error(at, `variable or field '${name}' declared void`);
  else if (type.kind === 'array') reporter.error(at, `array size missing in '${name}'`);
  else reporter.error(at, `storage size of '${name}' isn't known`);
}

/** The array lives on the stack until its scope is left, and its name stands for that memory. */
function allocateArray(parser: Parser, variable: Variable): Statement[] {
  const { types } = parser;
  const { type, at } = variable;
  variable.memory = parser.temporary(types.voidPointer, at);
  const memory = reference(variable.memory);
  const saved = reference(parser.temporary(types.voidPointer, at));
  const alignment = Math.max(alignmentOf(type), requestedAlignment(variable.attributes));
  const size = sizeExpression(types, type);
  const allocation = intrinsic('alloca', memory.type, size, numeral(types.size, alignment));

  const exit = intrinsic('stackRestore', types.void, saved);
  parser.guard = { outer: parser.guard, exit, barrier: undefined };
  const steps = [assign(saved, intrinsic('stackSave', saved.type)), assign(memory, allocation)];
  return steps.map((step) => evaluation(step, at));
}

function guardWithCleanup(parser: Parser, variable: Variable): void {
  const cleanup = findAttribute(variable.attributes, 'cleanup');
  if (!cleanup?.function) return;
  const { at } = cleanup;
  const value = addressOf(parser.types, reference(variable));
  const exit = call(parser, cleanup.function, [{ value, at }], at);
  parser.guard = { outer: parser.guard, exit, barrier: undefined };
}

function constexprValue(
  parser: Parser,
  { type, at }: Variable,
  elements?: Initializer,
): Expression | undefined {
  if (!elements) reject(parser, at, "'constexpr' requires an initialized data declaration");
  if (!isNumberLike(type)) return undefined;
  const written = elements.at(-1)?.value;
  const known = written ? evaluate(written) : { value: 0n };
  return known && !known.anchor ? constant(type, known.value) : undefined;
}

/** Returns what must run where the declaration stands. */
export function declareObject(
  parser: Parser,
  specifiers: Specifiers,
  declared: Declarator,
): Statement[] {
  checkStorageClass(parser, specifiers, declared);
  if (!parser.function) parser.owner = declared.name!.text;
  const declare = specifiers.form === 'inferred' ? inferredObject : plainObject;
  const [variable, elements] = declare(parser, specifiers, declared);
  if (specifiers.isConstexpr) variable.constant = constexprValue(parser, variable, elements);
  if (variable.isStatic) return [];
  addToBlock(parser, variable);
  const statements = hasVariableSize(variable.type) ? allocateArray(parser, variable) : [];
  if (elements)
    statements.push({ kind: 'initialize', at: declared.at, variable, initializer: elements });
  guardWithCleanup(parser, variable);
  return statements;
}
