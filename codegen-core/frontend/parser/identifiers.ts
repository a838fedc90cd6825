/** What an identifier means in an expression, also where nothing has declared it. */
import { genericBuiltin } from '../builtins/generic.js';
import { libraryName, prototypeOf } from '../builtins/library.js';
import type { Token } from '../preprocessor/token.js';
import { checkArgumentCount } from '../semantics/calls.js';
import { stringOfText } from '../semantics/literals.js';
import { reject, Rejection } from '../semantics/reject.js';
import { hasAttribute } from '../tree/attribute.js';
import { reference } from '../tree/build.js';
import { type Entity, FunctionEntity, type Variable } from '../tree/entity.js';
import type { Expression } from '../tree/expression.js';
import {
  functionReturning,
  type FunctionType,
  qualified,
  Qualifier,
  type Type,
} from '../types/type.js';
import { typeName } from './declarators.js';
import { argumentList } from './expressions.js';
import type { Parser } from './parser.js';

const functionNames = /^__(?:func|(?:PRETTY_)?FUNCTION)__$/;
const reservedForBuiltins = /^__(?:builtin|sync|atomic)_/;

/** The type of a function that the compiler knows, by its name as the source has it. */
export function knownType(parser: Parser, name: string): FunctionType | undefined {
  const prototype = prototypeOf(parser, name);
  return prototype === undefined
    ? undefined
    : parser.within(prototype, () => typeName(parser) as FunctionType);
}

function isOfUnknownType(parser: Parser, type: Type): boolean {
  if (type.kind === 'pointer') return isOfUnknownType(parser, type.target);
  if (type.kind === 'array') return isOfUnknownType(parser, type.element);
  return type === parser.unknownType;
}

/** C89 6.3.2.2. A function of the library gets its real type, as with gcc. */
function implicitFunction(parser: Parser, { name, text, at }: Token): Expression {
  let entity = parser.linked.get(name!);
  if (!entity) {
    if (parser.language.standard >= 1999) {
      const message = `implicit declaration of function '${text}'`;
      parser.reporter.violation(at, message, 'implicit-function-declaration');
    }
    const known = knownType(parser, text);
    entity = new FunctionEntity(
      text,
      known ?? functionReturning(parser.types.int, undefined),
      at,
      'external',
    );
    entity.isImplicit = true;
    parser.linked.set(name!, entity);
  }
  return reference(entity);
}

function builtin(parser: Parser, { text, at }: Token): Expression {
  const generic = genericBuiltin(text);
  if (generic) {
    if (!parser.is('(')) reject(parser, at, `built-in function '${text}' must be directly called`);
    const operands = argumentList(parser);
    checkArgumentCount(parser, text, operands.length, generic.arity, at);
    const values = operands.map(({ value }) => value);
    return generic.build(
      {
        session: parser,
        name: text,
        at,
        function: parser.function?.entity,
        needsConstant: parser.needsConstant,
      },
      ...values,
    );
  }
  const type =
    knownType(parser, text) ?? parser.reporter.sorry(at, `the built-in function '${text}'`);
  const entity = new FunctionEntity(text, type, at, 'external');
  const plain = libraryName(text);
  entity.symbol = parser.linked.get(parser.names.intern(plain))?.symbol ?? plain;
  return reference(entity);
}

/** `__func__` is an object of its own, and no string literal (C17 6.4.2.2). */
function functionName(parser: Parser, { text, at }: Token): Variable {
  const known = parser.function?.nameObjects.get(text);
  if (known) return known;
  const { type, bytes } = stringOfText(parser, parser.function?.entity.name ?? '');
  const variable = parser.staticLiteral(qualified(type, Qualifier.const), text, at);
  variable.image = { size: bytes.length, bytes, addresses: new Map() };
  parser.function?.nameObjects.set(text, variable);
  return variable;
}

function undeclared(parser: Parser, token: Token): Expression {
  const { name, text, at } = token;
  const open = parser.function;
  if (functionNames.test(text)) return reference(functionName(parser, token));
  if (reservedForBuiltins.test(text)) return builtin(parser, token);
  if (parser.is('(')) return implicitFunction(parser, token);
  if (open?.undeclared.has(name!)) throw new Rejection();
  open?.undeclared.add(name!);
  const where = open ? '(first use in this function)' : 'here (not in a function)';
  return reject(parser, at, `'${text}' undeclared ${where}`);
}

function checkAvailable({ reporter }: Parser, { attributes }: Entity, { text, at }: Token): void {
  if (hasAttribute(attributes, 'unavailable')) reporter.error(at, `'${text}' is unavailable`);
  else if (hasAttribute(attributes, 'deprecated'))
    reporter.warning(at, `'${text}' is deprecated`, 'deprecated-declarations');
}

export function identifier(parser: Parser): Expression {
  const meaning = parser.scopes.ordinary.find(parser.token.name!);
  if (meaning?.kind === 'typedef') parser.expected('expression');
  const token = parser.next();
  if (!meaning) return undeclared(parser, token);
  if (meaning.kind === 'enumerator') return meaning.value;
  checkAvailable(parser, meaning, token);
  if (meaning.kind === 'function') {
    const isBuiltin = !meaning.definition && token.text.startsWith('__builtin_');
    return isBuiltin ? builtin(parser, token) : reference(meaning);
  }
  if (isOfUnknownType(parser, meaning.type)) throw new Rejection();
  return reference(meaning);
}
