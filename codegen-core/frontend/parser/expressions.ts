/** Expressions (C17 6.5), from the comma operator down to the postfix ones. */
import { expandLibraryCall } from '../builtins/expansions.js';
import { limits } from '../limits.js';
import { type BinaryOperator, precedenceOf } from '../precedence.js';
import { member, pointedMember, subscript } from '../semantics/access.js';
import { assignment, compoundAssignment, increment } from '../semantics/assignment.js';
import { binaryOperation } from '../semantics/binary.js';
import { call, calledFunction, type Operand } from '../semantics/calls.js';
import { cast } from '../semantics/casts.js';
import { conditionalOperation } from '../semantics/conditional.js';
import { decay } from '../semantics/conversions.js';
import { reject } from '../semantics/reject.js';
import * as unary from '../semantics/unary.js';
import { numeral, sequence } from '../tree/build.js';
import type { ArithmeticOperator, Constant, Expression } from '../tree/expression.js';
import { guardsLeft, releasesStack } from '../tree/statement.js';
import { hasVariableSize } from '../types/properties.js';
import type { Type } from '../types/type.js';
import { typeName } from './declarators.js';
import { knownType } from './identifiers.js';
import { labelAddress } from './labels.js';
import type { Parser } from './parser.js';
import { compoundLiteral, primaryExpression } from './primary.js';

const compoundOperators = new Map(
  (['*', '/', '%', '+', '-', '<<', '>>', '&', '^', '|'] as const).map(
    (operator): [string, ArithmeticOperator] => [`${operator}=`, operator],
  ),
);

/** A chain of operators is parsed by a loop, but makes a tree as deep as it is long. */
function checkChain(parser: Parser, length: number): void {
  if (length <= limits.operatorChain) return;
  parser.reporter.sorry(parser.at, `more than ${limits.operatorChain} operators in a row`);
}

/** expression: assignment-expression (, assignment-expression)* */
export function expression(parser: Parser): Expression {
  const first = assignmentExpression(parser);
  if (!parser.is(',')) return first;
  const operands = [decay(parser, first)];
  while (parser.accept(',')) operands.push(decay(parser, assignmentExpression(parser)));
  const result = operands.pop()!;
  return sequence(operands, result);
}

/** assignment-expression: conditional-expression (assignment-operator assignment-expression)? */
export function assignmentExpression(parser: Parser): Expression {
  const target = conditionalExpression(parser);
  const { kind, at } = parser.token;
  const operator = compoundOperators.get(kind);
  if (kind !== '=' && !operator) return target;
  parser.next();
  const value = parser.nested(assignmentExpression);
  if (operator) return compoundAssignment(parser, operator, target, value, at);
  return assignment(parser, target, value, at);
}

/** A constant-expression of integer type. `problem` is the error for anything else. */
export function integerConstant(parser: Parser, problem: string): Constant {
  const { at } = parser;
  const value = decay(parser, parser.inConstantContext(conditionalExpression));
  return value.kind === 'constant' && value.type.kind === 'integer'
    ? value
    : reject(parser, at, problem);
}

/** conditional-expression: binary-expression (? expression? : conditional-expression)? */
function conditionalExpression(parser: Parser): Expression {
  const condition = binaryExpression(parser, 1);
  if (!parser.accept('?')) return condition;
  const ifTrue = parser.is(':') ? undefined : parser.nested(expression);
  const { at } = parser.expect(':');
  return conditionalOperation(parser, condition, ifTrue, parser.nested(conditionalExpression), at);
}

/** The operators that bind at least as tightly as `loosest`, by precedence climbing. */
function binaryExpression(parser: Parser, loosest: number): Expression {
  let left = castExpression(parser);
  for (let length = 1; ; length++) {
    const precedence = precedenceOf(parser.token.kind);
    if (precedence < loosest) return left;
    checkChain(parser, length);
    const { kind, at } = parser.next();
    const right = binaryExpression(parser, precedence + 1);
    left = binaryOperation(parser, kind as BinaryOperator, left, right, at);
  }
}

function isAtParenthesizedType(parser: Parser): boolean {
  return parser.is('(') && parser.startsTypeName(parser.peek());
}

function parenthesizedType(parser: Parser): Type {
  return parser.parenthesized(() => typeName(parser));
}

