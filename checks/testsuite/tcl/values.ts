import { TclError } from './errors.js';
import { Reader } from './syntax.js';

// Every Tcl value is a string. These read one as a list, a number, a truth value or a glob.

function unescapedRun(reader: Reader, ordinary: RegExp): string {
  let text = reader.take(ordinary) ?? '';
  while (reader.next === '\\') text += reader.backslash() + (reader.take(ordinary) ?? '');
  return text;
}

function element(reader: Reader): string {
  if (reader.next === '{') return reader.braced();
  if (!reader.take(/"/y)) return unescapedRun(reader, /[^ \t\n\r\f\v\\]*/y);
  const text = unescapedRun(reader, /[^"\\]*/y);
  if (!reader.take(/"/y)) throw new TclError('unmatched open quote in list');
  return text;
}

export function parseList(text: string): string[] {
  const reader = new Reader(text);
  const elements: string[] = [];
  reader.take(/\s*/y);
  while (reader.next !== '') {
    elements.push(element(reader));
    if (reader.take(/\s+|$/y) === undefined) {
      throw new TclError('list element in braces or quotes is not followed by a space');
    }
  }
  return elements;
}

function fitsInBraces(text: string): boolean {
  let depth = 0;
  for (const [mark] of text.matchAll(/\\[^]?|[{}]/g)) {
    if (mark === '{') depth++;
    if ((mark === '}' && --depth < 0) || mark === '\\' || mark === '\\\n') return false;
  }
  return depth === 0;
}

function formatElement(text: string): string {
  if (/^[^\s{}[\]$;"\\]+$/.test(text)) return text;
  if (fitsInBraces(text)) return `{${text}}`;
  return text.replace(/[\s{}[\]$;"\\]/g, (mark) => (mark === '\n' ? '\\n' : `\\${mark}`));
}

export function formatList(elements: readonly string[]): string {
  return elements.map(formatElement).join(' ');
}

/** Undefined where the text is no number. */
export function parseNumber(text: string): number | undefined {
  const isNumber = /^\s*(?:0x[\da-f]+|[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*$/i.test(text);
  return isNumber ? Number(text) : undefined;
}

export function toNumber(text: string): number {
  const number = parseNumber(text);
  if (number === undefined) throw new TclError(`expected a number but got "${text}"`);
  return number;
}

export function toBoolean(text: string): boolean {
  if (/^(?:true|yes|on)$/i.test(text)) return true;
  return /^(?:false|no|off)$/i.test(text) ? false : toNumber(text) !== 0;
}

export function fromBoolean(truth: boolean): string {
  return truth ? '1' : '0';
}

function tokenMatches(token: string, character: string): boolean {
  if (token === '?') return true;
  if (token.length === 1 || token[0] === '\\') return token.at(-1) === character;
  const ranges = token.slice(1, -1).matchAll(/([^])(?:-([^]))?/g);
  return [...ranges].some(([, low, high = low]) => low <= character && character <= high);
}

/** `string match`. Only the last `*` is ever retried, so no pattern takes exponential time. */
export function matchesGlob(pattern: string, text: string): boolean {
  const tokens = pattern.match(/\[[^\]]*\]|\\[^]|[^]/g) ?? [];
  let [token, position] = [0, 0];
  let star: { token: number; position: number } | undefined;
  while (position < text.length) {
    if (tokens[token] === '*') {
      star = { token: ++token, position };
    } else if (token < tokens.length && tokenMatches(tokens[token], text[position])) {
      [token, position] = [token + 1, position + 1];
    } else if (star) {
      [token, position] = [star.token, ++star.position];
    } else {
      return false;
    }
  }
  return tokens.slice(token).every((rest) => rest === '*');
}
