import { Lexer } from '../preprocessor/lexer.js';
import { makeToken, type Token } from '../preprocessor/token.js';
import { reject } from '../semantics/reject.js';
import type { Session } from '../session.js';
import type { Position } from '../source/source-map.js';

function describe({ kind, name, text }: Token): string {
  if (name) return `before '${text}'`;
  switch (kind) {
    case 'end':
      return 'at end of input';
    case 'number':
      return 'before numeric constant';
    case 'string':
      return 'before string constant';
    case 'character':
      return `before ${text}`;
    default:
      return `before '${text}' token`;
  }
}

function strayMessage({ text }: Token): string {
  const quote = /["']/.exec(text)?.[0];
  return quote ? `missing terminating ${quote} character` : `stray '${text}' in program`;
}

/** A place in a list of tokens, in which keywords have their own kinds and pragmas stand aside. */
export class Cursor {
  token: Token;
  index = 0;
  private tokens: readonly Token[];
  /** The last comes first. Each has the index of the token that follows it. */
  private readonly pragmas: { readonly token: Token; readonly index: number }[] = [];

  constructor(
    private readonly session: Session,
    tokens: readonly Token[],
  ) {
    this.tokens = this.classify(tokens);
    this.pragmas.reverse();
    this.token = this.tokens[0];
  }

  get at(): Position {
    return this.token.at;
  }

  is(kind: string): boolean {
    return this.token.kind === kind;
  }

  peek(distance = 1): Token {
    return this.tokens[Math.min(this.index + distance, this.tokens.length - 1)];
  }

  moveTo(index: number): void {
    this.index = index;
    this.token = this.tokens[index];
  }

  next(): Token {
    const { token } = this;
    if (token.kind !== 'end') this.token = this.tokens[++this.index];
    return token;
  }

  accept(kind: string): boolean {
    if (this.token.kind !== kind) return false;
    this.next();
    return true;
  }

  expect(kind: string): Token {
    if (this.token.kind === kind) return this.next();
    if (kind === 'identifier') return this.expected(kind);
    // A missing terminator belongs after the token before it, which may be on an earlier line.
    const previous = this.peek(-1);
    const after = previous.at + previous.text.length;
    const isTerminator = ';)],:'.includes(kind) && after <= this.at;
    return this.expected(`'${kind}'`, isTerminator ? after : this.at);
  }

  expected(
    what: string,
    at = this.is('end') && this.index > 0 ? this.peek(-1).at : this.at,
  ): never {
    return reject(this.session, at, `expected ${what} ${describe(this.token)}`);
  }

  /** `( inside )` */
  parenthesized<Result>(inside: () => Result): Result {
    this.expect('(');
    const result = inside();
    this.expect(')');
    return result;
  }

  /** `item (, item)*` */
  commaSeparated<Item>(item: () => Item): Item[] {
    const items = [item()];
    while (this.accept(',')) items.push(item());
    return items;
  }

  /** Passes one token, or a bracket with all that it holds. */
  skipBalanced(): void {
    let depth = 0;
    do {
      const { kind } = this.next();
      if (kind === '(' || kind === '[' || kind === '{') depth++;
      else if (kind === ')' || kind === ']' || kind === '}') depth--;
    } while (depth > 0 && !this.is('end'));
  }

  /** The next of the pragmas that have been passed. */
  takePragma(): Token | undefined {
    const { pragmas } = this;
    const isDue = pragmas.length > 0 && pragmas[pragmas.length - 1].index <= this.index;
    return isDue ? pragmas.pop()!.token : undefined;
  }

  /** Lets `read` parse text of the compiler's own as if it stood here. */
  within<Result>(text: string, read: () => Result): Result {
    const { tokens, index, at } = this;
    const lexed = new Lexer(this.session, text, 0).restOfLine().map((each) => each.copy(at, false));
    this.tokens = this.classify([...lexed, makeToken('end', '', at)]);
    this.moveTo(0);
    try {
      return read();
    } finally {
      this.tokens = tokens;
      this.moveTo(index);
    }
  }

  private classify(tokens: readonly Token[]): Token[] {
    const kept: Token[] = [];
    for (const token of tokens) {
      if (token.name) token.kind = token.name.keyword ?? 'identifier';
      if (token.kind === 'pragma') this.pragmas.push({ token, index: kept.length });
      else if (token.kind === 'stray') this.session.reporter.error(token.at, strayMessage(token));
      else kept.push(token);
    }
    return kept;
  }
}
