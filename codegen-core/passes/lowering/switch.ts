import { Emitter } from '../../ir/emitter.js';
import type { Block, IrFunction } from '../../ir/function.js';
import { LayoutChanges, removeUnreachableBlocks, splitEdge } from '../../ir/graph.js';
import type { Value } from '../../ir/instruction.js';
import type { IntegerComparison } from '../../ir/opcodes.js';
import { bitsOf } from '../../ir/types.js';
import { unsignedWidth } from '../../ir/widths.js';
import type { PassContext } from '../pass.js';

interface Bounds {
  readonly low: bigint;
  readonly high: bigint;
}

interface Case extends Bounds {
  readonly target: Block;
}

/** Cases that one test or one table decides. */
interface Cluster extends Bounds {
  readonly kind: 'range' | 'table' | 'bits';
  readonly cases: readonly Case[];
}

/** Up to this many clusters are tested in turn, and more are halved. */
const LINEAR_CLUSTERS = 3;
/** The fewest cases of one target that are worth a test against a mask. */
const BIT_TEST_CASES = 3;
/** A cluster is not extended past this many cases that all fail to make it dense. */
const LOOKAHEAD = 64;

function mergeNeighbors(cases: readonly Case[]): Case[] {
  const merged: Case[] = [];
  for (const next of cases) {
    const last = merged.at(-1);
    if (last?.target !== next.target || last.high + 1n !== next.low) merged.push(next);
    else merged[merged.length - 1] = { ...last, high: next.high };
  }
  return merged;
}

function findClusters(cases: readonly Case[], { target, parameters }: PassContext): Cluster[] {
  const clusters: Cluster[] = [];
  const growth = parameters['jump-table-max-growth-ratio'];
  const wordBits = bitsOf(target.layout.addressType);
  for (let start = 0; start < cases.length;) {
    const span = (end: number): number => Number(cases[end - 1].high - cases[start].low) + 1;
    let [tableEnd, bitsEnd] = [start + 1, start + 1];
    for (let end = start + 2; end <= Math.min(cases.length, tableEnd + LOOKAHEAD); end++) {
      if (span(end) <= (end - start) * growth) tableEnd = end;
      const isAlike = cases[end - 1].target === cases[start].target;
      if (bitsEnd === end - 1 && isAlike && span(end) <= wordBits) bitsEnd = end;
    }
    const fitsTable = tableEnd - start >= target.costs.jumpTableCases && tableEnd > bitsEnd;
    const kind = fitsTable ? 'table' : bitsEnd - start >= BIT_TEST_CASES ? 'bits' : 'range';
    const end = { table: tableEnd, bits: bitsEnd, range: start + 1 }[kind];
    const members = cases.slice(start, end);
    clusters.push({ kind, low: cases[start].low, high: cases[end - 1].high, cases: members });
    start = end;
  }
  return clusters;
}

class SwitchLowering extends Emitter {
  private readonly anchor: Block;
  private readonly layout: LayoutChanges<Block>;
  private readonly value: Value;
  private readonly otherwise: Block;

  constructor(owner: IrFunction, block: Block, layout: LayoutChanges<Block>) {
    super(owner, block);
    this.anchor = block;
    this.layout = layout;
    this.value = block.terminator.operands[0];
    this.location = block.terminator.location;
    // Several tests may lead to one successor, so its phis get a block of their own to look at.
    for (const successor of block.successors.slice()) {
      if (successor.instructions[0].op !== 'phi') continue;
      layout.placeBefore(successor, splitEdge(owner, block, successor));
    }
    this.otherwise = block.successors[0];
  }

  lower(context: PassContext): void {
    const { successors, instructions } = this.anchor;
    const [bits, width] = [bitsOf(this.value.type), unsignedWidth(this.value)];
    const limit = 1n << BigInt(Math.min(width, bits - 1));
    const bounds = { low: width < bits ? 0n : -limit, high: limit - 1n };
    const cases = instructions
      .pop()!
      .cases.filter(({ successor }) => successor !== 0)
      .map(({ low, high, successor }) => ({ low, high, target: successors[successor] }));
    for (const { predecessors } of successors)
      predecessors.splice(predecessors.indexOf(this.anchor), 1);
    this.decide(findClusters(mergeNeighbors(cases), context), bounds);
  }

