/** Declaration specifiers (C17 6.7.1 to 6.7.5). */

import { reject } from '../semantics/reject.js';
import type { Typedef } from '../semantics/scopes.js';
import { alignmentOfType } from '../semantics/unary.js';
import type { Position } from '../source/source-map.js';
import type { Attribute } from '../tree/attribute.js';
import { addressOf } from '../tree/build.js';
import { isBitField, isLvalue } from '../tree/expression.js';
import { isBoolean, isReal, isVariablyModified } from '../types/properties.js';
import { complexOf, qualified, Qualifier, type Type, unqualified } from '../types/type.js';
import { alignmentAttribute, attributes, startsAttributes } from './attributes.js';
import { typeName } from './declarators.js';
import { enumSpecifier } from './enumerations.js';
import { expression, integerConstant } from './expressions.js';
import { basicTypeKeywords, missingTypeKeywords } from './keywords.js';
import type { Parser } from './parser.js';
import { recordSpecifier } from './records.js';

export type StorageClass = 'typedef' | 'extern' | 'static' | 'auto' | 'register';

export class Specifiers {
  storage: StorageClass | undefined = undefined;
  isThreadLocal = false;
  isConstexpr = false;
  isInline = false;
  saysSigned = false;
  /** How the type was given. `inferred` is `__auto_type`, or C23's `auto`. */
  form: 'absent' | 'inferred' | 'keywords' | 'tag' | 'name' = 'absent';
  readonly attributes: Attribute[] = [];

  constructor(
    public type: Type,
    readonly at: Position,
  ) {}
}

const twoTypes = 'two or more data types in declaration specifiers';

/** The type that these keywords name, in whatever order they came. */
function basicType(parser: Parser, words: readonly string[], at: Position): Type {
  const { types } = parser;
  const simple = words.length === 1 && types.named(words[0]);
  if (simple) return simple;
  const count = (word: string): number => words.filter((each) => each === word).length;
  const bases = words.filter((word) => !/^(?:(?:un)?signed|short|long|_Complex)$/.test(word));
  const sizes = words.filter((word) => word === 'short' || word === 'long');
  const signs = count('signed') + count('unsigned');
  if (bases.length > 1) reject(parser, at, twoTypes);
  if (count('long') > 2) reject(parser, at, "'long long long' is too long for GCC");
  const base = bases.at(0) ?? (sizes.length + signs === 0 ? 'double' : 'int');
  let type = types.named([...sizes, ...(base === 'int' && sizes.length ? [] : [base])].join(' '));
  if (signs > 0) {
    const takesSign = signs === 1 && type?.kind === 'integer' && !isBoolean(type);
    type =
      takesSign && type?.kind === 'integer'
        ? types.withSignedness(type, count('signed') > 0)
        : undefined;
  }
  if (count('_Complex') > 0)
    type = type && isReal(type) && !isBoolean(type) ? complexOf(type) : undefined;
  if (type) return type;
  const [first, last] = [words[0], words[words.length - 1]];
  const both = `both '${first}' and '${last}' in declaration specifiers`;
  return reject(parser, at, first === last ? `duplicate '${first}'` : both);
}

/** typeof ( expression ) | typeof ( type-name ) */
function typeofSpecifier(parser: Parser): Type {
  const keyword = parser.next();
  const type = parser.parenthesized(() => {
    if (parser.startsTypeName(parser.token)) return typeName(parser);
    const operand = expression(parser);
    if (isBitField(operand)) reject(parser, keyword.at, "'typeof' applied to a bit-field");
    if (isVariablyModified(operand.type)) {
      parser.pendingLengths.push(isLvalue(operand) ? addressOf(parser.types, operand) : operand);
    }
    return operand.type;
  });
  return keyword.kind === 'typeof' ? type : unqualified(type);
}

/** _Alignas ( type-name ) | _Alignas ( constant-expression ) */
function alignmentSpecifier(parser: Parser): Attribute[] {
  const { at } = parser.next();
  const alignment = parser.parenthesized(() =>
    parser.startsTypeName(parser.token)
      ? alignmentOfType(parser, typeName(parser), at)
      : Number(integerConstant(parser, 'requested alignment is not an integer constant').value),
  );
  return alignmentAttribute(parser, alignment, at);
}

