/** The bytes that an access touches in the whole of a loop. */
import { extentOf } from '../analysis/aliases.js';
import type { Access } from './accesses.js';
import type { Surroundings } from './dependences.js';
import { Linear } from './linear.js';
import { hull } from './ranges.js';

export interface Footprint {
  readonly start: Linear;
  readonly size: Linear;
}

/** An index with a wider range than this is no index into a table, and spans unrelated objects. */
const MAXIMUM_TABLE_SIZE = 1n << 20n;

export class Footprints {
  private readonly accesses: readonly Access[];
  private readonly around: Surroundings;

  constructor(accesses: readonly Access[], around: Surroundings) {
    this.accesses = accesses;
    this.around = around;
  }

  /** For comparing with `other`. Nothing if it could be anywhere. */
  of(access: Access, other: Access): Footprint | undefined {
    if (access.offset) return this.ofIndexed(access);
    const base = access.start.withoutConstant;
    // Neighbors such as `a[i]` and `a[i + 1]` share one footprint, and so one check.
    const isNeighbor = ({ start, step, offset }: Access): boolean =>
      !offset && start.withoutConstant.key === base.key && step.key === access.step.key;
    const isRelated = other.start.withoutConstant.key === base.key;
    const { low, high } = hull(
      ...(isRelated ? [access] : this.accesses.filter(isNeighbor)).flatMap(({ start, size }) => [
        start.constant,
        start.constant + BigInt(size),
      ]),
    );
    const travel = this.around.checks.travel(access.step);
    const down = this.negativePart(travel, access.step);
    return {
      start: base.plus(low).plus(down),
      size: travel.minus(down.times(2n)).plus(high - low),
    };
  }

  private negativePart(travel: Linear, { known }: Linear): Linear {
    if (known !== undefined) return known < 0n ? travel : new Linear(0);
    const { setup } = this.around.body;
    const value = travel.emit(setup);
    return Linear.of(setup.binary('and', value, setup.immediate('sar', value, 63)));
  }

  private ofIndexed({ start, offset, size, original }: Access): Footprint | undefined {
    const { ranges, module, body } = this.around;
    const { origin } = extentOf(original);
    const object = typeof origin === 'string' ? module.data.get(origin) : undefined;
    if (object && module.linkageOf(object.name) !== 'weak')
      return { start: Linear.of(body.address(object.name)), size: new Linear(object.size) };
    if (typeof origin === 'object' && !origin.area)
      return { start: Linear.of(body.function.slotAddress(origin)), size: new Linear(origin.size) };
    const { low, high } = ranges.of(offset!);
    if (high - low > MAXIMUM_TABLE_SIZE) return undefined;
    return { start: start.plus(low), size: new Linear(high - low).plus(size) };
  }
}
