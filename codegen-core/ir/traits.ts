import type { Instruction, Value } from './instruction.js';
import type { IntegerComparison, Opcode } from './opcodes.js';

// prettier-ignore
const PURE: ReadonlySet<Opcode> = new Set<Opcode>([
  'add', 'sub', 'mul', 'smulh', 'umulh', 'sdiv', 'udiv', 'srem', 'urem',
  'and', 'or', 'xor', 'shl', 'sar', 'shr', 'neg', 'not', 'clz', 'ctz', 'popcount', 'bswap',
  'eq', 'ne', 'slt', 'sle', 'sgt', 'sge', 'ult', 'ule', 'ugt', 'uge',
  'fadd', 'fsub', 'fmul', 'fdiv', 'fcopysign', 'fneg', 'fabs', 'fsqrt',
  'feq', 'fne', 'flt', 'fle', 'fgt', 'fge', 'funordered',
  'sext8', 'zext8', 'sext16', 'zext16', 'sext', 'zext', 'trunc',
  'sitof', 'uitof', 'ftosi', 'ftoui', 'fconvert', 'bitcast',
  'select', 'isConstant', 'pair', 'low', 'high',
]);

// prettier-ignore
const COMMUTATIVE: ReadonlySet<Opcode> = new Set<Opcode>([
  'add', 'mul', 'smulh', 'umulh', 'and', 'or', 'xor', 'eq', 'ne',
]);

// prettier-ignore
const TERMINATORS: ReadonlySet<Opcode> = new Set<Opcode>([
  'jump', 'branch', 'switch', 'jumpTable', 'indirectJump', 'return', 'tailCall', 'trap',
  'unreachable',
]);

interface ComparisonRelatives {
  /** Holds exactly when the comparison does not. */
  readonly inverse: IntegerComparison;
  /** The same test with the operands exchanged. */
  readonly mirror: IntegerComparison;
}

export const COMPARISONS: Readonly<Record<IntegerComparison, ComparisonRelatives>> = {
  eq: { inverse: 'ne', mirror: 'eq' },
  ne: { inverse: 'eq', mirror: 'ne' },
  slt: { inverse: 'sge', mirror: 'sgt' },
  sle: { inverse: 'sgt', mirror: 'sge' },
  sgt: { inverse: 'sle', mirror: 'slt' },
  sge: { inverse: 'slt', mirror: 'sle' },
  ult: { inverse: 'uge', mirror: 'ugt' },
  ule: { inverse: 'ugt', mirror: 'uge' },
  ugt: { inverse: 'ule', mirror: 'ult' },
  uge: { inverse: 'ult', mirror: 'ule' },
};

const COMPARISON_OPCODES: ReadonlySet<string> = new Set(Object.keys(COMPARISONS));

export function isIntegerComparison(op: Opcode): op is IntegerComparison {
  return COMPARISON_OPCODES.has(op);
}

export function isFloatComparison(op: Opcode): boolean {
  const isOrdering = op === 'flt' || op === 'fle' || op === 'fgt' || op === 'fge';
  return isOrdering || op === 'feq' || op === 'fne' || op === 'funordered';
}

export function isConstant({ op }: Value): boolean {
  return op === 'const' || op === 'address' || op === 'slot' || op === 'undefined';
}

/** Whether the operands alone decide the result, and nothing else happens. */
export function isPure(instruction: Instruction): boolean {
  const { op } = instruction;
  // That count is left in the machine by the load just before it.
  return op === 'vector' ? instruction.vector.operation !== 'loadedCount' : PURE.has(op);
}

export function isCommutative(op: Opcode): boolean {
  return COMMUTATIVE.has(op);
}

export function isTerminator({ op }: Instruction): boolean {
  return TERMINATORS.has(op);
}

export function isDivision(op: Opcode): boolean {
  return op === 'sdiv' || op === 'udiv' || op === 'srem' || op === 'urem';
}

export function isCheck({ op }: Instruction): boolean {
  return op === 'checkRead' || op === 'checkWrite';
}

export function isScopeMark({ op }: Instruction): boolean {
  return op === 'enterScope' || op === 'leaveScope';
}

/** Whether it must stay though nothing uses its value. */
export function hasEffect(instruction: Instruction): boolean {
  switch (instruction.op) {
    case 'load':
      return instruction.access.volatile;
    case 'call':
      // An aggregate result is written to memory.
      return !instruction.site.effects || instruction.site.signature.result?.kind === 'aggregate';
    case 'vector':
    case 'vectorLoad':
    case 'phi':
    case 'copy':
    case 'parameter':
    case 'register':
    case 'result':
    case 'stackSave':
    case 'stackTop':
    case 'frameAddress':
    case 'returnAddress':
      return false;
    default:
      return !isPure(instruction);
  }
}

export function writesMemory(instruction: Instruction): boolean {
  if (instruction.op === 'load' || isCheck(instruction)) return false;
  return hasEffect(instruction) && !isTerminator(instruction);
}
