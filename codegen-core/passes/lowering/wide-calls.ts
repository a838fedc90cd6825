import type { Emitter } from '../../ir/emitter.js';
import type { IrFunction } from '../../ir/function.js';
import { someInstruction } from '../../ir/graph.js';
import type { Instruction, Value } from '../../ir/instruction.js';
import type { IntegerComparison, Opcode } from '../../ir/opcodes.js';
import { rewrite } from '../../ir/rewrite.js';
import { sizeOf } from '../../ir/types.js';
import { callLibgcc, modeOf } from './library-call.js';

const ARITHMETIC: Readonly<Partial<Record<Opcode, string>>> = {
  fadd: '__addtf3',
  fsub: '__subtf3',
  fmul: '__multf3',
  fdiv: '__divtf3',
  fsqrt: 'sqrtl',
  sdiv: '__divti3',
  udiv: '__udivti3',
  srem: '__modti3',
  urem: '__umodti3',
};

/** The function, and how its result compares with zero when the comparison holds. */
const COMPARISONS: Readonly<Partial<Record<Opcode, readonly [string, IntegerComparison]>>> = {
  feq: ['__eqtf2', 'eq'],
  fne: ['__netf2', 'ne'],
  flt: ['__lttf2', 'slt'],
  fle: ['__letf2', 'sle'],
  fgt: ['__gttf2', 'sgt'],
  fge: ['__getf2', 'sge'],
  funordered: ['__unordtf2', 'ne'],
};

const CONVERSIONS: Readonly<Partial<Record<Opcode, string>>> = {
  sitof: '__float',
  uitof: '__floatun',
  ftosi: '__fix',
  ftoui: '__fixuns',
};

function isWide({ type }: Value): boolean {
  return type === 'i128' || type === 'f128';
}

export function involvesWide(instruction: Instruction): boolean {
  return isWide(instruction) || instruction.operands.some(isWide);
}

function lower(instruction: Instruction, emitter: Emitter): Value | undefined {
  const { op, type, operands } = instruction;
  const call = (name: string): Value => callLibgcc(emitter, name, type, operands);
  const [arithmetic, comparison, conversion] = [ARITHMETIC[op], COMPARISONS[op], CONVERSIONS[op]];
  if (arithmetic) return call(arithmetic);
  if (comparison) {
    return emitter.compare(comparison[1], call(comparison[0]), emitter.constant('i32', 0));
  }
  if (!conversion && op !== 'fconvert') return undefined;
  const modes = modeOf(operands[0]) + modeOf(instruction);
  if (conversion) return call(conversion + modes);
  return call(`${sizeOf(type) > sizeOf(operands[0].type) ? '__extend' : '__trunc'}${modes}2`);
}

/** Leaves to libgcc the arithmetic of `f128`, and the division and conversion of `i128`. */
export function callForWideOperations(owner: IrFunction): boolean {
  if (!someInstruction(owner, involvesWide)) return false;
  return rewrite(owner, (instruction, emitter) =>
    involvesWide(instruction) ? lower(instruction, emitter) : undefined,
  );
}
