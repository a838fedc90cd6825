/**
 * A vector loop makes each access for many iterations before it goes on to the next access. Of two
 * accesses, the `first` in the body thus overtakes the `second` of earlier iterations. That is wrong
 * if the two meet there, and one of them stores.
 */
import type { IrModule } from '../../ir/module.js';
import { type Aliases, type Extent, extentAt, extentOf } from '../analysis/aliases.js';
import type { Access } from './accesses.js';
import type { Body } from './body.js';
import type { Checks } from './checks.js';
import { type Footprint, Footprints } from './footprints.js';
import { Linear } from './linear.js';
import { Missed } from './missed.js';
import { hull, type Range, type Ranges } from './ranges.js';
import type { TripCount } from './trip-count.js';

/** With vectors of `n` lanes, `gap` must lie outside `low` to `high + n * step`. */
export interface Distance extends Range {
  readonly gap: Linear;
  readonly step: bigint;
}

export interface Dependences {
  /** The most iterations that may run together, if there is a limit. */
  readonly reach?: bigint;
  /** To be checked before the loop, once the length of a vector is known. */
  readonly distances: readonly Distance[];
  /** The accesses that may meet an earlier one, and so must not go before it. */
  readonly followers: ReadonlySet<Access>;
}

export interface Surroundings {
  readonly body: Body;
  readonly trips: TripCount;
  readonly checks: Checks;
  readonly ranges: Ranges;
  readonly aliases: Aliases;
  readonly module: IrModule;
}

const DEPENDS = 'an iteration depends on the one before it through memory';
const MAY_DEPEND = 'an iteration may depend on an earlier one through memory';
const INDEXED = 'an indexed access may overlap another access';

class Analysis {
  reach: bigint | undefined = undefined;
  readonly distances = new Map<string, Distance>();
  readonly followers = new Set<Access>();
  private readonly around: Surroundings;
  private readonly footprints: Footprints;

  constructor(accesses: readonly Access[], around: Surroundings) {
    this.around = around;
    this.footprints = new Footprints(accesses, around);
  }

  /** Lanes of a strided store land in any order. */
  orderWithItself({ step, size, offset }: Access): void {
    if (!offset) this.requireStepOver(step, BigInt(size));
  }

  order(first: Access, second: Access): void {
    const gap = second.start.minus(first.start);
    const isRelated = gap.known !== undefined;
    if (!isRelated && !this.mayMeet(first, second)) return;
    this.followers.add(second);
    const step = first.step.known;
    const isParallel = !first.offset && !second.offset && first.step.key === second.step.key;
    if (isParallel && step) return this.orderParallel(first, second, gap, step);
    if (isParallel && isRelated) {
      const { low, high } = hull(
        0n,
        BigInt(first.size),
        gap.known,
        gap.known + BigInt(second.size),
      );
      return this.requireStepOver(first.step, high - low);
    }
    if (!this.staysAhead(first, second, gap)) this.keepApart(first, second);
  }

  private mayMeet(first: Access, second: Access): boolean {
    const { aliases, body, module } = this.around;
    // Memory takes the type of each store, so types tell only that a load cannot see one.
    const isTyped = !first.isStore || !body.varies(second.instruction) || second.offset;
    const meet = (extent: (access: Access) => Extent): boolean => {
      const extents = [first, second].map(extent);
      const isConstant = ({ origin }: Extent): boolean =>
        typeof origin === 'string' && module.data.get(origin)?.readOnly === true;
      if (extents.some(isConstant)) return false;
      return aliases.mayShareObject(
        extents[0],
        isTyped ? extents[1] : { ...extents[1], aliasSet: 0 },
      );
    };
    // A pointer that steps through an array hides which one, but its start tells.
    const isPlain = !first.offset && !second.offset;
    return (
      meet(({ original }) => extentOf(original)) &&
      (!isPlain || meet(({ start, size }) => extentAt(start.emit(body.setup), size)))
    );
  }

  /** Both move by `step`. */
  private orderParallel(first: Access, second: Access, given: Linear, step: bigint): void {
    // Going down is the mirror image of going up, where an access ends at its address.
    const [ahead, behind] = (step > 0n ? [first, second] : [second, first]).map(({ size }) =>
      BigInt(size),
    );
    const [gap, stride] = step > 0n ? [given, step] : [given.times(-1n), -step];
    // They meet `k` iterations apart if `k * stride - behind < gap < k * stride + ahead`.
    if (gap.known !== undefined) {
      const least = gap.known < ahead ? 1n : (gap.known - ahead) / stride + 1n;
      if (least * stride - behind >= gap.known || least >= this.around.trips.maximum) return;
      if (least === 1n) throw new Missed(DEPENDS);
      this.reach = hull(least, this.reach ?? least).low;
      return;
    }
    const key = `${gap.withoutConstant.key} ${stride}`;
    const low = stride - behind + 1n - gap.constant;
    const high = ahead - stride - 1n - gap.constant;
    const known = this.distances.get(key) ?? { low, high };
    this.distances.set(key, {
      gap: gap.withoutConstant,
      step: stride,
      low: hull(low, known.low).low,
      high: hull(high, known.high).high,
    });
  }

  /** As in `a[i] = a[2 * i]`: the first starts past the second's end, and is at least as fast. */
  private staysAhead(first: Access, second: Access, { known }: Linear): boolean {
    const [fast, slow] = [first.step.known, second.step.known];
    if (known === undefined || !fast || !slow || first.offset || second.offset) return false;
    return fast >= slow && slow > 0n && known + BigInt(second.size) <= fast;
  }

  private keepApart(first: Access, second: Access): void {
    const [one, other] = [first, second].map((access): Footprint => {
      const footprint = this.footprints.of(access, access === first ? second : first);
      if (!footprint) throw new Missed(INDEXED);
      return footprint;
    });
    const gap = other.start.minus(one.start);
    const isPast = (distance: Linear, size: Linear): boolean =>
      (distance.minus(size).known ?? -1n) >= 0n;
    if (isPast(gap, one.size) || isPast(gap.times(-1n), other.size)) return;
    const reason = (first.offset ?? second.offset) ? INDEXED : MAY_DEPEND;
    const firstGap = second.start.minus(first.start).known;
    if (firstGap !== undefined && firstGap < first.size && -firstGap < second.size)
      throw new Missed(reason);
    const [left, right] = one.start.key < other.start.key ? [one, other] : [other, one];
    const reachable = right.size.plus(-1);
    const distance = right.start.minus(left.start).plus(reachable);
    this.around.checks.require('uge', distance, left.size.plus(reachable), reason);
  }

  private requireStepOver(step: Linear, size: bigint): void {
    this.around.checks.require('uge', step.plus(size - 1n), new Linear(2n * size - 1n), DEPENDS);
  }
}

export function findDependences(accesses: readonly Access[], around: Surroundings): Dependences {
  const analysis = new Analysis(accesses, around);
  accesses.forEach((second, index) => {
    if (second.isStore) analysis.orderWithItself(second);
    for (const first of accesses.slice(0, index)) {
      if (first.isStore || second.isStore) analysis.order(first, second);
    }
  });
  const { reach, distances, followers } = analysis;
  return { reach, distances: [...distances.values()], followers };
}
