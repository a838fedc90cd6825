import { infinite } from './arithmetic.js';
import {
  finite,
  type FloatFormat,
  type FloatStatus,
  pack,
  quotient,
  type Unpacked,
} from './format.js';

const syntax =
  /^([-+]?)(?:(inf(?:inity)?)|(nan(?:\(\w*\))?)|0x(?=\.?[\da-f])([\da-f]*)\.?([\da-f]*)(?:p([-+]?\d+))?|(?=\.?\d)(\d*)\.?(\d*)(?:e([-+]?\d+))?)/i;

/** Past this, every format has long overflowed or underflowed. */
function clamp(exponent: string, digitCount: number): number {
  const bound = 20_000 + 4 * digitCount;
  return Math.max(-bound, Math.min(Number(exponent), bound));
}

function fromDecimal(
  isNegative: boolean,
  whole: string,
  fraction: string,
  exponent = '0',
): Unpacked {
  const digits = BigInt(whole + fraction);
  const power = clamp(exponent, whole.length + fraction.length) - fraction.length;
  const fives = 5n ** BigInt(Math.abs(power));
  return power < 0
    ? quotient(isNegative, digits, fives, power)
    : finite(isNegative, digits * fives, power);
}

function fromHexadecimal(
  isNegative: boolean,
  whole: string,
  fraction: string,
  exponent = '0',
): Unpacked {
  const power = clamp(exponent, whole.length + fraction.length) - 4 * fraction.length;
  return finite(isNegative, BigInt(`0x${whole}${fraction}`), power);
}

/** Reads the number that starts the text, as `strtod` does. The length is 0 if none does. */
export function parseFloatText(
  format: FloatFormat,
  text: string,
  status: FloatStatus,
): { bits: bigint; length: number } {
  const match = syntax.exec(text);
  if (!match) return { bits: 0n, length: 0 };
  const [{ length }, sign, infinity, notANumber] = match;
  const isNegative = sign === '-';
  if (notANumber) return { bits: format.notANumber | (isNegative ? format.signBit : 0n), length };
  const value = infinity
    ? infinite(isNegative)
    : match[4] === undefined
      ? fromDecimal(isNegative, match[7], match[8], match[9])
      : fromHexadecimal(isNegative, match[4], match[5], match[6]);
  return { bits: pack(format, value, status), length };
}
