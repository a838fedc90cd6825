/** `printf`'s formats. */
import { double, quad, unpack } from '../../simulator/float/format.js';
import { Cost } from '../../simulator/machine/budget.js';
import { longestString } from '../../simulator/machine/memory.js';
import { LimitReached } from '../../simulator/stops.js';
import type { Call } from './call.js';
import { describeError } from './errors.js';
import { printFloat } from './print-float.js';
import type { Process } from './process.js';

interface Specification {
  readonly flags: string;
  readonly width: number;
  readonly precision?: number;
  readonly length: string;
  readonly conversion: string;
}

/** `%[position$][flags][width][.precision][length]conversion`; a `*` may name a position too. */
const syntax =
  /%(\d+\$)?([-+ #0']*)(\*(?:\d+\$)?|\d*)(?:\.(\*(?:\d+\$)?|\d*))?(hh|ll|[hlLqjzZt]|)([diouxXbBcspnfFeEgGaAm%])/g;

const radixes: Readonly<Partial<Record<string, number>>> = {
  o: 8,
  x: 16,
  X: 16,
  p: 16,
  b: 2,
  B: 2,
};

/** In bytes, of the integer that a length modifier asks for. */
export function integerSize(length: string): number {
  return length === 'hh' ? 1 : length === 'h' ? 2 : length === '' ? 4 : 8;
}

function isLongDouble(length: string, conversion: string): boolean {
  return /^(?:L|ll|q)[aefg]$/.test(length + conversion.toLowerCase());
}

/** Takes the next argument, or the one at `position`, such as `2$`. */
type Take = (position: string | undefined, isPair: boolean) => bigint;

function readArguments(format: string, call: Call): Take {
  const inOrder: Take = (_, isPair) => (isPair ? call.alignedPair() : call.long());
  if (!format.includes('$')) return inOrder;
  const pairs = [...format.matchAll(syntax)].filter((match) => isLongDouble(match[5], match[6]));
  const values: bigint[] = [];
  return (position, isPair) => {
    const number = parseInt(position ?? '');
    if (!(number >= 1 && number <= 4096)) return inOrder(position, isPair);
    while (values.length < number) {
      values.push(
        inOrder(
          position,
          pairs.some((match) => parseInt(match[1]) === values.length + 1),
        ),
      );
    }
    return values[number - 1];
  };
}

function pad(
  { flags, width }: Specification,
  prefix: string,
  body: string,
  allowsZeros = false,
): string {
  if (flags.includes('-')) return (prefix + body).padEnd(width);
  if (allowsZeros && flags.includes('0')) return prefix + body.padStart(width - prefix.length, '0');
  return (prefix + body).padStart(width);
}

function signOf(isNegative: boolean, flags: string): string {
  return isNegative ? '-' : flags.includes('+') ? '+' : flags.includes(' ') ? ' ' : '';
}

function printInteger(specification: Specification, bits: bigint): string {
  const { flags, precision, length, conversion } = specification;
  const isSigned = conversion === 'd' || conversion === 'i';
  const width = 8 * integerSize(length);
  const value = isSigned ? BigInt.asIntN(width, bits) : BigInt.asUintN(width, bits);
  const radix = radixes[conversion] ?? 10;
  let digits = (value === 0n ? '' : (value < 0n ? -value : value).toString(radix)).padStart(
    precision ?? 1,
    '0',
  );
  let prefix = isSigned ? signOf(value < 0n, flags) : '';
  if (flags.includes('#') && radix === 8 && !digits.startsWith('0')) digits = `0${digits}`;
  if (flags.includes('#') && (radix === 2 || radix === 16) && value !== 0n)
    prefix = `0${conversion}`;
  return pad(
    specification,
    prefix,
    conversion === 'X' ? digits.toUpperCase() : digits,
    precision === undefined,
  );
}

function printReal(specification: Specification, bits: bigint, { machine }: Process): string {
  const { flags, precision, length } = specification;
  const conversion = specification.conversion.toLowerCase();
  const format = isLongDouble(length, conversion) ? quad : double;
  const value = unpack(format, BigInt.asUintN(format.width, bits));
  const isFinite = value.kind === 'finite';
  const style = {
    conversion,
    precision,
    isAlternate: flags.includes('#'),
    rounding: machine.registers.rounding,
  };
  machine.budget.spend(Cost.softFloat + 10 * Math.abs(value.exponent));
  const body = isFinite
    ? printFloat(format, value, style)
    : value.kind === 'infinite'
      ? 'inf'
      : 'nan';
  const prefix = signOf(value.isNegative, flags) + (isFinite && conversion === 'a' ? '0x' : '');
  const text = pad(specification, prefix, body, isFinite);
  return conversion === specification.conversion ? text : text.toUpperCase();
}

function readString(
  { length, precision = Infinity }: Specification,
  address: number,
  { memory }: Process,
): string {
  if (address === 0) return precision < 6 ? '' : '(null)';
  if (length !== 'l') return memory.string(address, precision);
  let text = '';
  while (text.length < precision && memory.load(address + 4 * text.length, 4) !== 0n) {
    text += String.fromCharCode(memory.byte(address + 4 * text.length));
  }
  return text;
}

function convert(specification: Specification, bits: bigint, process: Process): string {
  switch (specification.conversion) {
    case 'c':
      return pad(specification, '', String.fromCharCode(Number(bits & 255n)));
    case 's':
      return pad(
        specification,
        '',
        readString(specification, Number(BigInt.asUintN(64, bits)), process),
      );
    case 'p':
      if (bits === 0n) return pad(specification, '', '(nil)');
      return printInteger(
        { ...specification, flags: `#${specification.flags}`, length: 'l', conversion: 'x' },
        bits,
      );
    default:
      return /[aefg]/i.test(specification.conversion)
        ? printReal(specification, bits, process)
        : printInteger(specification, bits);
  }
}

function specify(
  [, , flags, widthText, precisionText, length, conversion]: RegExpExecArray,
  take: Take,
): Specification {
  const amount = (text: string): number =>
    text.startsWith('*') ? Number(BigInt.asIntN(32, take(text.slice(1), false))) : Number(text);
  const width = amount(widthText);
  const precision = precisionText === undefined ? -1 : amount(precisionText);
  if (Math.max(Math.abs(width), conversion === 's' ? 0 : precision) > longestString)
    throw new LimitReached('memory');
  return {
    flags: width < 0 ? `-${flags}` : flags,
    width: Math.abs(width),
    precision: precision < 0 ? undefined : precision,
    length,
    conversion,
  };
}

export function print(format: string, call: Call, process: Process): string {
  const take = readArguments(format, call);
  let text = '';
  let done = 0;
  for (const match of format.matchAll(syntax)) {
    text += format.slice(done, match.index);
    done = match.index + match[0].length;
    const specification = specify(match, take);
    const { length, conversion } = specification;
    if (conversion === '%') text += '%';
    else if (conversion === 'm') text += describeError(process.errno);
    else if (conversion === 'n')
      process.memory.store(Number(take(match[1], false)), integerSize(length), text.length);
    else text += convert(specification, take(match[1], isLongDouble(length, conversion)), process);
    if (text.length > longestString) throw new LimitReached('memory');
    process.machine.budget.spend(5 * Cost.libraryCall);
  }
  process.machine.budget.spend(text.length);
  return text + format.slice(done);
}
