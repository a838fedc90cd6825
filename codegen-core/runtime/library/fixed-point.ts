import { integerRoot, scaled } from '../../simulator/float/arithmetic.js';
import { bitLength, finite, type Unpacked } from '../../simulator/float/format.js';

/** Arithmetic on whole numbers that stand for multiples of `2 ** -places`. */
export class FixedPoint {
  readonly one: bigint;
  private readonly shift: bigint;

  constructor(readonly places: number) {
    this.shift = BigInt(places);
    this.one = 1n << this.shift;
  }

  /** By Machin's formula. */
  pi(): bigint {
    return 16n * this.oddSeries(this.one / 5n, -1n) - 4n * this.oddSeries(this.one / 239n, -1n);
  }

  logOfTwo(): bigint {
    return 2n * this.oddSeries(this.one / 3n, 1n);
  }

  from(value: Unpacked): bigint {
    return scaled(value, -this.places);
  }

  /** The value times `2 ** exponent`. */
  toFloat(value: bigint, exponent = 0): Unpacked {
    return finite(value < 0n, value < 0n ? -value : value, exponent - this.places);
  }

  times(left: bigint, right: bigint): bigint {
    const product = left * right;
    return product < 0n ? -(-product >> this.shift) : product >> this.shift;
  }

  over(left: bigint, right: bigint): bigint {
    return (left << this.shift) / right;
  }

  root(value: bigint): bigint {
    return integerRoot(value << this.shift, 2n);
  }

  /** As a float, since it may lie far outside this type's range. */
  exp(value: bigint): Unpacked {
    const logOfTwo = this.logOfTwo();
    const twos = value / logOfTwo;
    // Past this, every format overflows or underflows.
    if (twos > 20_000n || twos < -20_000n)
      return this.toFloat(this.one + 1n, twos > 0n ? 20_000 : -20_000);
    const sums = this.factorialSeries(value - twos * logOfTwo);
    return this.toFloat(sums[0] + sums[1] + sums[2] + sums[3], Number(twos));
  }

  log(value: bigint): bigint {
    const twos = BigInt(bitLength(value) - 1 - this.places);
    const reduced = value >> twos;
    return (
      2n * this.oddSeries(this.over(reduced - this.one, reduced + this.one), 1n) +
      twos * this.logOfTwo()
    );
  }

  sineAndCosine(value: bigint): [bigint, bigint] {
    const sums = this.factorialSeries(value % (2n * this.pi()));
    return [sums[1] - sums[3], sums[0] - sums[2]];
  }

  /** As `atan2`, for a point off the negative axis and the origin. */
  angle(y: bigint, x: bigint): bigint {
    if (x < 0n) return (y < 0n ? -this.pi() : this.pi()) - this.angle(y, -x);
    // Each round halves the angle, so that the series converges fast.
    for (let round = 0; round < 3; round++) x += integerRoot(x * x + y * y, 2n);
    return 8n * this.oddSeries(this.over(y, x), -1n);
  }

  /** The terms `x ** n / n!`, summed by `n % 4`. */
  private factorialSeries(value: bigint): bigint[] {
    const sums = [0n, 0n, 0n, 0n];
    for (
      let term = this.one, index = 0;
      term !== 0n;
      term = this.times(term, value) / BigInt(++index)
    ) {
      sums[index % 4] += term;
    }
    return sums;
  }

  /** `x + sign * x ** 3 / 3 + x ** 5 / 5 ...`: `atanh` for 1 and `atan` for -1. */
  private oddSeries(value: bigint, sign: bigint): bigint {
    const ratio = sign * this.times(value, value);
    let sum = 0n;
    for (let power = value, divisor = 1n; power !== 0n; divisor += 2n) {
      sum += power / divisor;
      power = this.times(power, ratio);
    }
    return sum;
  }
}
