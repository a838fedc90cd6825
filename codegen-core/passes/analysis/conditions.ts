/** What the branches on the way to a block say about a comparison there. */
import type { DominatorTree } from '../../ir/dominators.js';
import type { Block, IrFunction } from '../../ir/function.js';
import type { Value } from '../../ir/instruction.js';
import type { IntegerComparison } from '../../ir/opcodes.js';
import { resolve } from '../../ir/rewrite.js';
import { COMPARISONS, isIntegerComparison } from '../../ir/traits.js';
import { bitsOf } from '../../ir/types.js';
import { holds } from './evaluate.js';

export interface Comparison {
  readonly op: IntegerComparison;
  readonly left: Value;
  readonly right: Value;
}

/** `count` values from `start` on, wrapping around. */
export interface Interval {
  readonly start: bigint;
  readonly count: bigint;
}

/** How many dominators are asked. */
const REACH = 10;

const IMPLIED: Readonly<Record<IntegerComparison, readonly IntegerComparison[]>> = {
  eq: ['sle', 'sge', 'ule', 'uge'],
  slt: ['sle', 'ne'],
  sgt: ['sge', 'ne'],
  ult: ['ule', 'ne'],
  ugt: ['uge', 'ne'],
  ne: [],
  sle: [],
  sge: [],
  ule: [],
  uge: [],
};

export function mirrored({ op, left, right }: Comparison): Comparison {
  return { op: COMPARISONS[op].mirror, left: right, right: left };
}

/** The comparison that holds when a branch's operand is true, or when it is false. */
export function comparisonOf(owner: IrFunction, condition: Value, isTrue = true): Comparison {
  const { op, operands, type } = condition;
  if (!isIntegerComparison(op)) {
    return { op: isTrue ? 'ne' : 'eq', left: condition, right: owner.constant(type, 0n) };
  }
  const [left, right] = [resolve(operands[0]), resolve(operands[1])];
  return { op: isTrue ? op : COMPARISONS[op].inverse, left, right };
}

/** The values for which a comparison with a constant holds. */
export function intervalOf(op: IntegerComparison, { type, value }: Value): Interval {
  const bits = bitsOf(type);
  const all = 1n << BigInt(bits);
  if (op === 'eq') return { start: value, count: 1n };
  if (op === 'ne') return { start: value + 1n, count: all - 1n };
  const lowest = op[0] === 's' ? -all / 2n : 0n;
  const split = BigInt.asUintN(bits, value - lowest) + BigInt(/le|gt/.test(op));
  return op[1] === 'l'
    ? { start: lowest, count: split }
    : { start: lowest + split, count: all - split };
}

function implies(fact: Comparison, op: IntegerComparison, right: Value): boolean {
  if (fact.right === right && (fact.op === op || IMPLIED[fact.op].includes(op))) return true;
  if (right.op !== 'const') return false;
  if (fact.right.op !== 'const') return fact.op === 'ugt' && op === 'ne' && right.value === 0n;
  const [known, wanted] = [intervalOf(fact.op, fact.right), intervalOf(op, right)];
  const distance = BigInt.asUintN(bitsOf(right.type), known.start - wanted.start);
  return distance + known.count <= wanted.count;
}

export class Conditions {
  private readonly owner: IrFunction;
  private readonly dominators: DominatorTree<Block>;

  constructor(owner: IrFunction, dominators: DominatorTree<Block>) {
    this.owner = owner;
    this.dominators = dominators;
  }

  /** Whether a comparison holds in `block`, or with `successor` on the edge there, if known. */
  decide(question: Comparison, block: Block, successor?: Block): boolean | undefined {
    const { op, left, right } = question;
    if (left.op === 'const') {
      if (right.op === 'const') return holds(op, left.value, right.value);
      return this.decide(mirrored(question), block, successor);
    }
    let answer = successor && this.onEdge(question, block, successor);
    for (let steps = 0; answer === undefined && steps < REACH; steps++) {
      const { predecessors } = block;
      if (predecessors.length === 0) break;
      if (predecessors.length === 1) answer = this.onEdge(question, predecessors[0], block);
      block = this.dominators.parent(block);
    }
    return answer;
  }

  private onEdge({ op, left, right }: Comparison, from: Block, to: Block): boolean | undefined {
    const { terminator } = from;
    if (terminator.op !== 'branch') return undefined;
    const condition = resolve(terminator.operands[0]);
    if (condition !== left && !condition.operands.includes(left)) return undefined;
    let fact = comparisonOf(this.owner, condition, from.successors[0] === to);
    if (fact.right === left) fact = mirrored(fact);
    if (fact.left !== left) return undefined;
    if (implies(fact, op, right)) return true;
    return implies(fact, COMPARISONS[op].inverse, right) ? false : undefined;
  }
}
