/** `__builtin_add_overflow` and its kin: the exact result, and whether a type can hold it. */
import {
  binary,
  conditional,
  assign,
  convert,
  dereference,
  logical,
  numeral,
  sequence,
  share,
  shareAll,
  unary,
} from '../tree/build.js';
import type { ArithmeticOperator, Expression } from '../tree/expression.js';
import { isBoolean, isSigned, widthOf } from '../types/properties.js';
import type { TypeTable } from '../types/type-table.js';
import { type IntegerType, unqualified } from '../types/type.js';
import { type Builtins, misuse, operandOfKind, taking, type Use } from './builtin.js';

/** An exact result: its low bits, its sign, and whether that is not all there is to it. */
type Consumer = (low: Expression, isNegative: Expression, isCut: Expression) => Expression;

class ExactArithmetic {
  constructor(
    private readonly types: TypeTable,
    /** Unsigned, and as wide as any operand and the result. */
    private readonly word: IntegerType,
  ) {}

  test(operator: ArithmeticOperator, left: Expression, right: Expression | number): Expression {
    const other = typeof right === 'number' ? numeral(left.type, right) : right;
    return binary(operator, left, other, this.types.int);
  }

  isNegative(value: Expression): Expression {
    return isSigned(value.type) ? this.test('<', value, 0) : numeral(this.types.int, 0);
  }

  /** Where the word is known to hold the result, as a signed number or an unsigned one. */
  direct(
    operator: ArithmeticOperator,
    left: Expression,
    right: Expression,
    use: Consumer,
  ): Expression {
    const { types, word } = this;
    const mayBeNegative = operator === '-' || isSigned(left.type) || isSigned(right.type);
    return share(binary(operator, convert(left, word), convert(right, word)), (low) =>
      use(
        low,
        this.isNegative(convert(low, types.withSignedness(word, mayBeNegative))),
        numeral(types.int, 0),
      ),
    );
  }

  /** Works out the word above as well, from the signs and the carry. */
  withCarry(operator: '+' | '-', left: Expression, right: Expression, use: Consumer): Expression {
    const [first, second] = [convert(left, this.word), convert(right, this.word)];
    return share(binary(operator, first, second), (low) => {
      const carry = this.test(operator === '+' ? '<' : '>', low, first);
      const extension = binary('-', carry, this.isNegative(right));
      const high = binary(operator, unary('-', this.isNegative(left)), extension);
      return share(high, (above) =>
        use(
          low,
          this.test('<', above, 0),
          binary('|', this.test('>', above, 0), this.test('<', above, -1)),
        ),
      );
    });
  }

  /** Multiplies the magnitudes, and divides to see whether bits were lost. */
  byMagnitude(left: Expression, right: Expression, use: Consumer): Expression {
    const { int } = this.types;
    const signed = (isNegative: Expression, value: Expression): Expression =>
      conditional(isNegative, unary('-', value), value);
    const magnitudes = [left, right].map((each) =>
      signed(this.isNegative(each), convert(each, this.word)),
    );
    return shareAll(magnitudes, (first, second) =>
      share(binary('*', first, second), (product) => {
        const isCut = logical(
          '&&',
          first,
          this.test('!=', binary('/', product, first), second),
          int,
        );
        const differ = binary('^', this.isNegative(left), this.isNegative(right));
        const isNegative = binary('&', differ, this.test('!=', product, 0));
        return share(signed(isNegative, product), (low) => use(low, isNegative, isCut));
      }),
    );
  }
}

/** Gives `finish` the result in `type`, and whether that differs from the exact one. */
function checked(
  { session, name }: Use,
  [left, right]: readonly Expression[],
  type: IntegerType,
  finish: (result: Expression, overflows: Expression) => Expression,
): Expression {
  const { types } = session;
  const operator = name.includes('add') ? '+' : name.includes('sub') ? '-' : '*';
  const widths = [widthOf(left.type), widthOf(right.type)];
  const needed = operator === '*' ? widths[0] + widths[1] : Math.max(...widths) + 2;
  const wanted = Math.max(types.long.bits, type.bits, ...widths, operator === '*' ? needed : 0);
  const word = types.ofSize(
    Math.min(Math.ceil(wanted / 8), types.layout.integers.__int128.size),
    false,
  );
  const exact = new ExactArithmetic(types, word);
  const use: Consumer = (low, isNegative, isCut) =>
    share(convert(low, type), (result) => {
      const losesBits = exact.test('!=', convert(result, word), low);
      const losesSign = binary('^', exact.isNegative(result), isNegative);
      return finish(
        result,
        convert(binary('|', binary('|', losesBits, losesSign), isCut), types.bool),
      );
    });
  if (needed <= word.bits) return exact.direct(operator, left, right, use);
  return operator === '*'
    ? exact.byMagnitude(left, right, use)
    : exact.withCarry(operator, left, right, use);
}

function integerOperands(use: Use, ...operands: Expression[]): Expression[] {
  return operands.map((operand) => operandOfKind(use, operand, 'integer'));
}

export function overflowStoring(
  use: Use,
  left: Expression,
  right: Expression,
  third: Expression,
): Expression {
  const pointer = operandOfKind(use, third, 'pointer');
  const { target } = pointer.type;
  if (target.kind !== 'integer' || isBoolean(target))
    misuse(use, 'argument 3 does not point to an integer');
  return shareAll([...integerOperands(use, left, right), pointer], (first, second, address) =>
    checked(use, [first, second], unqualified(target), (result, overflows) =>
      sequence([assign(dereference(address, target), result)], overflows),
    ),
  );
}

function overflowPredicate(use: Use, ...operands: Expression[]): Expression {
  return shareAll(integerOperands(use, ...operands), (...values) =>
    checked(use, values, values[2].type as IntegerType, (_, overflows) => overflows),
  );
}

export const overflowBuiltins: Builtins = Object.fromEntries(
  ['add', 'sub', 'mul'].flatMap((stem) => [
    [`__builtin_${stem}_overflow`, taking(3, overflowStoring)],
    [`__builtin_${stem}_overflow_p`, taking(3, overflowPredicate)],
  ]),
);
