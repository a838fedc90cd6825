const degree = 31;
const separation = 3;

/** `random`'s additive generator, which gives the sequences that programs see on GNU/Linux. */
export class AdditiveGenerator {
  private readonly state = new Int32Array(degree);
  private index = 0;

  constructor(seed: number) {
    this.state[0] = seed || 1;
    for (let index = 1; index < degree; index++) {
      const next = (16807 * this.state[index - 1]) % 0x7fffffff;
      this.state[index] = next < 0 ? next + 0x7fffffff : next;
    }
    for (let count = 0; count < 10 * degree; count++) this.next();
  }

  next(): number {
    const front = (this.index + separation) % degree;
    this.state[front] += this.state[this.index];
    this.index = (this.index + 1) % degree;
    return this.state[front] >>> 1;
  }
}

/** The generator of `drand48`, as POSIX defines it. */
export class CongruentialGenerator {
  private state: bigint;

  constructor(seed?: number) {
    this.state = seed === undefined ? 0n : (BigInt(seed >>> 0) << 16n) | 0x330en;
  }

  /** 48 bits. */
  next(): number {
    this.state = BigInt.asUintN(48, this.state * 0x5deece66dn + 11n);
    return Number(this.state);
  }
}
