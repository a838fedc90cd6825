import type { Reporter } from '../source/reporter.js';
import type { Position } from '../source/source-map.js';
import { type Name, spell, type Token } from './token.js';

export class Macro {
  /** Set while its replacement is rescanned, so that it does not expand inside itself. */
  isActive = false;

  constructor(
    readonly at: Position,
    /** Absent for an object-like macro. A variadic macro's last one takes the extra arguments. */
    readonly parameters: readonly Name[] | undefined,
    readonly isVariadic: boolean,
    readonly body: readonly Token[],
    /** Stands in for the body of `__LINE__` and its like. */
    readonly compute: ((use: Token) => Token) | undefined,
  ) {}

  /** What follows the name in a `#define`. Two definitions agree if this does (C17 6.10.3). */
  get definition(): string {
    const body = ` ${spell(this.body)}`;
    if (!this.parameters) return body;
    const names = this.parameters.map(({ text }) => (text === '__VA_ARGS__' ? '' : text));
    return `(${names.join(',')}${this.isVariadic ? '...' : ''})${body}`;
  }
}

interface Signature {
  readonly parameters: Name[];
  readonly isVariadic: boolean;
  /** How many tokens it takes, parentheses included. */
  readonly length: number;
}

/** A description of what is wrong. */
type Problem = string;

function parseSignature(tokens: readonly Token[], variadicName: Name): Signature | Problem {
  const parameters: Name[] = [];
  if (tokens.at(1)?.kind === ')') return { parameters, isVariadic: false, length: 2 };
  for (let index = 1; ; index++) {
    const token = tokens.at(index);
    if (!token) return 'expected parameter name before end of line';
    const name = token.kind === '...' ? variadicName : token.name;
    if (!name) return `expected parameter name, found "${token.text}"`;
    if (parameters.includes(name)) return `duplicate macro parameter "${name.text}"`;
    parameters.push(name);
    if (token.name && tokens.at(index + 1)?.kind === '...') index++;
    const isVariadic = tokens[index].kind === '...';
    const separator = tokens.at(++index);
    if (!separator) return "expected ')' before end of line";
    if (separator.kind === ')') return { parameters, isVariadic, length: index + 1 };
    if (isVariadic) return `expected ')' after "..."`;
    if (separator.kind !== ',') return `expected ',' or ')', found "${separator.text}"`;
  }
}

function checkBody({ body, parameters }: Macro): Problem | undefined {
  if (body.at(0)?.kind === '##' || body.at(-1)?.kind === '##') {
    return "'##' cannot appear at either end of a macro expansion";
  }
  if (!parameters) return undefined;
  for (let index = 0; index < body.length; index++) {
    if (body[index].kind !== '#') continue;
    const operand = body.at(index + 1)?.name;
    if (!operand || !(parameters.includes(operand) || operand.text === '__VA_OPT__')) {
      return "'#' is not followed by a macro parameter";
    }
  }
  return undefined;
}

/** Makes a macro of the tokens that follow its name in a `#define`. */
export function parseMacro(
  at: Position,
  tokens: readonly Token[],
  variadicName: Name,
  reporter: Reporter,
): Macro | undefined {
  const isFunctionLike = tokens.length > 0 && tokens[0].kind === '(' && !tokens[0].hasSpaceBefore;
  const signature = isFunctionLike ? parseSignature(tokens, variadicName) : undefined;
  if (typeof signature === 'string') {
    reporter.error(at, signature);
    return undefined;
  }
  const body = signature ? tokens.slice(signature.length) : tokens;
  const macro = new Macro(at, signature?.parameters, !!signature?.isVariadic, body, undefined);
  const problem = checkBody(macro);
  if (problem) reporter.error(at, problem);
  return problem ? undefined : macro;
}
