/** Enumerations (C17 6.7.2.2), with C23's fixed underlying types. */
import { reshapedType } from '../semantics/attributes.js';
import { checkFirstInScope } from '../semantics/declarations.js';
import { reject } from '../semantics/reject.js';
import type { Enumerator } from '../semantics/scopes.js';
import { type Attribute, hasAttribute } from '../tree/attribute.js';
import { constant } from '../tree/build.js';
import type { Constant } from '../tree/expression.js';
import { holdsValue } from '../types/properties.js';
import type { IntegerType, Type } from '../types/type.js';
import { attributes } from './attributes.js';
import { integerConstant } from './expressions.js';
import type { Parser } from './parser.js';
import { attemptOperand } from './recovery.js';
import { declarationSpecifiers } from './specifiers.js';
import { taggedType } from './tags.js';

/** enumerator: identifier attributes? (= constant-expression)? */
function enumerator(
  parser: Parser,
  previous: Constant | undefined,
  fixed?: IntegerType,
): Enumerator {
  const { types, reporter } = parser;
  const token = parser.expect('identifier');
  attributes(parser);
  let value = previous ? constant(previous.type, previous.value + 1n) : constant(types.int, 0n);
  if (parser.accept('=')) {
    const problem = `enumerator value for '${token.text}' is not an integer constant`;
    value = attemptOperand(parser, () => integerConstant(parser, problem), ',') ?? value;
  } else if (!holdsValue(value.type, value.value)) {
    reporter.error(token.at, 'overflow in enumeration values');
  }
  if (fixed && !holdsValue(fixed, value.value)) {
    reporter.error(token.at, 'enumerator value outside the range of underlying type');
  }
  const type = fixed ?? (holdsValue(types.int, value.value) ? types.int : value.type);
  const meaning: Enumerator = {
    kind: 'enumerator',
    value: constant(type, value.value),
    at: token.at,
  };
  checkFirstInScope(parser, token, 'enumerator');
  parser.scopes.ordinary.bind(token.name!, meaning);
  return meaning;
}

function representation(
  parser: Parser,
  values: readonly bigint[],
  all: readonly Attribute[],
): Type {
  const { types, language } = parser;
  const isShort = language.shortEnums || hasAttribute(all, 'packed');
  const family = values.some((value) => value < 0n) ? types.signed : types.unsigned;
  const candidates = family.slice(isShort ? 0 : types.int.rank);
  const type = candidates.find((each) => values.every((value) => holdsValue(each, value)));
  return reshapedType(parser, type ?? candidates[candidates.length - 1], all);
}

/** Settles what an enumeration is compatible with, for every type that was made of it so far. */
function complete({ enumeration }: IntegerType, underlying: IntegerType): void {
  const { name, size, alignment, bits, isSigned, rank } = underlying;
  for (const type of enumeration!.earlyTypes.splice(0)) {
    Object.assign(type, { name, size, alignment, bits, isSigned, rank });
  }
  enumeration!.isComplete = true;
}

/** { enumerator (, enumerator)* ,? } attributes? */
function enumeratorList(parser: Parser, type: IntegerType, leading: readonly Attribute[]): void {
  const isFixed = type.enumeration!.isComplete;
  const list: Enumerator[] = [];
  const { at } = parser.expect('{');
  if (parser.is('}')) reject(parser, at, 'empty enum is invalid');
  do list.push(enumerator(parser, list.at(-1)?.value, isFixed ? type : undefined));
  while (parser.accept(',') && !parser.is('}'));
  if (!parser.accept('}')) parser.expected("',' or '}'");
  const all = [...leading, ...attributes(parser)];
  if (isFixed) return;
  const values = list.map(({ value }) => value.value);
  complete(type, representation(parser, values, all) as IntegerType);
  for (const each of list) {
    if (each.value.type !== parser.types.int) each.value = constant(type, each.value.value);
  }
}

/** enum-specifier: enum attributes? identifier? (: specifier-qualifier-list)? { enumerator-list }? */
export function enumSpecifier(parser: Parser): Type {
  const { at } = parser.next();
  const leading = attributes(parser);
  const tag = parser.is('identifier') ? parser.next() : undefined;
  const isFixed = parser.is(':') && parser.startsTypeName(parser.peek()) && parser.accept(':');
  const underlying = isFixed ? declarationSpecifiers(parser).type : undefined;
  const create = (): IntegerType => {
    const enumeration = {
      tag: tag?.text,
      isComplete: false,
      hasList: false,
      earlyTypes: [] as IntegerType[],
    };
    const type = { ...parser.types.withSignedness(parser.types.int, false), enumeration };
    enumeration.earlyTypes.push(type);
    return type;
  };
  let type = taggedType(parser, 'enum', tag, create);
  if (tag && parser.is('{') && type.enumeration!.hasList) {
    parser.reporter.error(tag.at, `redeclaration of 'enum ${tag.text}'`);
    type = create();
  }
  if (underlying && underlying.kind !== 'integer')
    reject(parser, at, "invalid 'enum' underlying type");
  if (underlying) complete(type, underlying);
  if (parser.is('{')) {
    type.enumeration!.hasList = true;
    enumeratorList(parser, type, leading);
  }
  return type;
}
