import type { Position } from '../source/source-map.js';
import type { Macro } from './macro.js';

/** An interned identifier: equal spellings share one, so no lookup follows the lexer's. */
export class Name {
  macro: Macro | undefined = undefined;
  /** The keyword that it spells, in its standard form: `const` for `__const__`. */
  keyword: string | undefined = undefined;

  constructor(readonly text: string) {}
}

export class NameTable {
  private readonly names = new Map<string, Name>();

  /** Hears of each name when it is first met. */
  onNewName: ((name: Name) => void) | undefined = undefined;

  intern(text: string): Name {
    const known = this.names.get(text);
    if (known !== undefined) return known;
    const name = new Name(text);
    this.names.set(text, name);
    this.onNewName?.(name);
    return name;
  }

  all(): Iterable<Name> {
    return this.names.values();
  }
}

export const TokenFlag = {
  spaceBefore: 1,
  startsLine: 2,
  /** Met inside the macro that it names, and so never expanded (C17 6.10.3.4). */
  painted: 4,
} as const;

export class Token {
  constructor(
    /**
     * A punctuator's standard spelling, or `identifier`, `number`, `character`, `string`, `pragma`,
     * `stray` or `end`. For the parser, a keyword is a kind too.
     */
    public kind: string,
    readonly text: string,
    /** Present for identifiers and keywords. */
    readonly name: Name | undefined,
    /** For a token out of a macro's body, where the macro was used. */
    readonly at: Position,
    public flags: number,
  ) {}

  get hasSpaceBefore(): boolean {
    return (this.flags & TokenFlag.spaceBefore) !== 0;
  }

  copy(at: Position, hasSpaceBefore: boolean): Token {
    const flags = (this.flags & TokenFlag.painted) | (hasSpaceBefore ? TokenFlag.spaceBefore : 0);
    return new Token(this.kind, this.text, this.name, at, flags);
  }
}

export function makeToken(kind: string, text: string, at: Position): Token {
  return new Token(kind, text, undefined, at, 0);
}

/** The tokens as text, with one space wherever there was any. */
export function spell(tokens: readonly Token[]): string {
  return tokens
    .map((token, index) => (index > 0 && token.hasSpaceBefore ? ` ${token.text}` : token.text))
    .join('');
}

export function quote(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&')}"`;
}

/** The inside of a string literal, with only `\"` and `\\` undone (C17 6.10.9). */
export function unquote(literal: string): string {
  return literal.slice(literal.indexOf('"') + 1, -1).replace(/\\(["\\])/g, '$1');
}
