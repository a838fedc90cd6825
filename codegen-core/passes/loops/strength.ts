import type { Emitter } from '../../ir/emitter.js';
import { estimateFrequencies } from '../../ir/frequency.js';
import type { Block, IrFunction } from '../../ir/function.js';
import { countUses } from '../../ir/graph.js';
import type { Instruction, Value } from '../../ir/instruction.js';
import { type LoopForest, mayHaveLoops } from '../../ir/loops.js';
import { loopsWithPreheaders } from '../../ir/preheaders.js';
import { Inserter, resolve, resolveCopies } from '../../ir/rewrite.js';
import type { IntegerType } from '../../ir/types.js';
import { shiftCount } from '../../ir/widths.js';
import { Conditions } from '../analysis/conditions.js';
import type { PassContext } from '../pass.js';
import { type CountedLoop, type Counter, countedLoops } from './counters.js';
import { isInvariant } from './hoist.js';

/** Each new counter takes a register for the whole loop. */
const MAXIMUM_NEW_COUNTERS = 6;

/** Longer chains are real work and no addressing, and following them could take very long. */
const MAXIMUM_DEPTH = 8;

interface Member {
  /** Computed without wrapping, so that it can be widened. */
  readonly isExact: boolean;
  /** The number of operations between it and the counter. */
  readonly depth: number;
}

interface Surroundings {
  readonly owner: IrFunction;
  readonly forest: LoopForest<Block>;
  readonly frequencies: Float64Array;
  readonly useCounts: Int32Array;
  readonly context: PassContext;
}

/** The values of a loop that are linear in one counter. */
class Family {
  private readonly around: Surroundings;
  private readonly counted: CountedLoop;
  private readonly counter: Counter;
  private readonly members = new Map<Value, Member>();
  /** How many uses of each member are by other members. */
  private readonly innerUses = new Map<Value, number>();

  constructor(around: Surroundings, counted: CountedLoop, counter: Counter) {
    this.around = around;
    this.counted = counted;
    this.counter = counter;
    this.members.set(counter.phi, { isExact: counter.next.noWrap, depth: 0 });
    for (const { instructions } of counted.loop.blocks) {
      for (const instruction of instructions) this.consider(instruction);
    }
  }

  /** Gives counters of their own to the members for which that is cheaper than computing them. */
  reduce(): boolean {
    const { phi, next } = this.counter;
    const { useCounts, frequencies } = this.around;
    const outerUses = (value: Value): number =>
      useCounts[value.id] - (this.innerUses.get(value) ?? 0);
    const needed = [...this.members.keys()].filter((value) => outerUses(value) > 0);
    const roots = [...new Set(needed.map((value) => this.withoutOffset(value)))].filter(
      (root) =>
        root !== phi &&
        root !== next &&
        root.type === this.around.owner.addressType &&
        !this.isFree(root),
    );
    const perIteration = (cost: number): number => cost / frequencies[this.counted.latch.id];
    const isTested = this.counted.test?.counter === this.counter;
    const servesOnlyRoots =
      outerUses(phi) + outerUses(next) === 1 + Number(isTested) &&
      needed.every(
        (value) => value === phi || value === next || roots.includes(this.withoutOffset(value)),
      );
    const total = perIteration(roots.reduce((sum, root) => sum + this.costOf(root), 0));
    // If all go, then so does the counter, once `exit-tests` has found the loop another.
    const takesAll = servesOnlyRoots && total + 1 > roots.length;
    const chosen = takesAll ? roots : roots.filter((root) => perIteration(this.costOf(root)) > 1.2);
    const replaced = chosen.slice(0, MAXIMUM_NEW_COUNTERS);
    const counters = replaced.map((root) => this.newCounter(root));
    replaced.forEach((root, index) => root.replaceWith(counters[index]));
    return replaced.length > 0;
  }

  private consider(instruction: Instruction): void {
    const { members } = this;
    const { op, operands, noWrap, type } = instruction;
    if (operands.length > 2 || type === 'i128' || !operands.some((operand) => members.has(operand)))
      return;
    const varying = operands.filter((operand) => members.has(operand));
    const { loop } = this.counted;
    if (
      !operands.every((value) => members.has(value) || isInvariant(value, loop, this.around.forest))
    )
      return;
    const isExact = varying.every((operand) => members.get(operand)!.isExact);
    const depth = 1 + Math.max(...varying.map((operand) => members.get(operand)!.depth));
    const isLinear =
      op === 'add' ||
      op === 'sub' ||
      (op === 'mul' && varying.length === 1) ||
      (op === 'shl' && shiftCount(instruction) !== undefined) ||
      (op === 'sext' && isExact) ||
      (op === 'zext' && operands[0] === this.counter.phi && this.staysUnsigned());
    if (!isLinear || depth > MAXIMUM_DEPTH) return;
    members.set(instruction, { isExact: isExact && noWrap, depth });
    for (const operand of varying)
      this.innerUses.set(operand, (this.innerUses.get(operand) ?? 0) + 1);
  }

