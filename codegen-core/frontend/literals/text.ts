import type { Token } from '../preprocessor/token.js';
import { fromByteText, toByteText } from '../source/encoding.js';
import type { Reporter } from '../source/reporter.js';
import type { IntegerType } from '../types/type.js';

const simpleEscapes: Readonly<Record<string, number | undefined>> = {
  a: 7,
  b: 8,
  t: 9,
  n: 10,
  v: 11,
  f: 12,
  r: 13,
  e: 27,
  E: 27,
};

const pieces = /[^\\]+|\\(?:[0-7]{1,3}|x[\da-fA-F]*|u[\da-fA-F]{0,4}|U[\da-fA-F]{0,8}|[^])/g;

/** What comes before the opening quote: nothing, `L`, `u`, `U` or `u8`. */
export function encodingPrefix({ text }: Token): string {
  return text.slice(0, text.search(/["']/));
}

/** Appends byte text in UTF-8, UTF-16 or UTF-32, by the size of a unit. */
function encode(units: number[], bytes: string, unitSize: number): void {
  const text = unitSize === 1 ? bytes : fromByteText(bytes);
  if (unitSize === 4) for (const character of text) units.push(character.codePointAt(0)!);
  else for (let index = 0; index < text.length; index++) units.push(text.charCodeAt(index));
}

/** The code units of a character constant or string literal (C17 6.4.4.4), each unsigned. */
export function codeUnits(token: Token, unitSize: number, reporter: Reporter): number[] {
  const units: number[] = [];
  const inside = token.text.slice(encodingPrefix(token).length + 1, -1);
  for (const piece of inside.match(pieces) ?? []) {
    if (piece[0] !== '\\') encode(units, piece, unitSize);
    else if (/^\\u/i.test(piece))
      encode(units, universalCharacter(piece, token, reporter), unitSize);
    else units.push(escapeValue(piece.slice(1), unitSize, token, reporter));
  }
  return units;
}

function universalCharacter(escape: string, { at }: Token, reporter: Reporter): string {
  const code = parseInt(escape.slice(2), 16);
  if (escape.length !== (escape[1] === 'u' ? 6 : 10)) {
    reporter.error(at, `incomplete universal character name ${escape}`);
  } else if (code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) {
    reporter.error(at, `${escape} is not a valid universal character`);
  } else {
    return toByteText(String.fromCodePoint(code));
  }
  return '?';
}

function escapeValue(escape: string, unitSize: number, { at }: Token, reporter: Reporter): number {
  if (escape === 'x') {
    reporter.error(at, '\\x used with no following hex digits');
    return 0;
  }
  if (/^[x0-7]/.test(escape)) {
    const base = escape[0] === 'x' ? 'hex' : 'octal';
    const value = BigInt(base === 'hex' ? `0${escape}` : `0o${escape}`);
    const unit = BigInt.asUintN(unitSize * 8, value);
    if (unit !== value) reporter.violation(at, `${base} escape sequence out of range`);
    return Number(unit);
  }
  const simple = simpleEscapes[escape];
  if (simple === undefined && !`\\'"?([{%`.includes(escape)) {
    reporter.violation(at, `unknown escape sequence: '\\${escape}'`);
  }
  return simple ?? escape.charCodeAt(0);
}

export function characterValue(token: Token, type: IntegerType, reporter: Reporter): bigint {
  const units = codeUnits(token, type.size, reporter);
  const isPlain = encodingPrefix(token) === '';
  if (units.length === 0) reporter.error(token.at, 'empty character constant');
  if (units.length > (isPlain ? 4 : 1)) {
    reporter.warning(token.at, 'character constant too long for its type');
  } else if (units.length > 1) {
    reporter.warning(token.at, 'multi-character character constant', 'multichar');
  }
  if (isPlain && units.length > 1) return BigInt(units.reduce((all, unit) => (all << 8) | unit));
  const value = BigInt(units.at(-1) ?? 0);
  return type.isSigned ? BigInt.asIntN(type.size * 8, value) : value;
}
