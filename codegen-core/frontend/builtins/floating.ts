/** The type-generic built-ins behind the macros of `<math.h>` (C17 7.12.3 and 7.12.14). */
import { encode, floatFormats, infinity } from '../constants/floating.js';
import { commonRealType, valueOf } from '../semantics/conversions.js';
import {
  binary,
  compose,
  conditional,
  constant,
  convert,
  intrinsic,
  numeral,
  share,
  shareAll,
  unary,
} from '../tree/build.js';
import type { ArithmeticOperator, Expression } from '../tree/expression.js';
import { isReal } from '../types/properties.js';
import { complexOf, type FloatingType } from '../types/type.js';
import {
  type Builtins,
  type GenericBuiltin,
  misuse,
  operandOfKind,
  taking,
  type Use,
} from './builtin.js';

type Test = (use: Use, value: Expression) => Expression;

function compareMagnitude(operator: ArithmeticOperator, bound: 'infinity' | 'least normal'): Test {
  return ({ session }, value) => {
    const { format } = value.type as FloatingType;
    const leastNormal = 1n << BigInt(floatFormats[format].precision - 1);
    const limit = constant(
      value.type,
      bound === 'infinity' ? encode(format, infinity) : leastNormal,
    );
    return binary(operator, intrinsic('fabs', value.type, value), limit, session.types.int);
  };
}

export const isFinite = compareMagnitude('<', 'infinity');
const isInfinite = compareMagnitude('==', 'infinity');
const isNormalOrMore = compareMagnitude('>=', 'least normal');
const isNotANumber: Test = ({ session }, value) => binary('!=', value, value, session.types.int);

const hasSignBit: Test = ({ session: { types } }, value) => {
  const bits = types.ofSize((value.type as FloatingType).size, true);
  return binary('<', intrinsic('bitcast', bits, value), numeral(bits, 0), types.int);
};

const signOfInfinity: Test = (use, value) => {
  const number = (result: number): Expression => numeral(use.session.types.int, result);
  return conditional(
    isInfinite(use, value),
    conditional(hasSignBit(use, value), number(-1), number(1)),
    number(0),
  );
};

function classifying(test: Test): GenericBuiltin {
  return taking(1, (use, operand) =>
    share(operandOfKind(use, operand, 'floating'), (value) => test(use, value)),
  );
}

function classify(use: Use, ...operands: Expression[]): Expression {
  const { int } = use.session.types;
  const [nan, infinite, normal, subnormal, zero] = operands
    .slice(0, -1)
    .map((operand) => convert(operandOfKind(use, operand, 'integer'), int));
  return share(operandOfKind(use, operands[operands.length - 1], 'floating'), (value) => {
    const small = conditional(binary('==', value, numeral(value.type, 0), int), zero, subnormal);
    const finite = conditional(isNormalOrMore(use, value), normal, small);
    return conditional(
      isNotANumber(use, value),
      nan,
      conditional(isInfinite(use, value), infinite, finite),
    );
  });
}

/** These raise no exception for a NaN, so they order only what is known to be ordered. */
function quietComparison(operator: ArithmeticOperator | 'unordered'): GenericBuiltin {
  return taking(2, (use, ...operands) => {
    const { types } = use.session;
    const values = operands.map((operand) => valueOf(use.session, operand, use.at));
    const [left, right] = values.map(({ type }) => type);
    const type = isReal(left) && isReal(right) ? commonRealType(types, left, right) : undefined;
    if (type?.kind !== 'floating') misuse(use, 'non-floating-point arguments');
    return shareAll(
      values.map((value) => convert(value, type)),
      (first, second) => {
        const unordered = intrinsic('funordered', types.int, first, second);
        if (operator === 'unordered') return unordered;
        return conditional(
          unary('!', unordered),
          binary(operator, first, second, types.int),
          numeral(types.int, 0),
        );
      },
    );
  });
}

function makeComplex(use: Use, ...operands: Expression[]): Expression {
  const [real, imaginary] = operands.map((operand) => operandOfKind(use, operand, 'floating'));
  if (real.type.name !== imaginary.type.name) misuse(use, 'operands of different types');
  return compose(complexOf(use.session.types.floating(real.type.name)), [real, imaginary]);
}

export const floatingBuiltins: Builtins = {
  ...Object.fromEntries(
    ['', 'f', 'l'].flatMap((suffix) => [
      [`__builtin_isnan${suffix}`, classifying(isNotANumber)],
      [`__builtin_isinf${suffix}`, classifying(isInfinite)],
      [`__builtin_signbit${suffix}`, classifying(hasSignBit)],
    ]),
  ),
  __builtin_isinf_sign: classifying(signOfInfinity),
  __builtin_isfinite: classifying(isFinite),
  __builtin_isnormal: classifying((use, value) =>
    binary('&', isFinite(use, value), isNormalOrMore(use, value)),
  ),
  __builtin_fpclassify: taking(6, classify),
  __builtin_isgreater: quietComparison('>'),
  __builtin_isgreaterequal: quietComparison('>='),
  __builtin_isless: quietComparison('<'),
  __builtin_islessequal: quietComparison('<='),
  __builtin_islessgreater: quietComparison('!='),
  __builtin_isunordered: quietComparison('unordered'),
  __builtin_complex: taking(2, makeComplex),
};