  /** Whether the exit test stops the counter before it wraps as an unsigned number. */
  private staysUnsigned(): boolean {
    const { test, preheader } = this.counted;
    const { start, next, step } = this.counter;
    if (test?.tested !== next || step !== 1n) return false;
    const isSmall = start.op === 'const' && start.value >= 0n;
    if (test.op === 'ne') return isSmall && start.value === 0n;
    const conditions = new Conditions(this.around.owner, this.around.forest.dominators);
    const startsBelow = (): unknown =>
      conditions.decide({ op: 'ult', left: resolve(start), right: test.bound }, preheader);
    return test.op === 'ult' && (isSmall || startsBelow() === true);
  }

  /** A constant on top of an address costs nothing. */
  private withoutOffset(value: Value): Value {
    const { op, operands, type } = value;
    const isOffset =
      op === 'add' && operands[1].op === 'const' && type === this.around.owner.addressType;
    return isOffset && value !== this.counter.next ? operands[0] : value;
  }

  private isFree({ op }: Value): boolean {
    return op === this.around.context.target.costs.freeExtension;
  }

  /** What it takes to compute a member, with shared parts counted by their share. */
  private costOf(member: Value): number {
    const { frequencies, useCounts } = this.around;
    if (member === this.counter.phi || member === this.counter.next || !this.members.has(member))
      return 0;
    const weight = this.isFree(member) ? 0 : member.op === 'mul' || member.op === 'zext' ? 2 : 1;
    const shares = member.operands.map((operand) =>
      this.members.has(operand) ? this.costOf(operand) / useCounts[operand.id] : 0,
    );
    return shares.reduce((sum, share) => sum + share, weight * frequencies[member.block!.id]);
  }

  private newCounter(root: Value): Value {
    const { owner } = this.around;
    const { loop, preheader, latch } = this.counted;
    const before = new Inserter(owner, preheader, root.location);
    const [start, step] = this.evolution(root, before, root.type as IntegerType, true);
    const phi = owner.newInstruction('phi', root.type, []);
    const next = new Inserter(owner, latch, this.counter.next.location).binary('add', phi, step);
    phi.operands = loop.header.predecessors.map((from) => (from === preheader ? start : next));
    phi.block = loop.header;
    loop.header.instructions.unshift(phi);
    return phi;
  }

  /** A value in the first iteration, and how much each adds to it, both computed in `type`. */
  private evolution(
    value: Value,
    emitter: Emitter,
    type: IntegerType,
    signed: boolean,
  ): [Value, Value] {
    const { phi, start, step } = this.counter;
    if (value === phi) return [emitter.resize(start, type, signed), emitter.constant(type, step)];
    if (!this.members.has(value))
      return [emitter.resize(value, type, signed), emitter.constant(type, 0)];
    const op = value.op as 'add' | 'sub' | 'mul' | 'shl' | 'sext' | 'zext';
    const [left, right] = value.operands.map((operand) =>
      this.evolution(operand, emitter, type, op !== 'zext'),
    );
    if (op === 'sext' || op === 'zext') return left;
    const first = emitter.binary(op, left[0], right[0]);
    if (op === 'add' || op === 'sub') return [first, emitter.binary(op, left[1], right[1])];
    const [varying, fixed] = this.members.has(value.operands[0]) ? [left, right] : [right, left];
    return [first, emitter.binary(op, varying[1], fixed[0])];
  }
}

/** Replaces what a loop computes from a counter, such as `&a[i]`, by a counter of its own. */
export function reduceStrength(owner: IrFunction, context: PassContext): boolean {
  if (!mayHaveLoops(owner)) return false;
  const forest = loopsWithPreheaders(owner);
  const loops = countedLoops(owner, forest);
  if (loops.length === 0) return false;
  const frequencies = estimateFrequencies(forest, owner.blockCount);
  const around = { owner, forest, frequencies, useCounts: countUses(owner), context };
  let changed = false;
  for (const counted of loops) {
    for (const counter of counted.counters) {
      if (new Family(around, counted, counter).reduce()) changed = true;
    }
  }
  if (changed) resolveCopies(owner);
  return changed;
}
