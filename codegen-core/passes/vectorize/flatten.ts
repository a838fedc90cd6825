/** If-conversion: branches become truths, phis become choices, and accesses get guards. */
import type { DominatorTree } from '../../ir/dominators.js';
import type { Block } from '../../ir/function.js';
import { incomingValues, phisOf } from '../../ir/graph.js';
import type { Instruction, SwitchCase, Value } from '../../ir/instruction.js';
import { isPure, isTerminator } from '../../ir/traits.js';
import { isFloat } from '../../ir/types.js';
import type { PassContext } from '../pass.js';
import { Body } from './body.js';
import type { Candidate } from './candidates.js';
import type { FoldingEmitter } from './folding.js';
import { Missed } from './missed.js';
import { checkSupported, mathematicsOf } from './supported.js';

/** What one iteration hands to the next. */
export interface Carried {
  readonly phi: Value;
  readonly start: Value;
  readonly next: Value;
}

export interface FlatAccess {
  /** In the body, or for a load that is the same in all iterations, in the setup. */
  readonly instruction: Instruction;
  readonly original: Instruction;
}

export interface FlatLoop {
  readonly body: Body;
  readonly carried: readonly Carried[];
  /** In the order of the source. */
  readonly accesses: readonly FlatAccess[];
  /** The truth that another iteration follows. */
  readonly repeats: Value;
  /** What the phis of the exit take. */
  readonly results: readonly Value[];
}

/** Each costs a comparison and a choice for all lanes. */
const MAXIMUM_CASES = 8;

class Flattener {
  private readonly candidate: Candidate;
  private readonly dominators: DominatorTree<Block>;
  private readonly context: PassContext;
  private readonly body: Body;
  private readonly copies = new Map<Value, Value>();
  private readonly conditions = new Map<Block, Value>();
  private readonly accesses: FlatAccess[] = [];
  /** Computed from a load that has moved above a store: right only once the checks have passed. */
  private readonly provisional = new Set<Value>();

  constructor(
    candidate: Candidate,
    setup: FoldingEmitter,
    dominators: DominatorTree<Block>,
    context: PassContext,
  ) {
    this.candidate = candidate;
    this.dominators = dominators;
    this.context = context;
    this.body = new Body(setup, candidate.blocks[0]);
  }

  flatten(): FlatLoop {
    const { body, accesses } = this;
    const { blocks, preheader, exit } = this.candidate;
    const [header, latch] = [blocks[0], blocks.at(-1)!];
    for (const block of blocks) this.takeBlock(block);
    const [starts, nexts] = [preheader, latch].map((from) => incomingValues(header, from));
    const carried = phisOf(header).map((phi, index) => ({
      phi,
      start: this.defined(starts[index]),
      next: this.defined(nexts[index]),
    }));
    const taken = body.truthOf(this.defined(latch.terminator.operands[0]));
    const repeats = latch.successors[0] === header ? taken : body.not(taken);
    const results = incomingValues(exit, latch).map((value) => this.defined(value));
    return { body, carried, accesses, repeats, results };
  }

  private copyOf(value: Value): Value {
    return this.copies.get(value) ?? value;
  }

  private defined(value: Value): Value {
    const copy = this.copyOf(value);
    return copy.op === 'undefined' ? this.body.constant(copy.type, 0) : copy;
  }

  private takeBlock(block: Block): void {
    const isHeader = block === this.candidate.blocks[0];
    const condition = isHeader ? this.body.constant('i32', 1) : this.conditionOf(block);
    this.conditions.set(block, condition);
    for (const instruction of block.instructions) {
      checkSupported(instruction, this.context);
      if (isTerminator(instruction) || (isHeader && instruction.op === 'phi')) continue;
      const copy =
        instruction.op === 'phi' ? this.joined(instruction) : this.take(instruction, condition);
      this.copies.set(instruction, copy);
      if (copy.operands.some((operand) => this.provisional.has(operand)) || this.isChoice(copy))
        this.provisional.add(copy);
    }
  }

