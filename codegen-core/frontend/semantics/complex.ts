/** Complex arithmetic, written in terms of the parts (C17 G.5). */
import * as floating from '../constants/floating.js';
import type { Session } from '../session.js';
import {
  binary,
  compose,
  constant,
  convert,
  numeral,
  partOf,
  share,
  shareAll,
  unary,
} from '../tree/build.js';
import type { Expression } from '../tree/expression.js';
import { realTypeOf } from '../types/properties.js';
import type { TypeTable } from '../types/type-table.js';
import { complexOf, type ComplexType, type FloatingType, type Type } from '../types/type.js';
import type { Operation } from './binary.js';
import { callRuntime } from './calls.js';
import { commonRealType } from './conversions.js';

const machineModes = { f32: 'sc', f64: 'dc', f128: 'tc' } as const;

/** The usual arithmetic conversions, for operands of which one at least is complex. */
export function commonComplexType(types: TypeTable, left: Type, right: Type): ComplexType {
  const [first, second] = [realTypeOf(left), realTypeOf(right)];
  return complexOf(first === second ? first : commonRealType(types, first, second));
}

export function negateComplex(operand: Expression, keepsRealPart: boolean): Expression {
  return share(operand, (value) => {
    const real = keepsRealPart ? partOf(value, 0) : unary('-', partOf(value, 0));
    return compose(value.type, [real, unary('-', partOf(value, 1))]);
  });
}

type Arithmetic<Number> = (operator: '+' | '-' | '*' | '/', left: Number, right: Number) => Number;

/** The schoolbook product or quotient of `a + bi` and `c + di`. */
function schoolbook<Number>(
  apply: Arithmetic<Number>,
  isProduct: boolean,
  [a, b, c, d]: readonly Number[],
): Number[] {
  const real = apply(isProduct ? '-' : '+', apply('*', a, c), apply('*', b, d));
  const imaginary = apply(isProduct ? '+' : '-', apply('*', b, c), apply('*', a, d));
  if (isProduct) return [real, imaginary];
  const norm = apply('+', apply('*', c, c), apply('*', d, d));
  return [apply('/', real, norm), apply('/', imaginary, norm)];
}

/** Computes exactly and rounds once. Infinities and NaNs are left to the library. */
function foldExactly(
  type: FloatingType,
  isProduct: boolean,
  parts: readonly Expression[],
): Expression[] | undefined {
  if (!parts.every((part) => part.kind === 'constant')) return undefined;
  const reals = parts.map(({ value }) => floating.decode(type.format, value));
  const apply: Arithmetic<floating.Real> = (operator, left, right) =>
    floating.operations[operator](left, right);
  const exact = schoolbook(apply, isProduct, reals);
  if (exact.some(({ denominator }) => denominator === 0n)) return undefined;
  return exact.map((real) => constant(type, floating.encode(type.format, real)));
}

function multiplyOrDivide(
  session: Session,
  { operator, at }: Operation,
  type: ComplexType,
  parts: readonly Expression[],
): Expression {
  const { part } = type;
  const isProduct = operator === '*';
  if (part.kind === 'integer') return compose(type, schoolbook(binary, isProduct, parts));
  const folded = foldExactly(part, isProduct, parts);
  if (folded) return compose(type, folded);
  const name = `__${isProduct ? 'mul' : 'div'}${machineModes[part.format]}3`;
  return callRuntime(session, name, type, parts, at);
}

/** A real operand stays real, so that it adds no zero to spoil a sign or an infinity. */
export function complexOperation(session: Session, operation: Operation): Expression | undefined {
  const { operator, left, right } = operation;
  if (!/^(?:[-+*/]|[=!]=)$/.test(operator)) return undefined;
  const { types } = session;
  const type = commonComplexType(types, left.type, right.type);
  const [isLeftReal, isRightReal] = [left, right].map((each) => each.type.kind !== 'complex');
  const operands = [
    convert(left, isLeftReal ? type.part : type),
    convert(right, isRightReal ? type.part : type),
  ];
  return shareAll(operands, (...values) => {
    const parts = values.flatMap((value) =>
      value.type.kind === 'complex'
        ? [partOf(value, 0), partOf(value, 1)]
        : [value, numeral(type.part, 0)],
    );
    const [a, b, c, d] = parts;
    if (operator === '==' || operator === '!=') {
      const tests = [binary(operator, a, c, types.int), binary(operator, b, d, types.int)];
      return binary(operator === '==' ? '&' : '|', tests[0], tests[1]);
    }
    const withImaginary = (imaginary: Expression): Expression =>
      compose(type, [binary(operator, a, c), imaginary]);
    if (operator === '+' || operator === '-') {
      if (isLeftReal) return withImaginary(operator === '-' ? unary('-', d) : d);
      return withImaginary(isRightReal ? b : binary(operator, b, d));
    }
    if (isRightReal) return withImaginary(binary(operator, b, c));
    if (isLeftReal && operator === '*') return withImaginary(binary('*', a, d));
    return multiplyOrDivide(session, operation, type, parts);
  });
}
