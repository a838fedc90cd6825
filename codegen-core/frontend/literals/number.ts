export interface IntegerLiteral {
  readonly kind: 'integer';
  readonly value: bigint;
  readonly isDecimal: boolean;
  readonly isUnsigned: boolean;
  /** How many `l`s the suffix has. */
  readonly longs: number;
  readonly isImaginary: boolean;
}

/** Exactly `digits * radix ** exponent`. */
export interface FloatingLiteral {
  readonly kind: 'floating';
  readonly digits: bigint;
  readonly radix: 2 | 10;
  readonly exponent: number;
  /** In lower case, without the imaginary mark. */
  readonly suffix: string;
  readonly isImaginary: boolean;
}

export interface InvalidLiteral {
  readonly kind: 'invalid';
  readonly problem: string;
}

export type NumberLiteral = IntegerLiteral | FloatingLiteral | InvalidLiteral;

function invalid(problem: string): InvalidLiteral {
  return { kind: 'invalid', problem };
}

/** Gives a preprocessing number its meaning (C17 6.4.4.1 and 6.4.4.2). */
export function parseNumber(spelling: string): NumberLiteral {
  const text = spelling.includes("'") ? spelling.replaceAll("'", '') : spelling;
  return /^(?:\d*[.e]|0x[\da-f]*[.p])/i.test(text) ? parseFloating(text) : parseInteger(text);
}

function parseInteger(text: string): NumberLiteral {
  const [, digits, suffix] = /^(0x[\da-f]+|0b[01]+|\d+)(.*)$/i.exec(text)!;
  const isOctal = /^0\d/.test(digits);
  const badDigit = isOctal ? /[89]/.exec(digits) : null;
  if (badDigit) return invalid(`invalid digit "${badDigit[0]}" in octal constant`);
  const realSuffix = suffix.replace(/[ij]/i, '');
  if (!/^(?:[uU]?(?:ll|LL|[lL])?|(?:ll|LL|[lL])[uU])$/.test(realSuffix)) {
    return invalid(`invalid suffix "${suffix}" on integer constant`);
  }
  const isUnsigned = /u/i.test(realSuffix);
  return {
    kind: 'integer',
    value: BigInt(isOctal ? `0o${digits}` : digits),
    isDecimal: digits[0] !== '0',
    isUnsigned,
    longs: realSuffix.length - Number(isUnsigned),
    isImaginary: realSuffix !== suffix,
  };
}

function parseFloating(text: string): NumberLiteral {
  const isHexadecimal = /^0x/i.test(text);
  const pattern = isHexadecimal
    ? /^0x([\da-f]*)\.?([\da-f]*)(?:p([+-]?\d*))?(.*)$/i
    : /^(\d*)\.?(\d*)(?:e([+-]?\d*))?(.*)$/i;
  const [, whole, fraction, exponent, suffix] = pattern.exec(text)!;
  if (suffix.includes('.')) return invalid('too many decimal points in number');
  if (whole + fraction === '') return invalid('no digits in hexadecimal floating constant');
  if (exponent !== undefined && !/\d/.test(exponent)) return invalid('exponent has no digits');
  if (exponent === undefined && isHexadecimal) {
    return invalid('hexadecimal floating constants require an exponent');
  }
  const realSuffix = suffix.replace(/[ij]/i, '');
  return {
    kind: 'floating',
    digits: BigInt((isHexadecimal ? '0x' : '') + whole + fraction),
    radix: isHexadecimal ? 2 : 10,
    exponent: Number(exponent ?? 0) - fraction.length * (isHexadecimal ? 4 : 1),
    suffix: realSuffix.toLowerCase(),
    isImaginary: realSuffix !== suffix,
  };
}
