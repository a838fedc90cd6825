import { integerRoot, scaled } from '../../simulator/float/arithmetic.js';
import { bitLength, finite, type Unpacked } from '../../simulator/float/format.js';

/** How many bits of a result are right, however many places its size takes. */
export const accuracy = 320;

/** Past this power of two, every format overflows or underflows. */
const farthestExponent = 20_000n;

const absolute = (value: bigint): bigint => (value < 0n ? -value : value);

/** Arithmetic on whole numbers that stand for multiples of `2 ** -places`. */
export class FixedPoint {
  readonly one: bigint;
  private readonly shift: bigint;

  constructor(readonly places: number) {
    this.shift = BigInt(places);
    this.one = 1n << this.shift;
  }

  /** By Machin's formula, and to every place: a huge angle's remainder depends on all. */
  pi(): bigint {
    const inverseCotangent = (whole: bigint): bigint => {
      let sum = 0n;
      for (let power = this.one / whole, divisor = 1n; power !== 0n; divisor += 2n) {
        sum += power / divisor;
        power /= -whole * whole;
      }
      return sum;
    };
    return 16n * inverseCotangent(5n) - 4n * inverseCotangent(239n);
  }

  logOfTwo(): bigint {
    return 2n * this.oddSeries(this.one / 3n, 1n);
  }

  from(value: Unpacked): bigint {
    return scaled(value, -this.places);
  }

  /** The value times `2 ** exponent`. */
  toFloat(value: bigint, exponent = 0): Unpacked {
    return finite(value < 0n, absolute(value), exponent - this.places);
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
    if (absolute(twos) > farthestExponent) {
      return this.toFloat(this.one, Number(twos > 0n ? farthestExponent : -farthestExponent));
    }
    const sums = this.factorialSeries(value - twos * logOfTwo);
    return this.toFloat(sums[0] + sums[1] + sums[2] + sums[3], Number(twos));
  }

  log(value: bigint): bigint {
    // This leaves from 3/4 to 3/2, so that no term cancels another for a value near 1.
    const twos = BigInt(bitLength((4n * value) / 3n) - 1 - this.places);
    const reduced = value >> twos;
    const rest = 2n * this.oddSeries(this.over(reduced - this.one, reduced + this.one), 1n);
    return twos === 0n ? rest : rest + twos * this.logOfTwo();
  }

  sineAndCosine(value: bigint): [bigint, bigint] {
    const sums = this.factorialSeries(
      absolute(value) < this.one ? value : value % (2n * this.pi()),
    );
    return [sums[1] - sums[3], sums[0] - sums[2]];
  }

  /** As `atan2`, anywhere but at the origin. */
  angle(y: bigint, x: bigint): bigint {
    if (x < 0n) return (y < 0n ? -this.pi() : this.pi()) - this.angle(y, -x);
    // Each round halves the angle, so that the series converges fast.
    for (let round = 0; round < 3; round++) x += integerRoot(x * x + y * y, 2n);
    return 8n * this.oddSeries(this.over(y, x), -1n);
  }

  /** The terms `x ** n / n!`, summed by `n % 4`. */
  private factorialSeries(value: bigint): bigint[] {
    const sums = [0n, 0n, 0n, 0n];
    const negligible = absolute(value) >> BigInt(accuracy);
    for (let term = this.one, index = 0; absolute(term) > negligible; index++) {
      sums[index % 4] += term;
      term = this.times(term, value) / BigInt(index + 1);
    }
    return sums;
  }

  /** `x + sign * x ** 3 / 3 + x ** 5 / 5 ...`: `atanh` for 1 and `atan` for -1. */
  private oddSeries(value: bigint, sign: bigint): bigint {
    const ratio = sign * this.times(value, value);
    const negligible = absolute(value) >> BigInt(accuracy);
    let sum = 0n;
    for (let power = value, divisor = 1n; absolute(power) > negligible; divisor += 2n) {
      sum += power / divisor;
      power = this.times(power, ratio);
    }
    return sum;
  }
}
