import {
  blockComment,
  headerName,
  lineComment,
  matchEnd,
  tokenCandidates,
  wordWithIterator,
} from './lexemes.js';
import type { Comment, Directive, Scan, Span, Token, TokenKind } from './token.js';

type Mutable<T> = { -readonly [Key in keyof T]: T[Key] };

/** Where the next token attaches. */
interface Chain {
  last?: Mutable<Token>;
  open?: Mutable<Token>;
}

/** The open bracket at an `#if`, and at the end of its first branch. */
interface Conditional {
  readonly atStart: Chain['open'];
  firstBranch?: { readonly open: Chain['open'] };
}

/** A stretch to scan. A hunk may begin inside something. */
export interface Region extends Span {
  readonly line: number;
  readonly inside?: 'comment' | 'directive' | 'string';
  /** Whether `<mode>` is part of a word, as in a machine description. */
  readonly iterators?: boolean;
}

const [tab, newline, carriageReturn, space, hash, slash, backslash] = [...'\t\n\r #/\\'].map(
  (character) => character.charCodeAt(0),
);
const directiveStart = /#[ \t]*\w*/y;
const stringRest = /[^"\\\n]*(?:\\[^][^"\\\n]*)*"?/y;
const commentRest = /[^]*?(?:\*\/|$)/y;

class Scanner {
  readonly tokens: Token[] = [];
  readonly comments: Comment[] = [];
  readonly directives: Directive[] = [];
  private position = 0;
  private line = 1;
  /** Where the last token or comment ended, or else the line began. */
  private blanksStart = 0;
  private iterators = false;
  private code: Chain = {};
  private chain: Chain = this.code;
  private conditionals: Conditional[] = [];
  private directive: (Mutable<Directive> & { tokens: Token[] }) | undefined;

  constructor(private readonly text: string) {}

  scanRegion({ start, end, line, inside, iterators = false }: Region): void {
    this.iterators = iterators;
    this.position = this.blanksStart = start;
    this.line = line;
    this.chain = this.code = {};
    this.conditionals = [];
    if (inside === 'comment') this.addComment('block', matchEnd(commentRest, this.text, start));
    if (inside === 'string') this.addToken('string', matchEnd(stringRest, this.text, start));
    if (inside === 'directive') this.beginDirective('', start);
    while (this.position < end) this.step();
    this.endDirective();
  }

  private step(): void {
    const { text, position } = this;
    const code = text.charCodeAt(position);
    if (code === newline) {
      this.endDirective();
      this.beginLine(position + 1);
    } else if (code === space || (code >= tab && code <= carriageReturn)) {
      this.position++;
    } else if (code === backslash && text.charCodeAt(position + 1) === newline) {
      this.beginLine(position + 2);
    } else if (code === slash && text[position + 1] === '*') {
      this.addComment('block', matchEnd(blockComment, text, position));
    } else if (code === slash && text[position + 1] === '/') {
      this.addComment('line', matchEnd(lineComment, text, position));
    } else if (code === hash && !this.directive && this.code.last?.line !== this.line) {
      const end = matchEnd(directiveStart, text, position);
      this.beginDirective(text.slice(position + 1, end).trim(), end);
    } else {
      this.readToken(code);
    }
  }

  private beginLine(start: number): void {
    this.line++;
    this.position = this.blanksStart = start;
  }

  private readToken(code: number): void {
    const { text, position, directive } = this;
    const nameEnd = directive?.name.startsWith('include') && matchEnd(headerName, text, position);
    if (nameEnd) return this.addToken('string', nameEnd);
    const wordEnd = this.iterators && matchEnd(wordWithIterator, text, position);
    if (wordEnd) return this.addToken('word', wordEnd);
    const candidates = tokenCandidates(code);
    if (candidates.length === 0) return this.addToken('punctuator', position + 1);
    for (const { kind, pattern } of candidates) {
      const end = matchEnd(pattern, text, position);
      if (end) return this.addToken(kind, end);
    }
  }

  private addToken(kind: TokenKind, end: number): void {
    const { chain, directive, position: start, line, blanksStart } = this;
    const text = this.text.slice(start, end);
    const followsToken = chain.last?.end === blanksStart && chain.last.line === line;
    const token: Mutable<Token> = {
      kind,
      text,
      start,
      end,
      line,
      gap: followsToken ? this.text.slice(blanksStart, start) : undefined,
      startsLine: blanksStart === 0 || this.text.charCodeAt(blanksStart - 1) === newline,
      previous: chain.last,
      next: undefined,
      partner: undefined,
      parent: chain.open,
      directive,
    };
    if (chain.last) chain.last.next = token;
    chain.last = token;
    if (kind === 'punctuator') matchBracket(chain, token);
    if (kind === 'string') this.countLines(text);
    this.tokens.push(token);
    directive?.tokens.push(token);
    this.position = this.blanksStart = end;
  }

  private addComment(style: Comment['style'], end: number): void {
    const { position: start, line } = this;
    const text = this.text.slice(start, end);
    this.countLines(text);
    this.comments.push({ style, text, start, end, line, endLine: this.line });
    this.position = this.blanksStart = end;
  }

  private countLines(text: string): void {
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) this.line++;
  }

  private beginDirective(name: string, nameEnd: number): void {
    const { position: start, line } = this;
    this.directive = { name, start, end: nameEnd, line, endLine: line, tokens: [] };
    this.directives.push(this.directive);
    this.chain = {};
    this.position = this.blanksStart = nameEnd;
    this.followConditional(name);
  }

  private endDirective(): void {
    if (!this.directive) return;
    this.directive.end = this.position;
    this.directive.endLine = this.line;
    this.directive = undefined;
    this.chain = this.code;
  }

  /** Each branch may open the same bracket. All start alike, and the first decides what follows. */
  private followConditional(name: string): void {
    const { code, conditionals } = this;
    const current = conditionals.at(-1);
    if (name.startsWith('if')) {
      conditionals.push({ atStart: code.open });
    } else if (current && (name === 'else' || name.startsWith('elif'))) {
      current.firstBranch ??= { open: code.open };
      code.open = current.atStart;
    } else if (current && name === 'endif') {
      conditionals.pop();
      if (current.firstBranch) code.open = current.firstBranch.open;
    }
  }
}

function matchBracket(chain: Chain, token: Mutable<Token>): void {
  switch (token.text) {
    case '(':
    case '[':
    case '{':
      chain.open = token;
      return;
    case ')':
      return closeBracket(chain, token, '(');
    case ']':
      return closeBracket(chain, token, '[');
    case '}':
      // A brace also ends whatever was left open inside it.
      while (chain.open && chain.open.text !== '{') chain.open = chain.open.parent;
      return closeBracket(chain, token, '{');
  }
}

function closeBracket(chain: Chain, token: Mutable<Token>, opening: string): void {
  const { open } = chain;
  if (open?.text !== opening) return;
  open.partner ??= token;
  token.partner = open;
  chain.open = token.parent = open.parent;
}

/** Takes C or C++ text with LF line ends apart. Any text is accepted. */
export function scan(text: string, regions?: readonly Region[]): Scan {
  const scanner = new Scanner(text);
  for (const region of regions ?? [{ start: 0, end: text.length, line: 1 }]) {
    scanner.scanRegion(region);
  }
  const { tokens, comments, directives } = scanner;
  return { tokens, comments, directives };
}
