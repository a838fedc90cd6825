import type { Emitter } from '../../ir/emitter.js';
import type { Instruction, Value } from '../../ir/instruction.js';
import type { Opcode } from '../../ir/opcodes.js';
import type { Comparison } from '../analysis/conditions.js';
import type { PassContext } from '../pass.js';

/** Whatever a rule emits here is simplified in its turn. */
export interface Algebra extends Emitter {
  readonly context: PassContext;
  /** As of the start of the pass: good for judging profit, never correctness. */
  hasOneUse(value: Value): boolean;
  /** Whether nothing used the value at the start of the pass. */
  isUnused(value: Value): boolean;
  /** Whether a call of this function of the C library may be introduced here. */
  canCall(name: string): boolean;
  /** Whether a comparison holds here, if the branches on the way say. */
  decide(comparison: Comparison): boolean | undefined;
}

/** Gives a better value for an instruction, or nothing. A constant operand is on the right. */
export type Rule = (instruction: Instruction, algebra: Algebra) => Value | undefined;

export type Rules = Readonly<Partial<Record<Opcode, Rule>>>;

export function constantOf({ op, value }: Value): bigint | undefined {
  return op === 'const' ? value : undefined;
}

/** The constant right operand of a value, if the value is of this operation. */
export function constantIn(value: Value, op: Opcode): bigint | undefined {
  return value.op === op ? constantOf(value.operands[1]) : undefined;
}
