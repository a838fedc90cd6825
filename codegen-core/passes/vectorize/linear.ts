import type { Emitter } from '../../ir/emitter.js';
import type { Value } from '../../ir/instruction.js';
import { hull, type Range, type Ranges } from './ranges.js';

/** A constant plus multiples of words that the loop does not change, modulo `2 ** 64`. */
export class Linear {
  readonly constant: bigint;
  private readonly terms: ReadonlyMap<Value, bigint>;

  constructor(constant: bigint | number, terms: Iterable<readonly [Value, bigint]> = []) {
    this.constant = BigInt.asIntN(64, BigInt(constant));
    this.terms = new Map(
      [...terms]
        .map(([value, factor]) => [value, BigInt.asIntN(64, factor)] as const)
        .filter(([, factor]) => factor !== 0n)
        .sort(([first], [second]) => first.id - second.id),
    );
  }

  static of(value: Value): Linear {
    return value.op === 'const' ? new Linear(value.value) : new Linear(0, [[value, 1n]]);
  }

  /** The number that it is, if it is one. */
  get known(): bigint | undefined {
    return this.terms.size === 0 ? this.constant : undefined;
  }

  get withoutConstant(): Linear {
    return new Linear(0, this.terms);
  }

  /** Equal for equal forms. */
  get key(): string {
    return [this.constant, ...[...this.terms].map(([{ id }, factor]) => `${factor}*${id}`)].join(
      '+',
    );
  }

  plus(other: Linear | bigint | number): Linear {
    if (!(other instanceof Linear)) return new Linear(this.constant + BigInt(other), this.terms);
    const terms = new Map(this.terms);
    for (const [value, factor] of other.terms) terms.set(value, factor + (terms.get(value) ?? 0n));
    return new Linear(this.constant + other.constant, terms);
  }

  minus(other: Linear): Linear {
    return this.plus(other.times(-1n));
  }

  times(factor: bigint): Linear {
    const terms = [...this.terms].map(([value, own]) => [value, own * factor] as const);
    return new Linear(this.constant * factor, terms);
  }

  /** Emits a multiplication unless one of the two is a number. */
  product(other: Linear, emitter: Emitter): Linear {
    if (other.known !== undefined) return this.times(other.known);
    if (this.known !== undefined) return other.times(this.known);
    return Linear.of(emitter.binary('mul', this.emit(emitter), other.emit(emitter)));
  }

  /** As a sum of whole numbers that does not wrap. */
  range(ranges: Ranges): Range {
    let { low, high } = hull(this.constant);
    for (const [value, factor] of this.terms) {
      const own = ranges.of(value);
      const scaled = hull(own.low * factor, own.high * factor);
      [low, high] = [low + scaled.low, high + scaled.high];
    }
    return { low, high };
  }

  emit(emitter: Emitter): Value {
    const scaled = (sign: bigint): Value[] =>
      [...this.terms]
        .filter(([, factor]) => factor * sign > 0n)
        .map(([value, factor]) => emitter.immediate('mul', value, factor * sign));
    const [first, ...added] = scaled(1n);
    let sum = first ?? emitter.constant('i64', this.constant);
    for (const term of added) sum = emitter.binary('add', sum, term);
    for (const term of scaled(-1n)) sum = emitter.binary('sub', sum, term);
    return first ? emitter.offset(sum, this.constant) : sum;
  }
}