/** cast-expression: unary-expression | ( type-name ) cast-expression */
function castExpression(parser: Parser): Expression {
  if (!isAtParenthesizedType(parser)) return unaryExpression(parser);
  const { at } = parser;
  const [type, lengths] = parser.withLengths(parenthesizedType);
  if (parser.is('{')) return postfixOperators(parser, compoundLiteral(parser, type, lengths, at));
  return sequence(lengths, cast(parser, type, parser.nested(castExpression), at));
}

/** (sizeof | _Alignof) (unary-expression | ( type-name )) */
function measurement(parser: Parser): Expression {
  const { kind, at } = parser.next();
  const { size } = parser.types;
  let operand: Expression;
  if (isAtParenthesizedType(parser)) {
    const [type, lengths] = parser.withLengths(parenthesizedType);
    if (!parser.is('{')) {
      if (kind !== 'sizeof') return numeral(size, unary.alignmentOfType(parser, type, at));
      return sequence(hasVariableSize(type) ? lengths : [], unary.sizeOfType(parser, type, at));
    }
    operand = postfixOperators(parser, compoundLiteral(parser, type, lengths, at));
  } else {
    operand = parser.nested(unaryExpression);
  }
  if (kind === 'sizeof') return unary.sizeOfExpression(parser, operand, at);
  return numeral(size, unary.alignmentOfExpression(parser, operand, at));
}

function prefixOperand(parser: Parser): Expression {
  parser.next();
  return parser.nested(castExpression);
}

/** unary-expression: postfix-expression | unary-operator cast-expression | ... */
function unaryExpression(parser: Parser): Expression {
  const { kind, at } = parser.token;
  switch (kind) {
    case '++':
    case '--':
      return increment(parser, kind, prefixOperand(parser), at, false);
    case '&':
      return unary.takeAddress(parser, prefixOperand(parser), at);
    case '*':
      return unary.indirection(parser, prefixOperand(parser), at);
    case '+':
    case '-':
    case '~':
      return unary.arithmeticUnary(parser, kind, prefixOperand(parser), at);
    case '!':
      return unary.logicalNot(parser, prefixOperand(parser), at);
    case '__real__':
    case '__imag__':
      return unary.complexPart(parser, kind === '__real__' ? 0 : 1, prefixOperand(parser), at);
    case '__extension__':
      return prefixOperand(parser);
    case '&&':
      return labelAddress(parser);
    case 'sizeof':
    case '_Alignof':
      return measurement(parser);
    default:
      return postfixOperators(parser, primaryExpression(parser));
  }
}

/** ( argument-expression-list? ) */
export function argumentList(parser: Parser): Operand[] {
  const argument = (): Operand => ({ at: parser.at, value: parser.nested(assignmentExpression) });
  return parser.parenthesized(() => (parser.is(')') ? [] : parser.commaSeparated(argument)));
}

function functionCall(parser: Parser, callee: Expression): Expression {
  const { at } = parser.peek(-1);
  const made = call(parser, callee, argumentList(parser), at);
  if (/^(?:__builtin_)?alloca$/.test(calledFunction(made.callee)?.name ?? '')) {
    // Its memory lasts until the return, so the arrays beneath it can no longer be released.
    for (const guard of guardsLeft(parser.guard, undefined)) {
      if (releasesStack(guard.exit)) guard.exit = undefined;
    }
  }
  return expandLibraryCall(parser, made, (name) => knownType(parser, name));
}

/** postfix-expression: primary-expression ([ expression ] | ( arguments ) | . name | -> name | ++ | --)* */
function postfixOperators(parser: Parser, primary: Expression): Expression {
  let value = primary;
  for (let length = 1; ; length++) {
    const { kind, at } = parser.token;
    if (kind === '(') {
      value = functionCall(parser, value);
    } else if (parser.accept('[')) {
      const index = parser.nested(expression);
      parser.expect(']');
      value = subscript(parser, value, index, at);
    } else if (parser.accept('.') || parser.accept('->')) {
      value = (kind === '.' ? member : pointedMember)(
        parser,
        value,
        parser.expect('identifier'),
        at,
      );
    } else if (parser.accept('++') || parser.accept('--')) {
      value = increment(parser, kind, value, at, true);
    } else {
      return value;
    }
    checkChain(parser, length);
  }
}
