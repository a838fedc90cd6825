import type { Session } from '../session.js';
import { toByteText } from '../source/encoding.js';
import type { Position } from '../source/source-map.js';
import { Token, TokenFlag } from './token.js';

const Code = {
  newline: 10,
  space: 32,
  doubleQuote: 34,
  hash: 35,
  percent: 37,
  quote: 39,
  star: 42,
  dot: 46,
  slash: 47,
  backslash: 92,
} as const;

/** Longer ones come first, so that the first match is the longest. */
// prettier-ignore
const punctuators = [
  '%:%:', '...', '<<=', '>>=', '->', '++', '--', '<<', '>>', '<=', '>=', '==', '!=', '&&', '||',
  '*=', '/=', '%=', '+=', '-=', '&=', '^=', '|=', '##', '<:', ':>', '<%', '%>', '%:', '[', ']', '(',
  ')', '{', '}', '.', '&', '*', '+', '-', '~', '!', '/', '%', '<', '>', '^', '|', '?', ':', ';',
  '=', ',', '#',
];

const digraphs = new Map(
  Object.entries({ '<:': '[', ':>': ']', '<%': '{', '%>': '}', '%:': '#', '%:%:': '##' }),
);

const punctuatorsByFirstCode = Array.from({ length: 256 }, (_, code) =>
  punctuators
    .filter((text) => text.charCodeAt(0) === code)
    .map((text) => ({ text, kind: digraphs.get(text) ?? text })),
);

const identifierCodes = Uint8Array.from({ length: 256 }, (_, code) =>
  Number(code >= 0x80 || /[\w$]/.test(String.fromCharCode(code))),
);