  /** The value is known to be within `bounds`. */
  private decide(clusters: readonly Cluster[], bounds: Bounds): void {
    if (clusters.length <= LINEAR_CLUSTERS) {
      // A table serves the most cases, so it is tried first.
      for (const cluster of clusters.toSorted((a, b) => b.cases.length - a.cases.length)) {
        const next = this.function.newBlock();
        this.test(cluster, bounds, next);
        this.enter(next);
      }
      return this.terminate('jump', [], [this.otherwise]);
    }
    const middle = clusters.length >> 1;
    const pivot = clusters[middle].low;
    const [below, above] = [this.function.newBlock(), this.function.newBlock()];
    this.terminate('branch', [this.against('slt', this.value, pivot)], [below, above]);
    this.enter(below);
    this.decide(clusters.slice(0, middle), { low: bounds.low, high: pivot - 1n });
    this.enter(above);
    this.decide(clusters.slice(middle), { low: pivot, high: bounds.high });
  }

  private test(cluster: Cluster, bounds: Bounds, next: Block): void {
    const { kind, high, cases } = cluster;
    if (kind === 'range') {
      return this.terminate('branch', [this.isWithin(cluster, bounds)], [cases[0].target, next]);
    }
    // A few more entries save the subtraction.
    const fitsFromZero =
      kind === 'table' ? cluster.low < 3n : high < bitsOf(this.function.addressType);
    const low = cluster.low > 0n && fitsFromZero ? 0n : cluster.low;
    const inside = this.function.newBlock();
    const offset = this.offset(this.value, -low);
    if (low <= bounds.low && bounds.high <= high) this.terminate('jump', [], [inside]);
    else
      this.terminate(
        'branch',
        [this.against('ule', offset, high - low)],
        [inside, next],
        kind === 'table' || undefined,
      );
    this.enter(inside);
    const index = this.resize(offset, this.function.addressType, true);
    if (kind === 'table') this.jumpThroughTable(index, low, cluster, next);
    else this.testBit(index, low, cases, next);
  }

  private jumpThroughTable(index: Value, start: bigint, cluster: Cluster, next: Block): void {
    const successors = new Map<Block, number>();
    const entries: number[] = [];
    const fill = (end: bigint, target: Block): void => {
      if (entries.length >= end - start) return;
      if (!successors.has(target)) successors.set(target, successors.size);
      while (entries.length < end - start) entries.push(successors.get(target)!);
    };
    // What lies below the cluster may belong to another.
    fill(cluster.low, next);
    for (const { low, high, target } of cluster.cases) {
      fill(low, this.otherwise);
      fill(high + 1n, target);
    }
    this.terminate('jumpTable', [index], [...successors.keys()], entries);
  }

  private testBit(index: Value, start: bigint, cases: readonly Case[], next: Block): void {
    let mask = 0n;
    for (const { low, high } of cases) mask |= (2n << (high - start)) - (1n << (low - start));
    const bit = this.immediate(
      'and',
      this.binary('shr', this.constant(index.type, mask), index),
      1,
    );
    this.terminate('branch', [bit], [cases[0].target, next]);
  }

  private isWithin({ low, high }: Bounds, bounds: Bounds): Value {
    if (low <= bounds.low && bounds.high <= high) return this.constant('i32', 1);
    if (low === high) return this.against('eq', this.value, low);
    if (low <= bounds.low) return this.against('sle', this.value, high);
    if (high >= bounds.high) return this.against('sge', this.value, low);
    return this.against('ule', this.offset(this.value, -low), high - low);
  }

  private against(op: IntegerComparison, value: Value, constant: bigint): Value {
    return this.compare(op, value, this.constant(value.type, constant));
  }

  private enter(block: Block): void {
    this.layout.placeAfter(this.anchor, block);
    this.block = block;
  }
}

/** Turns each `switch` into a binary search over jump tables, bit tests and comparisons. */
export function lowerSwitches(owner: IrFunction, context: PassContext): boolean {
  const blocks = owner.blocks.filter(({ terminator }) => terminator.op === 'switch');
  if (blocks.length === 0) return false;
  const layout = new LayoutChanges<Block>();
  for (const block of blocks) new SwitchLowering(owner, block, layout).lower(context);
  layout.applyTo(owner);
  removeUnreachableBlocks(owner);
  return true;
}