/** Reads a storage class, a function specifier or attributes, if that is what comes. */
function otherSpecifier(parser: Parser, result: Specifiers): boolean {
  const { kind, at } = parser.token;
  switch (kind) {
    case 'typedef':
    case 'extern':
    case 'static':
    case 'auto':
    case 'register':
      if (result.storage === kind) parser.reporter.error(at, `duplicate '${kind}'`);
      else if (!result.storage) result.storage = kind;
      else parser.reporter.error(at, 'multiple storage classes in declaration specifiers');
      break;
    case '_Thread_local':
      result.isThreadLocal = true;
      break;
    case 'constexpr':
      result.isConstexpr = true;
      break;
    case 'inline':
      result.isInline = true;
      break;
    case '_Noreturn':
      result.attributes.push({ name: 'noreturn', at });
      break;
    case '__extension__':
      break;
    case '_Alignas':
      result.attributes.push(...alignmentSpecifier(parser));
      return true;
    default:
      if (!startsAttributes(parser)) return false;
      result.attributes.push(...attributes(parser));
      return true;
  }
  parser.next();
  return true;
}

/** The `Qualifier` that comes next, which it passes, or 0. */
export function typeQualifier(parser: Parser): number {
  const { kind } = parser.token;
  const isQualifier =
    kind === 'const' || kind === 'volatile' || kind === 'restrict' || kind === '_Atomic';
  if (!isQualifier || (kind === '_Atomic' && parser.peek().kind === '(')) return 0;
  parser.next();
  return Qualifier[kind];
}

function namedType(parser: Parser, result: Specifiers): Type | undefined {
  const { token } = parser;
  if (parser.isTypedefName(token)) {
    const typedef = parser.scopes.ordinary.find(parser.next().name!) as Typedef;
    result.saysSigned = typedef.saysSigned;
    return typedef.type;
  }
  if (!parser.isAtUnknownTypeName()) return undefined;
  parser.reporter.error(token.at, `unknown type name '${parser.next().text}'`);
  return parser.unknownType;
}

/** Reads a type specifier that stands alone, if that is what comes. */
function wholeType(parser: Parser, result: Specifiers): boolean {
  const { token } = parser;
  const take = (form: Specifiers['form'], type: Type | undefined): boolean => {
    if (type && result.form !== 'absent') reject(parser, token.at, twoTypes);
    if (type) Object.assign(result, { form, type });
    return type !== undefined;
  };
  switch (token.kind) {
    case 'identifier':
      return result.form === 'absent' && take('name', namedType(parser, result));
    case 'struct':
    case 'union':
      return take('tag', parser.nested(recordSpecifier));
    case 'enum':
      return take('tag', parser.nested(enumSpecifier));
    case 'typeof':
    case 'typeof_unqual':
      return take('name', typeofSpecifier(parser));
    case '__auto_type':
      parser.next();
      return take('inferred', result.type);
    case '_Atomic':
      parser.next();
      return take(
        'name',
        qualified(
          parser.parenthesized(() => typeName(parser)),
          Qualifier._Atomic,
        ),
      );
    default:
      if (missingTypeKeywords.has(token.kind)) parser.reporter.sorry(token.at, `'${token.text}'`);
      return false;
  }
}

/** declaration-specifiers: (storage-class | type-specifier | type-qualifier | ...)* */
export function declarationSpecifiers(parser: Parser): Specifiers {
  const result = new Specifiers(parser.types.int, parser.at);
  const words: string[] = [];
  let qualifiers = 0;
  for (;;) {
    const qualifier = typeQualifier(parser);
    qualifiers |= qualifier;
    if (qualifier !== 0) continue;
    if (basicTypeKeywords.has(parser.token.kind)) {
      if (result.form !== 'absent' && words.length === 0) reject(parser, parser.at, twoTypes);
      words.push(parser.next().kind);
      result.form = 'keywords';
      result.saysSigned = words.includes('signed');
    } else if (!wholeType(parser, result) && !otherSpecifier(parser, result)) {
      break;
    }
  }
  if (words.length > 0) result.type = basicType(parser, words, result.at);
  if (result.isConstexpr) qualifiers |= Qualifier.const;
  const infers = result.storage === 'auto' && parser.language.standard >= 2023;
  if (infers && result.form === 'absent') result.form = 'inferred';
  result.type = qualified(result.type, qualifiers);
  return result;
}
