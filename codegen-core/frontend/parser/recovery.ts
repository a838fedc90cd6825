/** Going on after an error: the construct is dropped, and parsing resumes at its end. */
import { Rejection } from '../semantics/reject.js';
import type { Parser } from './parser.js';

function attempt<Result>(
  parser: Parser,
  parse: (parser: Parser) => Result,
  skip: (parser: Parser, failure: number) => void,
): Result | undefined {
  const { index, depth, enclosing, guard, function: open } = parser;
  const scopeDepth = parser.scopes.depth;
  try {
    return parse(parser);
  } catch (error) {
    if (!(error instanceof Rejection)) throw error;
    Object.assign(parser, { depth, enclosing, guard, function: open });
    parser.scopes.leave(scopeDepth);
    const failure = parser.index;
    parser.moveTo(index);
    skip(parser, failure);
    return undefined;
  }
}

function skipStatement(parser: Parser, failure: number): void {
  let braces = 0;
  while (!parser.is('end') && !(braces === 0 && parser.is('}'))) {
    const { kind } = parser.next();
    if (kind === '{') braces++;
    else if (kind === '}') braces--;
    if (braces > 0 || parser.index < failure) continue;
    if (kind === '}' && parser.index > failure) return void parser.accept(';');
    if (kind === ';') return;
  }
}

function skipOperand(parser: Parser, ends: readonly string[]): void {
  let parentheses = 0;
  for (let { kind } = parser.token; !['end', ';', '}'].includes(kind); { kind } = parser.token) {
    if (parentheses === 0 && ends.includes(kind)) return;
    if (kind === '(' || kind === '[') parentheses++;
    else if (kind === ')' || kind === ']') parentheses--;
    if (kind === '{') parser.skipBalanced();
    else parser.next();
  }
}

/** For a statement or declaration, which ends with its `;` or `}`. */
export function attemptStatement<Result>(
  parser: Parser,
  parse: (parser: Parser) => Result,
): Result | undefined {
  return attempt(parser, parse, skipStatement);
}

/** For an expression or initializer, which ends before a closing bracket or one of `ends`. */
export function attemptOperand<Result>(
  parser: Parser,
  parse: (parser: Parser) => Result,
  ...ends: string[]
): Result | undefined {
  return attempt(parser, parse, () => skipOperand(parser, [')', ']', ...ends]));
}
