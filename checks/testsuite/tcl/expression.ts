import { TclError, Undecidable } from './errors.js';
import { type Part, Reader } from './syntax.js';
import { fromBoolean, parseList, parseNumber, toBoolean, toNumber } from './values.js';

type Substitute = (parts: readonly Part[]) => Promise<string>;
/** A parsed expression. Operands stay unevaluated until needed, for `&&`, `||` and `?:`. */
type Expression = (substitute: Substitute) => Promise<string>;
type Operation = (left: string, right: string) => string;

/** From the loosest to the tightest. */
const precedence = [
  /\|\|/y,
  /&&/y,
  /\|(?!\|)/y,
  /\^/y,
  /&(?!&)/y,
  /==|!=|(?:eq|ne|in|ni)\b/y,
  /<=|>=|<(?!<)|>(?!>)/y,
  /<<|>>/y,
  /[-+]/y,
  /[*/%]/y,
];

/** Numbers compare as numbers, and anything else as text. */
function comparison(holds: (order: number) => boolean): Operation {
  return (left, right) => {
    const [first, second] = [parseNumber(left), parseNumber(right)];
    if (first !== undefined && second !== undefined) return fromBoolean(holds(first - second));
    return fromBoolean(holds(left === right ? 0 : left < right ? -1 : 1));
  };
}

function arithmetic(compute: (left: number, right: number) => number): Operation {
  return (left, right) => {
    const result = compute(toNumber(left), toNumber(right));
    if (!Number.isFinite(result)) throw new TclError('divide by zero');
    return String(/[.]/.test(left + right) ? result : Math.floor(result));
  };
}

const operations: Readonly<Record<string, Operation>> = {
  '==': comparison((order) => order === 0),
  '!=': comparison((order) => order !== 0),
  '<': comparison((order) => order < 0),
  '>': comparison((order) => order > 0),
  '<=': comparison((order) => order <= 0),
  '>=': comparison((order) => order >= 0),
  eq: (left, right) => fromBoolean(left === right),
  ne: (left, right) => fromBoolean(left !== right),
  in: (left, right) => fromBoolean(parseList(right).includes(left)),
  ni: (left, right) => fromBoolean(!parseList(right).includes(left)),
  '|': arithmetic((left, right) => left | right),
  '^': arithmetic((left, right) => left ^ right),
  '&': arithmetic((left, right) => left & right),
  '<<': arithmetic((left, right) => left * 2 ** right),
  '>>': arithmetic((left, right) => left / 2 ** right),
  '+': arithmetic((left, right) => left + right),
  '-': arithmetic((left, right) => left - right),
  '*': arithmetic((left, right) => left * right),
  '/': arithmetic((left, right) => left / right),
  '%': arithmetic((left, right) => left - right * Math.floor(left / right)),
};

function accept(reader: Reader, pattern: RegExp): string | undefined {
  reader.take(/(?:\s|\\\n)*/y);
  return reader.take(pattern);
}

function expect(reader: Reader, pattern: RegExp): string {
  const found = accept(reader, pattern);
  if (found === undefined) throw new TclError(`syntax error in expression "${reader.text}"`);
  return found;
}

/** operand: (`!` | `-` | `+`) operand | `(` conditional `)` | word | substitution | literal */
function operand(reader: Reader): Expression {
  const sign = accept(reader, /[-+!]/y);
  if (sign !== undefined) {
    const inner = reader.nested(() => operand(reader));
    if (sign === '!') return async (substitute) => fromBoolean(!toBoolean(await inner(substitute)));
    return async (substitute) => operations[sign]('0', await inner(substitute));
  }
  if (reader.take(/\(/y)) {
    const inner = reader.nested(() => conditional(reader));
    expect(reader, /\)/y);
    return inner;
  }
  const call = reader.take(/[a-z]\w*\(/y);
  if (call !== undefined) throw new Undecidable(`gnit lacks the Tcl function ${call})`);
  const parts = reader.delimited() ?? [reader.substitution() ?? expect(reader, /[\w.]+/y)];
  return (substitute) => substitute(parts);
}

function combine(operator: string, left: Expression, right: Expression): Expression {
  if (operator in operations) {
    return async (substitute) =>
      operations[operator](await left(substitute), await right(substitute));
  }
  const decisive = operator === '||';
  return async (substitute) => {
    if (toBoolean(await left(substitute)) === decisive) return fromBoolean(decisive);
    return fromBoolean(toBoolean(await right(substitute)));
  };
}

function binary(reader: Reader, level: number): Expression {
  if (level === precedence.length) return operand(reader);
  let left = binary(reader, level + 1);
  for (;;) {
    const operator = accept(reader, precedence[level]);
    if (operator === undefined) return left;
    left = combine(operator, left, binary(reader, level + 1));
  }
}

/** conditional: binary [`?` conditional `:` conditional] */
function conditional(reader: Reader): Expression {
  const condition = binary(reader, 0);
  if (!accept(reader, /\?/y)) return condition;
  const then = reader.nested(() => conditional(reader));
  expect(reader, /:/y);
  const otherwise = reader.nested(() => conditional(reader));
  return async (substitute) =>
    (toBoolean(await condition(substitute)) ? then : otherwise)(substitute);
}

export function evaluateExpression(text: string, substitute: Substitute): Promise<string> {
  const reader = new Reader(text);
  const expression = conditional(reader);
  expect(reader, /$/y);
  return expression(substitute);
}