  /** A choice hides from `provisional` the conditions that it was made by. */
  private isChoice(copy: Value): boolean {
    return this.provisional.size > 0 && (copy.op === 'select' || this.body.isTruth(copy));
  }

  private conditionOf(block: Block): Value {
    const { body } = this;
    const reached = this.onArrival(block, () => body.constant('i32', 1), body.constant('i32', 0));
    return body.both(this.conditions.get(this.dominators.parent(block))!, reached);
  }

  private joined({ block, operands, type }: Instruction): Value {
    const from = (predecessor: Block): Value =>
      this.copyOf(operands[block!.predecessors.indexOf(predecessor)]);
    return this.onArrival(block!, from, this.body.function.undefinedValue(type));
  }

  /**
   * Follows the branches from the dominator of `goal`: the value of the edge on which they reach
   * it, or `otherwise`. Each choice tests one branch alone, which keeps `a > b ? a : b` visible.
   */
  private onArrival(goal: Block, onEdge: (from: Block) => Value, otherwise: Value): Value {
    const { blocks } = this.candidate;
    const values = new Map<Block, Value>();
    const follow = (from: Block, to: Block): Value => {
      if (to === goal) return onEdge(from);
      return blocks.indexOf(to) > blocks.indexOf(goal) ? otherwise : valueFrom(to);
    };
    const valueFrom = (block: Block): Value => {
      if (!values.has(block)) {
        const ways = block.successors.map((next) => follow(block, next));
        values.set(block, this.decide(block.terminator, ways));
      }
      return values.get(block)!;
    };
    return valueFrom(this.dominators.parent(goal));
  }

  private decide({ op, operands, cases }: Instruction, ways: readonly Value[]): Value {
    const { body } = this;
    if (ways.every((way) => way === ways[0])) return ways[0];
    const tested = this.defined(operands[0]);
    if (op === 'branch') return body.choose(body.truthOf(tested), ways[0], ways[1]);
    if (cases.length > MAXIMUM_CASES) throw new Missed('a switch in the loop has too many cases');
    const matches = ({ low, high }: SwitchCase): Value =>
      low === high
        ? body.compare('eq', tested, body.constant(tested.type, low))
        : body.compare('ule', body.offset(tested, -low), body.constant(tested.type, high - low));
    return cases.reduce(
      (rest, one) => body.choose(matches(one), ways[one.successor], rest),
      ways[0],
    );
  }

  private take(original: Instruction, condition: Value): Value {
    const { body, context } = this;
    const operands = original.operands.map((operand) => this.defined(operand));
    const copy = body.function.copyInstruction(original, operands);
    const guard = condition === body.constant('i32', 1) ? undefined : condition;
    if (copy.op === 'load' || copy.op === 'store') return this.takeAccess(copy, original, guard);
    if (copy.op === 'select')
      return body.choose(body.truthOf(operands[0]), operands[1], operands[2]);
    if (mathematicsOf(copy, context) === 'fsqrt') copy.become('fsqrt', operands.slice(1));
    const mayRaise =
      (!isPure(copy) || isFloat(copy.type) || isFloat(copy.operands[0].type)) &&
      !/^(?:fneg|fabs|fcopysign|bitcast)$/.test(copy.op) &&
      context.isOn('trapping-math', true);
    return guard && mayRaise ? body.appendGuarded(copy, guard) : body.append(copy);
  }

  private takeAccess(instruction: Instruction, original: Instruction, guard?: Value): Value {
    const { body, accesses, provisional } = this;
    const [address] = instruction.operands;
    accesses.push({ instruction, original });
    if (guard) return body.appendGuarded(instruction, guard);
    if (instruction.op === 'store' || body.varies(address) || provisional.has(address))
      return body.append(instruction);
    // Such as `list->count`, which a store may change for all that is known before the loop runs.
    if (accesses.some((access) => access.original.op === 'store')) provisional.add(instruction);
    return body.setup.append(instruction);
  }
}

export function flatten(
  candidate: Candidate,
  setup: FoldingEmitter,
  dominators: DominatorTree<Block>,
  context: PassContext,
): FlatLoop {
  return new Flattener(candidate, setup, dominators, context).flatten();
}
