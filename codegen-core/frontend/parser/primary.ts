/** Primary expressions (C17 6.5.1), and compound literals. */
import type { Token } from '../preprocessor/token.js';
import { decay } from '../semantics/conversions.js';
import {
  characterLiteral,
  numberLiteral,
  pointedText,
  stringLiteral,
} from '../semantics/literals.js';
import { reject } from '../semantics/reject.js';
import type { Position } from '../source/source-map.js';
import { addressOf, constant, dereference, reference, sequence } from '../tree/build.js';
import type { Expression, StringLiteral } from '../tree/expression.js';
import { areCompatible } from '../types/compatibility.js';
import { hasVariableSize, isComplete } from '../types/properties.js';
import { quoted } from '../types/spelling.js';
import type { Type } from '../types/type.js';
import { typeName } from './declarators.js';
import { assignmentExpression, expression } from './expressions.js';
import { identifier } from './identifiers.js';
import { initialize } from './objects.js';
import { addToBlock } from './lifetimes.js';
import type { Parser } from './parser.js';
import { specialForms } from './special-forms.js';
import { statementExpression } from './statements.js';

function adjacentStrings(parser: Parser): StringLiteral {
  const tokens: Token[] = [];
  while (parser.is('string')) tokens.push(parser.next());
  return tokens.length > 0 ? stringLiteral(parser, tokens) : parser.expected('string literal');
}

/** A string literal that the compiler itself reads, as byte text. */
export function stringText(parser: Parser): string {
  const { at } = parser;
  const text = pointedText(adjacentStrings(parser));
  return text ?? reject(parser, at, 'a wide string is invalid in this context');
}

/** The braces of `( type-name ) { initializer-list }`, given the lengths that the type needs. */
export function compoundLiteral(
  parser: Parser,
  type: Type,
  lengths: readonly Expression[],
  at: Position,
): Expression {
  if (hasVariableSize(type)) reject(parser, at, 'compound literal has variable size');
  if (type.kind === 'function' || (type.kind !== 'array' && !isComplete(type))) {
    reject(parser, at, `invalid use of undefined type ${quoted(type)}`);
  }
  const variable = parser.function
    ? parser.temporary(type, at)
    : parser.staticLiteral(type, 'literal', at);
  const initializer = initialize(parser, variable, at);
  if (variable.isStatic) return reference(variable);
  addToBlock(parser, variable);
  const literal = { kind: 'literal', type: variable.type, variable, initializer } as const;
  if (lengths.length === 0) return literal;
  return dereference(sequence(lengths, addressOf(parser.types, literal)), literal.type);
}

/** generic-selection: _Generic ( assignment-expression (, (type-name | default) : assignment-expression)+ ) */
function genericSelection(parser: Parser): Expression {
  const { at } = parser.next();
  return parser.parenthesized(() => {
    const { type: selector } = decay(parser, assignmentExpression(parser));
    parser.expect(',');
    const associations = parser.commaSeparated(() => {
      const [type] = parser.accept('default') ? [] : parser.withLengths(typeName);
      parser.expect(':');
      return { type, value: assignmentExpression(parser) };
    });
    const matches = associations.filter(({ type }) => type && areCompatible(type, selector));
    const defaults = associations.filter(({ type }) => !type);
    if (matches.length > 1) reject(parser, at, "'_Generic' selector matches multiple associations");
    if (defaults.length > 1) reject(parser, at, "duplicate 'default' case in '_Generic'");
    const problem = `'_Generic' selector of type ${quoted(selector)} is not compatible with any association`;
    return (matches.at(0) ?? defaults.at(0) ?? reject(parser, at, problem)).value;
  });
}

/** ( expression ) | ( compound-statement ) */
function parenthesizedExpression(parser: Parser): Expression {
  parser.next();
  const value = parser.is('{') ? statementExpression(parser) : expression(parser);
  parser.expect(')');
  return value;
}

/** primary-expression: identifier | constant | string-literal | ( expression ) | ... */
export function primaryExpression(parser: Parser): Expression {
  const { types } = parser;
  const { kind } = parser.token;
  switch (kind) {
    case 'identifier':
      return identifier(parser);
    case 'number':
      return numberLiteral(parser, parser.next());
    case '(':
      return parser.nested(parenthesizedExpression);
    case 'character':
      return characterLiteral(parser, parser.next());
    case 'string':
      return adjacentStrings(parser);
    case '_Generic':
      return parser.nested(genericSelection);
    case 'true':
    case 'false':
    case 'nullptr':
      parser.next();
      return constant(
        kind === 'nullptr' ? types.voidPointer : types.bool,
        kind === 'true' ? 1n : 0n,
      );
  }
  const form = specialForms.get(kind) ?? parser.expected('expression');
  const { at } = parser.next();
  return parser.nested(() => parser.parenthesized(() => form(parser, at)));
}
