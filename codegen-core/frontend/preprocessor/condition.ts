import { integerOperation, truth, wrap } from '../constants/integer.js';
import { limits } from '../limits.js';
import { parseNumber } from '../literals/number.js';
import { characterValue, encodingPrefix } from '../literals/text.js';
import { type BinaryOperator, precedenceOf } from '../precedence.js';
import type { Session } from '../session.js';
import type { Expander } from './expander.js';
import type { Token } from './token.js';

/** An `intmax_t` or a `uintmax_t`. */
interface Value {
  readonly bits: bigint;
  readonly isUnsigned: boolean;
}

function valueOf(bits: bigint, isUnsigned = false): Value {
  return { bits: wrap(bits, 64, !isUnsigned), isUnsigned };
}

class Malformed extends Error {}

/** Evaluates the controlling expression of `#if` or `#elif` (C17 6.10.1). */
export function evaluateCondition(
  session: Session,
  expander: Expander,
  directive: Token,
  tokens: readonly Token[],
): boolean {
  return expander.within(tokens, () => {
    try {
      if (tokens.length === 0) throw new Malformed(`#${directive.text} with no expression`);
      return new Condition(session, expander).whole().bits !== 0n;
    } catch (error) {
      if (!(error instanceof Malformed)) throw error;
      session.reporter.error(directive.at, error.message);
      return false;
    }
  });
}

/** Each method takes `isLive`, which is false in an operand that is not evaluated. */
class Condition {
  private token: Token;
  private depth = 0;

  constructor(
    private readonly session: Session,
    private readonly expander: Expander,
  ) {
    this.token = expander.next();
  }

  whole(): Value {
    const value = this.expression(true);
    if (this.token.kind === 'end') return value;
    if (this.token.kind === ')') throw new Malformed("missing '(' in expression");
    throw new Malformed(`missing binary operator before token "${this.token.text}"`);
  }

  private accept(kind: string): boolean {
    if (this.token.kind !== kind) return false;
    this.token = this.expander.next();
    return true;
  }

  private expression(isLive: boolean): Value {
    let value = this.conditional(isLive);
    while (this.accept(',')) value = this.conditional(isLive);
    return value;
  }

  private conditional(isLive: boolean): Value {
    const condition = this.binary(1, isLive);
    if (!this.accept('?')) return condition;
    const holds = condition.bits !== 0n;
    const whenTrue = this.expression(isLive && holds);
    if (!this.accept(':')) throw new Malformed("'?' without following ':'");
    const whenFalse = this.conditional(isLive && !holds);
    const isUnsigned = whenTrue.isUnsigned || whenFalse.isUnsigned;
    return valueOf((holds ? whenTrue : whenFalse).bits, isUnsigned);
  }

  private binary(loosest: number, isLive: boolean): Value {
    let left = this.unary(isLive);
    while (precedenceOf(this.token.kind) >= loosest) {
      const operator = this.token.kind as BinaryOperator;
      this.accept(operator);
      if (this.token.kind === 'end')
        throw new Malformed(`operator '${operator}' has no right operand`);
      const isDecided = operator === (left.bits === 0n ? '&&' : '||');
      const right = this.binary(precedenceOf(operator) + 1, isLive && !isDecided);
      left = apply(operator, left, right, isLive);
    }
    return left;
  }

  private unary(isLive: boolean): Value {
    if (++this.depth > limits.nesting) {
      throw new Malformed(`#if nests more than ${limits.nesting} deep`);
    }
    const { kind } = this.token;
    let value: Value;
    if (['+', '-', '~', '!'].includes(kind) && this.accept(kind)) {
      const { bits, isUnsigned } = this.unary(isLive);
      if (kind === '!') value = valueOf(truth(bits === 0n));
      else value = valueOf(kind === '-' ? -bits : kind === '~' ? ~bits : bits, isUnsigned);
    } else if (this.accept('(')) {
      value = this.expression(isLive);
      if (!this.accept(')')) throw new Malformed("missing ')' in expression");
    } else {
      value = this.primary(this.token);
      this.accept(kind);
    }
    this.depth--;
    return value;
  }

  private primary(token: Token): Value {
    const { language, reporter, types } = this.session;
    switch (token.kind) {
      case 'identifier':
        if (token.text === 'defined') return this.defined();
        return valueOf(truth(token.text === 'true' && language.standard >= 2023));
      case 'number':
        return numberValue(token);
      case 'character': {
        const prefix = encodingPrefix(token);
        const type = types.character(prefix);
        return valueOf(characterValue(token, type, reporter), prefix !== '' && !type.isSigned);
      }
      case 'end':
        throw new Malformed('expected value in expression');
      default:
        throw new Malformed(`token "${token.text}" is not valid in preprocessor expressions`);
    }
  }

  private defined(): Value {
    const first = this.expander.nextUnexpanded();
    const { name } = first.kind === '(' ? this.expander.nextUnexpanded() : first;
    if (!name) throw new Malformed('operator "defined" requires an identifier');
    if (first.kind === '(' && this.expander.nextUnexpanded().kind !== ')') {
      throw new Malformed(`missing ')' after "defined"`);
    }
    return valueOf(truth(name.macro !== undefined));
  }
}

function numberValue({ text }: Token): Value {
  const literal = parseNumber(text);
  if (literal.kind === 'invalid') throw new Malformed(literal.problem);
  if (literal.kind === 'floating')
    throw new Malformed('floating constant in preprocessor expression');
  return valueOf(literal.value, literal.isUnsigned || literal.value >= 1n << 63n);
}

function apply(operator: BinaryOperator, left: Value, right: Value, isLive: boolean): Value {
  if (operator === '<<' || operator === '>>') {
    const count = right.bits > 64n ? 64n : right.bits < -64n ? -64n : right.bits;
    return valueOf(integerOperation(operator, left.bits, count), left.isUnsigned);
  }
  const isUnsigned = left.isUnsigned || right.isUnsigned;
  if ((operator === '/' || operator === '%') && right.bits === 0n) {
    if (isLive) throw new Malformed('division by zero in #if');
    return valueOf(0n, isUnsigned);
  }
  const [first, second] = [left, right].map(({ bits }) => valueOf(bits, isUnsigned).bits);
  const isTest = /^(?:[<>]=?|[=!]=|&&|\|\|)$/.test(operator);
  return valueOf(integerOperation(operator, first, second), isUnsigned && !isTest);
}
