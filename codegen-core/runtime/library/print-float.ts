/** The digits of `%e`, `%f`, `%g` and `%a`, exactly, for a finite magnitude. */
import {
  type FloatFormat,
  FloatStatus,
  magnitudeOf,
  roundsAway,
  roundToUnit,
  type Unpacked,
} from '../../simulator/float/format.js';

export interface FloatStyle {
  /** `e`, `f`, `g` or `a`. */
  readonly conversion: string;
  readonly precision?: number;
  readonly isAlternate: boolean;
  readonly rounding: number;
}

/** No value of any format has a nonzero digit further from the point. */
const mostDigits = 16_500;

/** The magnitude times `10 ** power`, as a whole number. */
function scaledDigits(
  { significand, exponent, isNegative }: Unpacked,
  power: number,
  rounding: number,
): string {
  const needed = Math.min(power, mostDigits);
  const twos = exponent + needed;
  const dividend = (significand * 5n ** BigInt(Math.max(needed, 0))) << BigInt(Math.max(twos, 0));
  const divisor = (5n ** BigInt(Math.max(-needed, 0))) << BigInt(Math.max(-twos, 0));
  const [kept, rest] = [dividend / divisor, dividend % divisor];
  const goesUp = rest !== 0n && roundsAway(rounding, isNegative, kept, 2n * rest - divisor);
  return `${goesUp ? kept + 1n : kept}${'0'.repeat(power - needed)}`;
}

/** The first `count` digits, and the power of ten of the first. */
function leadingDigits(
  value: Unpacked,
  count: number,
  rounding: number,
): { digits: string; power: number } {
  if (value.significand === 0n) return { digits: '0'.repeat(count), power: 0 };
  for (let power = Math.floor(magnitudeOf(value) * Math.log10(2)); ; power++) {
    const digits = scaledDigits(value, count - 1 - power, rounding);
    if (digits.length <= count) return { digits, power };
  }
}

function withPoint(digits: string, decimals: number, isAlternate: boolean): string {
  const padded = digits.padStart(decimals + 1, '0');
  const whole = padded.slice(0, padded.length - decimals);
  return decimals > 0 || isAlternate ? `${whole}.${padded.slice(whole.length)}` : whole;
}

function exponentText(letter: string, power: number, width: number): string {
  return `${letter}${power < 0 ? '-' : '+'}${`${Math.abs(power)}`.padStart(width, '0')}`;
}

function withoutTrailingZeros(text: string): string {
  if (!text.includes('.')) return text;
  let end = text.length;
  while (text[end - 1] === '0') end--;
  return text.slice(0, text[end - 1] === '.' ? end - 1 : end);
}

function printHexadecimal(format: FloatFormat, value: Unpacked, style: FloatStyle): string {
  const all = (format.precision - 1) / 4;
  const kept = Math.min(style.precision ?? all, all);
  const power = value.significand === 0n ? 0 : Math.max(magnitudeOf(value), format.lowestExponent);
  const digits = roundToUnit(value, power - 4 * kept, new FloatStatus(style.rounding)).toString(16);
  const padded = withPoint(digits, kept, true) + '0'.repeat((style.precision ?? kept) - kept);
  const text = (style.precision ?? 0) === 0 ? withoutTrailingZeros(padded) : padded;
  return text + (style.isAlternate && !text.includes('.') ? '.' : '') + exponentText('p', power, 1);
}

export function printFloat(format: FloatFormat, value: Unpacked, style: FloatStyle): string {
  const { conversion, precision = 6, isAlternate, rounding } = style;
  if (conversion === 'a') return printHexadecimal(format, value, style);
  if (conversion === 'f')
    return withPoint(scaledDigits(value, precision, rounding), precision, isAlternate);
  const count = conversion === 'e' ? precision + 1 : Math.max(precision, 1);
  const { digits, power } = leadingDigits(value, count, rounding);
  const isFixed = conversion === 'g' && power >= -4 && power < count;
  const text = withPoint(digits, count - 1 - (isFixed ? power : 0), isAlternate);
  const trimmed = conversion === 'g' && !isAlternate ? withoutTrailingZeros(text) : text;
  return isFixed ? trimmed : trimmed + exponentText('e', power, 2);
}
