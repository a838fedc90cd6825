/** The built-ins with a syntax of their own. Each function parses what is between the parentheses. */
import { convertVector } from '../builtins/vectors.js';
import { vaArg } from '../builtins/variadic.js';
import { member, subscript } from '../semantics/access.js';
import { reject } from '../semantics/reject.js';
import { takeAddress } from '../semantics/unary.js';
import type { Position } from '../source/source-map.js';
import { constant, convert, dereference, numeral, sequence } from '../tree/build.js';
import type { Expression } from '../tree/expression.js';
import { areCompatibleUnqualified } from '../types/compatibility.js';
import { typeName } from './declarators.js';
import { assignmentExpression, expression, integerConstant } from './expressions.js';
import type { Parser } from './parser.js';

/** type-name , identifier (. identifier | [ expression ])* */
function offsetOf(parser: Parser, at: Position): Expression {
  const { types } = parser;
  const [type, lengths] = parser.withLengths(typeName);
  parser.expect(',');
  const whole = dereference(constant(types.pointerTo(type), 0n), type);
  let place = member(parser, whole, parser.expect('identifier'), at);
  while (parser.is('.') || parser.is('[')) {
    if (parser.next().kind === '.') {
      place = member(parser, place, parser.expect('identifier'), at);
      continue;
    }
    if (place.type.kind !== 'array')
      reject(parser, at, "cannot apply 'offsetof' to a non constant address");
    place = subscript(parser, place, expression(parser), at);
    parser.expect(']');
  }
  return sequence(lengths, convert(takeAddress(parser, place, at), types.size));
}

/** type-name , type-name */
function typesCompatible(parser: Parser): Expression {
  const [left] = parser.withLengths(typeName);
  parser.expect(',');
  const [right] = parser.withLengths(typeName);
  return numeral(parser.types.int, Number(areCompatibleUnqualified(left, right)));
}

/** constant-expression , assignment-expression , assignment-expression */
function chooseExpression(parser: Parser): Expression {
  const { value } = integerConstant(
    parser,
    "first argument to '__builtin_choose_expr' not a constant",
  );
  const [first, second] = [0, 1].map(() => parser.expect(',') && assignmentExpression(parser));
  return value === 0n ? second : first;
}

/** assignment-expression , type-name */
function withType(build: typeof vaArg): (parser: Parser, at: Position) => Expression {
  return (parser, at) => {
    const operand = assignmentExpression(parser);
    parser.expect(',');
    const [type, lengths] = parser.withLengths(typeName);
    return sequence(lengths, build(parser, operand, type, at));
  };
}

export const specialForms: ReadonlyMap<string, (parser: Parser, at: Position) => Expression> =
  new Map([
    ['__builtin_offsetof', offsetOf],
    ['__builtin_types_compatible_p', typesCompatible],
    ['__builtin_choose_expr', chooseExpression],
    ['__builtin_va_arg', withType(vaArg)],
    ['__builtin_convertvector', withType(convertVector)],
  ]);