const number = /\.?\d(?:[eEpP][+-]|[\w.$])*/y;
const numberOfC89 = /\.?\d(?:[eE][+-]|[\w.$])*/y;
const numberWithSeparators = /\.?\d(?:[eEpP][+-]|'\w|[\w.$])*/y;
const extendedIdentifier =
  /(?:[\w$\x80-\xff]|\\u[\da-fA-F]{4}|\\U00(?:0[\da-fA-F]|10)[\da-fA-F]{4})+/y;
const headerName = /<[^>\n]*>|"[^"\n]*"/y;
/** What cannot be passed over blindly in a skipped line. */
const significant = /[\n"'/]/g;

function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

/** Splits one file into preprocessing tokens (C17 6.4), on demand. */
export class Lexer {
  private offset = 0;
  private flags: number = TokenFlag.startsLine;
  /** While set, the end of the line is the end of the input. */
  inDirective = false;

  constructor(
    private readonly session: Session,
    private readonly text: string,
    private readonly base: Position,
  ) {}

  get position(): Position {
    return this.base + this.offset;
  }

  /** It lacks hexadecimal floating constants and `//` comments. */
  private get isStrictC89(): boolean {
    const { standard, gnu } = this.session.language;
    return standard === 1989 && !gnu;
  }

  next(): Token {
    this.skipBlanks();
    const { text, offset } = this;
    if (offset >= text.length) return this.take('end', offset);
    const code = text.charCodeAt(offset);
    if (isDigit(code) || (code === Code.dot && isDigit(text.charCodeAt(offset + 1)))) {
      const pattern = this.session.language.standard >= 2023 ? numberWithSeparators : number;
      return this.take('number', this.matchEnd(this.isStrictC89 ? numberOfC89 : pattern));
    }
    if (identifierCodes[code] === 1 || code === Code.backslash) return this.identifier();
    if (code === Code.doubleQuote || code === Code.quote) return this.quoted(offset);
    if (code === Code.newline) return this.take('end', offset);
    for (const punctuator of punctuatorsByFirstCode[code]) {
      if (punctuator.kind !== punctuator.text && !this.session.language.digraphs) continue;
      if (punctuator.text.length === 1 || text.startsWith(punctuator.text, offset)) {
        return this.take(punctuator.kind, offset + punctuator.text.length, punctuator.text);
      }
    }
    return this.take('stray', offset + 1);
  }

  /** The remaining tokens of a directive. */
  restOfLine(): Token[] {
    const tokens: Token[] = [];
    for (let token = this.next(); token.kind !== 'end'; token = this.next()) tokens.push(token);
    return tokens;
  }

  /** A header name with its delimiters, in which comments and escapes mean nothing. */
  headerName(): Token | undefined {
    this.skipBlanks();
    const end = this.matchEnd(headerName);
    return end === this.offset ? undefined : this.take('header', end);
  }

  /** Passes over a skipped group's text, up to the next `#` that starts a line, or the end. */
  skipToDirective(): Token {
    for (;;) {
      this.skipLine();
      this.skipBlanks();
      if (this.offset >= this.text.length) return this.next();
      const code = this.text.charCodeAt(this.offset);
      if (code !== Code.hash && code !== Code.percent) continue;
      const token = this.next();
      if (token.kind === '#') return token;
    }
  }

  private skipLine(): void {
    const { text } = this;
    for (;;) {
      significant.lastIndex = this.offset;
      this.offset = significant.test(text) ? significant.lastIndex - 1 : text.length;
      const code = text.charCodeAt(this.offset);
      if (this.offset === text.length || code === Code.newline) return;
      if (code !== Code.slash) this.offset = this.quotedEnd(this.offset) ?? this.lineEnd();
      else if (!this.skipComment()) this.offset++;
    }
  }

  private skipBlanks(): void {
    const { text } = this;
    while (this.offset < text.length) {
      const code = text.charCodeAt(this.offset);
      if (code === Code.newline) {
        if (this.inDirective) return;
        this.flags |= TokenFlag.startsLine;
        this.offset++;
      } else if (code === Code.space || (code >= 9 && code <= 12) || code === 0) {
        this.offset++;
      } else if (code !== Code.slash || !this.skipComment()) {
        return;
      }
      this.flags |= TokenFlag.spaceBefore;
    }
  }

  private skipComment(): boolean {
    const second = this.text.charCodeAt(this.offset + 1);
    if (second === Code.star) {
      const end = this.text.indexOf('*/', this.offset + 2);
      if (end < 0) this.session.reporter.error(this.position, 'unterminated comment');
      this.offset = end < 0 ? this.text.length : end + 2;
      return true;
    }
    if (second !== Code.slash || this.isStrictC89) return false;
    this.offset = this.lineEnd();
    return true;
  }

  private identifier(): Token {
    const { text, offset } = this;
    let end = offset;
    while (end < text.length && identifierCodes[text.charCodeAt(end)] === 1) end++;
    let spelling = text.slice(offset, end);
    const following = end < text.length ? text.charCodeAt(end) : 0;
    if (following === Code.backslash) {
      end = this.matchEnd(extendedIdentifier);
      if (end === offset) return this.take('stray', offset + 1);
      spelling = text.slice(offset, end).replace(/\\u.{4}|\\U.{8}/g, (escape) => {
        return toByteText(String.fromCodePoint(parseInt(escape.slice(2), 16)));
      });
    } else if (following === Code.doubleQuote || following === Code.quote) {
      if (/^(?:[LuU]|u8)$/.test(spelling)) return this.quoted(end);
      const { gnu, standard } = this.session.language;
      if (
        gnu &&
        standard >= 1999 &&
        following === Code.doubleQuote &&
        /^(?:[LuU]|u8)?R$/.test(spelling)
      ) {
        this.session.reporter.sorry(this.position, 'a raw string literal');
      }
    }
    const name = this.session.names.intern(spelling);
    const token = new Token('identifier', name.text, name, this.position, this.flags);
    this.offset = end;
    this.flags = 0;
    return token;
  }

  /** A quote that is never closed takes the rest of the line, as one stray token. */
  private quoted(opening: number): Token {
    const end = this.quotedEnd(opening);
    if (end === undefined) return this.take('stray', this.lineEnd());
    return this.take(this.text.charCodeAt(opening) === Code.quote ? 'character' : 'string', end);
  }

  private quotedEnd(opening: number): number | undefined {
    const { text } = this;
    const delimiter = text.charCodeAt(opening);
    for (let index = opening + 1; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code === delimiter) return index + 1;
      if (code === Code.newline) break;
      if (code === Code.backslash) index++;
    }
    return undefined;
  }

  private lineEnd(): number {
    const end = this.text.indexOf('\n', this.offset);
    return end < 0 ? this.text.length : end;
  }

  private matchEnd(pattern: RegExp): number {
    pattern.lastIndex = this.offset;
    return pattern.test(this.text) ? pattern.lastIndex : this.offset;
  }

  private take(kind: string, end: number, text = this.text.slice(this.offset, end)): Token {
    const token = new Token(kind, text, undefined, this.position, this.flags);
    this.offset = end;
    this.flags = 0;
    return token;
  }
}

/** The one token that the text spells, if it spells exactly one. */
export function lexSingle(session: Session, text: string, at: Position): Token | undefined {
  if (text.startsWith('/*') || text.startsWith('//')) return undefined;
  const lexer = new Lexer(session, text, at);
  const token = lexer.next();
  return lexer.position === at + text.length ? token : undefined;
}
