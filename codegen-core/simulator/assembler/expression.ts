import { reject } from '../stops.js';
import type { Expression, Location } from './object.js';
import type { SymbolTable } from './symbols.js';
import { namePattern, unescape } from './text.js';

type Apply = (left: bigint, right: bigint) => bigint;

export interface Scope {
  readonly symbols: SymbolTable;
  here(): Location;
}

const wrap = (value: bigint): bigint => BigInt.asIntN(64, value);
const truth = (holds: boolean): bigint => (holds ? -1n : 0n);
const divisor = (value: bigint): bigint => value || reject('division by zero');
const isShiftCount = (count: bigint): boolean => count >= 0n && count < 64n;
const subtract: Apply = (left, right) => left - right;

/** From the loosest to the tightest. Unlike in C, the bitwise operators bind tighter than `+`. */
const levels: readonly Readonly<Record<string, Apply>>[] = [
  { '||': (left, right) => BigInt(left !== 0n || right !== 0n) },
  { '&&': (left, right) => BigInt(left !== 0n && right !== 0n) },
  {
    '==': (left, right) => truth(left === right),
    '!=': (left, right) => truth(left !== right),
    '<>': (left, right) => truth(left !== right),
    '<': (left, right) => truth(left < right),
    '>': (left, right) => truth(left > right),
    '<=': (left, right) => truth(left <= right),
    '>=': (left, right) => truth(left >= right),
  },
  { '+': (left, right) => left + right, '-': subtract },
  {
    '|': (left, right) => left | right,
    '&': (left, right) => left & right,
    '^': (left, right) => left ^ right,
    '!': (left, right) => left | ~right,
  },
  {
    '*': (left, right) => wrap(left * right),
    '/': (left, right) => wrap(left) / divisor(wrap(right)),
    '%': (left, right) => wrap(left) % divisor(wrap(right)),
    '<<': (left, right) => (isShiftCount(right) ? wrap(left << right) : 0n),
    '>>': (left, right) => (isShiftCount(right) ? BigInt.asUintN(64, left) >> right : 0n),
  },
];

const infixOperators: ReadonlyMap<string | undefined, { level: number; apply: Apply }> = new Map(
  levels.flatMap((operators, level) =>
    Object.entries(operators).map(([text, apply]) => [text, { level, apply }]),
  ),
);

const prefixOperators: ReadonlyMap<string, Apply> = new Map<string, Apply>([
  ['+', (_, value) => value],
  ['-', subtract],
  ['~', (_, value) => ~value],
  ['!', (_, value) => BigInt(value === 0n)],
]);

const token = new RegExp(
  String.raw`${namePattern}(?:@plt)?|'\\?.'?|<<|>>|<>|[<>=!]=|&&|\|\||\S`,
  'g',
);
const name = new RegExp(`^${namePattern}`);
const mostTokens = 1000;

function asLocation(expression: Expression): Location | undefined {
  if (typeof expression === 'bigint') return undefined;
  const value = expression.kind === 'symbol' ? expression.symbol.value : expression;
  return typeof value === 'object' && value.kind === 'location' ? value : undefined;
}

/** Folds what is known already, so that `.zero end - start` has a size. */
function combine(apply: Apply, left: Expression, right: Expression): Expression {
  if (typeof left === 'bigint' && typeof right === 'bigint') return apply(left, right);
  const [end, start] = [asLocation(left), asLocation(right)];
  if (apply === subtract && end && end.fragment === start?.fragment) {
    return BigInt(end.offset - start.offset);
  }
  return { kind: 'operation', apply, left, right };
}

class ExpressionParser {
  private index = 0;

  constructor(
    private readonly tokens: readonly string[],
    private readonly scope: Scope,
  ) {}

  whole(): Expression {
    const expression = this.infix(0);
    if (this.index < this.tokens.length) reject(`unexpected '${this.tokens[this.index]}'`);
    return expression;
  }

  private infix(lowestLevel: number): Expression {
    let left = this.operand();
    for (;;) {
      const operator = infixOperators.get(this.tokens[this.index]);
      if (!operator || operator.level < lowestLevel) return left;
      this.index++;
      left = combine(operator.apply, left, this.infix(operator.level + 1));
    }
  }

  private operand(): Expression {
    const text = this.tokens.at(this.index++) ?? reject('an operand is missing');
    const prefix = prefixOperators.get(text);
    if (prefix) return combine(prefix, 0n, this.operand());
    if (text === '(') {
      const inner = this.infix(0);
      return this.tokens[this.index++] === ')' ? inner : reject("missing ')'");
    }
    if (text === '.') return this.scope.here();
    if (text.startsWith("'") && text.length > 1) return BigInt(unescape(text.slice(1))[0]);
    if (/^\d/.test(text)) return this.number(text);
    const symbol = this.scope.symbols.get(name.exec(text)?.[0] ?? reject(`unexpected '${text}'`));
    return typeof symbol.value === 'bigint' ? symbol.value : { kind: 'symbol', symbol };
  }

  private number(text: string): Expression {
    if (/^\d+[bf]$/.test(text)) {
      const symbol = this.scope.symbols.numeric(text.slice(0, -1), text.endsWith('f'));
      return { kind: 'symbol', symbol };
    }
    const digits = /^(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)u?l*$/i.exec(text)?.[1];
    if (digits === undefined) reject(`'${text}' is not a number`);
    return BigInt(/^0\d/.test(digits) ? `0o${digits}` : digits);
  }
}

export function parseExpression(text: string, scope: Scope): Expression {
  if (/^(?:-?[1-9]\d*|0)$/.test(text)) return BigInt(text);
  const tokens = text.match(token) ?? [];
  if (tokens.length > mostTokens) reject(`an expression has more than ${mostTokens} tokens`);
  return new ExpressionParser(tokens, scope).whole();
}

/** As a signed 64-bit number. */
export function parseConstant(text: string, scope: Scope): bigint {
  const value = parseExpression(text, scope);
  if (typeof value !== 'bigint') reject(`'${text}' is not a constant`);
  return value >= 2n ** 64n ? reject(`'${text}' does not fit in 64 bits`) : wrap(value);
}
