import type { Block } from '../../ir/function.js';
import type { Instruction, Value } from '../../ir/instruction.js';
import {
  COMPARISONS,
  isDivision,
  isFloatComparison,
  isIntegerComparison,
  isPure,
} from '../../ir/traits.js';
import { unsignedWidth } from '../../ir/widths.js';
import { FoldingEmitter } from './folding.js';

export function isLogic(op: string): op is 'and' | 'or' | 'xor' {
  return op === 'and' || op === 'or' || op === 'xor';
}

export function isNegation({ op, operands }: Value): boolean {
  return op === 'xor' && operands[1].op === 'const' && operands[1].value === 1n;
}

/**
 * One iteration of a loop as straight-line code, whose inputs are the header's phis. What is the
 * same in all iterations goes to `setup` instead, which runs once before the loop.
 */
export class Body extends FoldingEmitter {
  readonly setup: FoldingEmitter;
  /** For what must not happen in every iteration, the truth that says when it does. */
  readonly guards = new Map<Value, Value>();
  private readonly header: Block;
  private readonly truths = new Set<Value>();

  constructor(setup: FoldingEmitter, header: Block) {
    super(setup.function, setup.location);
    this.setup = setup;
    this.header = header;
  }

  varies({ block }: Value): boolean {
    return block === this.block || block === this.header;
  }

  override append(instruction: Instruction): Instruction {
    const { op, operands } = instruction;
    const isFixed =
      isPure(instruction) && !isDivision(op) && !operands.some((operand) => this.varies(operand));
    const value = isFixed ? this.setup.append(instruction) : super.append(instruction);
    const isTruth = isLogic(op)
      ? operands.every((operand) => this.isTruth(operand))
      : isIntegerComparison(op) || isFloatComparison(op);
    if (isTruth) this.truths.add(value);
    return value;
  }

  appendGuarded(instruction: Instruction, guard: Value): Value {
    instruction.block = this.block;
    this.block.instructions.push(instruction);
    this.guards.set(instruction, guard);
    if (isFloatComparison(instruction.op)) this.truths.add(instruction);
    return instruction;
  }

  /** A truth is an `i32`, 0 or 1. One that varies is made of comparisons, and becomes a mask. */
  isTruth(value: Value): boolean {
    if (this.truths.has(value)) return true;
    return !this.varies(value) && value.type === 'i32' && unsignedWidth(value) <= 1;
  }

  truthOf(value: Value): Value {
    return this.isTruth(value) ? value : this.compare('ne', value, this.constant(value.type, 0));
  }

  not(truth: Value): Value {
    const { op, operands } = truth;
    if (isNegation(truth) && this.varies(truth)) return operands[0];
    if (!isIntegerComparison(op)) return this.immediate('xor', truth, 1);
    return this.compare(COMPARISONS[op].inverse, operands[0], operands[1]);
  }

  both(first: Value, second: Value): Value {
    return this.join('and', 1n, first, second);
  }

  either(first: Value, second: Value): Value {
    return this.join('or', 0n, first, second);
  }

  choose(truth: Value, ifTrue: Value, ifFalse: Value): Value {
    if (ifTrue === ifFalse || ifFalse.op === 'undefined') return ifTrue;
    if (ifTrue.op === 'undefined') return ifFalse;
    if (isNegation(truth) && this.varies(truth))
      return this.choose(truth.operands[0], ifFalse, ifTrue);
    if (!this.isTruth(ifTrue) || !this.isTruth(ifFalse)) return this.select(truth, ifTrue, ifFalse);
    const always = this.constant('i32', 1);
    if (ifTrue === always) return this.either(truth, ifFalse);
    if (ifFalse === always) return this.either(this.not(truth), ifTrue);
    return this.either(this.both(truth, ifTrue), this.both(this.not(truth), ifFalse));
  }

  /** The inputs and instructions whose values depend on one of the inputs, that one included. */
  dependentsOf(phi: Value): Set<Value> {
    const dependents = new Set([phi]);
    for (const instruction of this.block.instructions) {
      const guard = instruction.op === 'load' ? this.guards.get(instruction) : undefined;
      if (instruction.operands.concat(guard ?? []).some((operand) => dependents.has(operand)))
        dependents.add(instruction);
    }
    return dependents;
  }

  private join(op: 'and' | 'or', neutral: bigint, first: Value, second: Value): Value {
    if (first.op === 'const') return first.value === neutral ? second : first;
    if (second.op === 'const') return second.value === neutral ? first : second;
    return first === second ? first : this.binary(op, first, second);
  }
}
