/** The types and values of constants and string literals (C17 6.4.4 and 6.4.5). */
import { decode, encode, fromLiteral } from '../constants/floating.js';
import { type FloatingLiteral, type IntegerLiteral, parseNumber } from '../literals/number.js';
import { characterValue, codeUnits, encodingPrefix } from '../literals/text.js';
import type { Token } from '../preprocessor/token.js';
import type { Session } from '../session.js';
import type { Position } from '../source/source-map.js';
import { compose, constant, numeral } from '../tree/build.js';
import type { Constant, Expression, StringLiteral } from '../tree/expression.js';
import { alignmentOf, holdsValue } from '../types/properties.js';
import { arrayOf, complexOf, type IntegerType, type RealType } from '../types/type.js';
import { reject } from './reject.js';

const smallDecimal = /^(?:0|[1-9]\d{0,8})$/;

const floatingSuffixes = new Map([
  ['', 'double'],
  ['d', 'double'],
  ['f', 'float'],
  ['l', 'long double'],
  ...['32', '64', '128', '32x', '64x'].map((width) => [`f${width}`, `_Float${width}`] as const),
]);

function integerConstant(session: Session, literal: IntegerLiteral, at: Position): Constant {
  const { types, reporter, language } = session;
  const { isDecimal, isUnsigned, longs } = literal;
  const value = BigInt.asUintN(64, literal.value);
  if (value !== literal.value) reporter.violation(at, 'integer constant is too large for its type');
  const mayBeUnsigned = isUnsigned || !isDecimal;
  for (let rank = types.int.rank + longs; ; rank++) {
    const [signed, unsigned] = [types.signed[rank], types.unsigned[rank]];
    if (signed.bits > 64)
      reporter.violation(at, 'integer constant is so large that it is unsigned');
    if (!isUnsigned && holdsValue(signed, value)) return constant(signed, value);
    const isOldLong = language.standard === 1989 && signed === types.long;
    if ((mayBeUnsigned || isOldLong) && holdsValue(unsigned, value))
      return constant(unsigned, value);
  }
}

function floatingConstant(session: Session, literal: FloatingLiteral, at: Position): Constant {
  const { types, reporter } = session;
  const name = floatingSuffixes.get(literal.suffix);
  if (!name) {
    const message = `suffix "${literal.suffix}" on floating constant`;
    if (/^(?:d[fdl]|f16|bf16|[qw])$/.test(literal.suffix)) reporter.sorry(at, message);
    reject(session, at, `invalid ${message}`);
  }
  const type = types.floating(name);
  const bits = encode(type.format, fromLiteral(literal));
  if (decode(type.format, bits).denominator === 0n) {
    reporter.warning(at, `floating constant exceeds range of '${name}'`, 'overflow');
  } else if (bits === 0n && literal.digits !== 0n) {
    reporter.warning(at, 'floating constant truncated to zero', 'overflow');
  }
  return constant(type, bits);
}

export function numberLiteral(session: Session, { text, at }: Token): Expression {
  if (smallDecimal.test(text)) return constant(session.types.int, BigInt(text));
  const literal = parseNumber(text);
  if (literal.kind === 'invalid') {
    if (/\du?wbu?$/i.test(text)) session.reporter.sorry(at, "a '_BitInt' constant");
    reject(session, at, literal.problem);
  }
  const value =
    literal.kind === 'integer'
      ? integerConstant(session, literal, at)
      : floatingConstant(session, literal, at);
  if (!literal.isImaginary) return value;
  return compose(complexOf(value.type as RealType), [numeral(value.type, 0), value]);
}

export function characterLiteral({ types, reporter }: Session, token: Token): Expression {
  const prefix = encodingPrefix(token);
  const type = prefix === 'u8' ? types.unsigned[0] : types.character(prefix);
  return numeral(prefix === '' ? types.int : type, characterValue(token, type, reporter));
}

/** An array of these code units and a terminator. */
function stringOf(element: IntegerType, units: readonly number[]): StringLiteral {
  const { size } = element;
  const bytes = new Uint8Array((units.length + 1) * size);
  for (let index = 0; index < units.length * size; index++) {
    bytes[index] = units[Math.floor(index / size)] >>> (8 * (index % size));
  }
  return { kind: 'string', type: arrayOf(element, units.length + 1), bytes };
}

export function stringOfText({ types }: Session, byteText: string): StringLiteral {
  return stringOf(types.char, [...Buffer.from(byteText, 'latin1')]);
}

/** Adjacent tokens make one literal. */
export function stringLiteral(session: Session, tokens: readonly Token[]): StringLiteral {
  const [prefix = '', other] = new Set(tokens.map(encodingPrefix).filter((each) => each !== ''));
  if (other) {
    reject(session, tokens[0].at, 'unsupported non-standard concatenation of string literals');
  }
  const element = session.types.character(prefix);
  const units = tokens.flatMap((token) => codeUnits(token, element.size, session.reporter));
  return stringOf(element, units);
}

/** The byte text of the string literal that a pointer points to, up to its first null. */
export function pointedText(pointer: Expression): string | undefined {
  const isCast = pointer.kind === 'convert' && pointer.type.kind === 'pointer';
  if (isCast || pointer.kind === 'address') return pointedText(pointer.operand);
  if (pointer.kind !== 'string' || alignmentOf(pointer.type) > 1) return undefined;
  const { bytes } = pointer;
  return Buffer.from(bytes.subarray(0, bytes.indexOf(0))).toString('latin1');
}
