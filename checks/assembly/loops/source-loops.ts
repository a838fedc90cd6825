// A compiler may place a remark anywhere in its loop: gcc takes an exit test, so one more `break`
// moves it. A loop is therefore known by its statement in the source.
import type { Remark } from '../../../codegen-core/compilation.js';
import { remember } from '../../remember.js';
import { countBefore, Lines } from '../../source/lines.js';
import { isClosing, isOneOf, nextSibling } from '../../source/navigate.js';
import { outline } from '../../source/outline.js';
import { scan } from '../../source/scan.js';
import { headEndedBy } from '../../source/statements.js';
import type { Span, Token } from '../../source/token.js';

export interface SourceLoop extends Span {
  readonly line: number;
  readonly column: number;
  /** The text of that line. */
  readonly excerpt: string;
  /** The function around it. */
  readonly owner?: string;
  /** The spellings of its tokens. */
  readonly words: readonly string[];
  /** Set for a macro's call, which may hold a loop, or only an exit of the loop around it. */
  readonly isCall: boolean;
  readonly remarks: Remark[];
}

/** A longer statement ends there, which bounds the work on deep nests. */
const mostTokens = 2000;

/** The last token of the statement that begins with `first`. */
function lastOf(first: Token, depth: number = 0): Token {
  const past = (last: Token): Token =>
    last.next && depth < 200 ? lastOf(last.next, depth + 1) : last;
  if (first.text === '{') return first.partner ?? first;
  if (first.text === 'do') return past(past(first));
  const head = first.kind === 'word' && first.next?.text === '(' ? first.next.partner : undefined;
  if (head && (headEndedBy(head) ?? isOneOf(head.next, '{'))) {
    const last = past(head);
    return first.text === 'if' && last.next?.text === 'else' ? past(last.next) : last;
  }
  let token = first;
  for (let next; token.text !== ';' && (next = nextSibling(token)) && !isClosing(next);) {
    token = next;
  }
  return token;
}

function mayBeMacroStatement({ kind, text, previous, parent }: Token): boolean {
  const begins = isOneOf(previous, ';', '{', '}', ':') || headEndedBy(previous) !== undefined;
  return kind === 'word' && begins && parent?.text === '{' && !/^(?:if|else|switch)$/.test(text);
}

/** The first and last token of each loop statement, and of each macro's call with a body. */
function loopStatements(tokens: readonly Token[]): [Token, Token][] {
  const found: [Token, Token][] = [];
  const endsOfDo = new Set<Token | undefined>();
  for (const token of tokens) {
    const { text, next } = token;
    const afterHead = next?.text === '(' ? next.partner?.next : undefined;
    const hasBody = afterHead?.text === '{' || afterHead?.kind === 'word';
    const isLoop = text === 'for' || text === 'do' || (text === 'while' && !endsOfDo.has(token));
    if (!isLoop && !(hasBody && text !== 'while' && mayBeMacroStatement(token))) continue;
    if (text === 'do' && next) endsOfDo.add(lastOf(next).next);
    found.push([token, lastOf(token)]);
  }
  return found;
}

export function encloses(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

/** The innermost of the other loops around it. */
export function loopAround(span: Span, loops: readonly SourceLoop[]): SourceLoop | undefined {
  return loops.findLast((loop) => loop !== span && !loop.isCall && encloses(loop, span));
}

/** The loops of a text with LF line ends, each with those of the remarks that are about it. */
export function findLoops(text: string, remarks: readonly Remark[]): SourceLoop[] {
  const lines = new Lines(text);
  const tokens = scan(text).tokens.filter(({ directive }) => !directive);
  const functions = outline(text).filter(({ kind }) => kind === 'function');
  const indexAt = (offset: number): number => countBefore(tokens, ({ end }) => end > offset);
  const describe = (first: Token, last: Token, isCall: boolean): SourceLoop => {
    const { start, line } = first;
    const from = indexAt(start);
    const own = tokens.slice(from, Math.min(indexAt(last.start) + 1, from + mostTokens));
    return {
      ...{ start, end: last.end, line, column: start - lines.line(line).start + 1 },
      excerpt: lines.line(line).text,
      owner: functions.findLast((one) => one.line <= line && line <= one.lastLine)?.qualifiedName,
      words: own.map((token) => token.text),
      isCall,
      remarks: [],
    };
  };
  const loops = loopStatements(tokens).map(([first, last]) => describe(first, last, false));
  const byStart = new Map(loops.map((loop) => [loop.start, loop]));
  for (const remark of remarks) {
    const { line, column } = remark.location;
    if (line < 1 || line > lines.lineCount) continue;
    // Compilers count columns in bytes.
    const { start, text: whole } = lines.line(line);
    const token = tokens.at(
      indexAt(start + Buffer.from(whole).toString('utf8', 0, column - 1).length),
    );
    if (token?.line !== line) continue;
    const isCall =
      mayBeMacroStatement(token) &&
      !/^(?:while|break|return|goto)$/.test(token.text) &&
      isOneOf(token.next, '(', ';');
    const around = isCall ? undefined : loopAround(token, loops);
    const loop =
      around ?? remember(byStart, token.start, () => describe(token, lastOf(token), true));
    loop.remarks.push(remark);
  }
  return [...byStart.values()].sort((left, right) => left.start - right.start);
}
