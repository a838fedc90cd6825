import { DominatorTree } from './dominators.js';
import type { Block, IrFunction } from './function.js';
import type { Instruction } from './instruction.js';
import type { Opcode } from './opcodes.js';
import { isConstant, isFloatComparison, isIntegerComparison, isTerminator } from './traits.js';
import { isFloat, isInteger, type PassedType, sizeOf, type Type, valueTypeOf } from './types.js';
import { isTypedVector } from './vector-verifier.js';

function check(condition: boolean, problem: string, instruction?: Instruction): void {
  if (condition) return;
  throw new Error(`invalid IR: ${problem}${instruction ? ` (at a ${instruction.op})` : ''}`);
}

// prettier-ignore
const UNIFORM_INTEGER: ReadonlySet<Opcode> = new Set<Opcode>([
  'add', 'sub', 'mul', 'smulh', 'umulh', 'sdiv', 'udiv', 'srem', 'urem', 'and', 'or', 'xor',
  'neg', 'not', 'sext8', 'zext8', 'sext16', 'zext16', 'clz', 'ctz', 'popcount', 'bswap',
]);

// prettier-ignore
const UNIFORM_FLOAT: ReadonlySet<Opcode> = new Set<Opcode>([
  'fadd', 'fsub', 'fmul', 'fdiv', 'fcopysign', 'fneg', 'fabs', 'fsqrt',
]);

function conversionIsTyped(op: Opcode, from: Type, to: Type): boolean {
  switch (op) {
    case 'sext':
    case 'zext':
      return isInteger(from) && isInteger(to) && sizeOf(from) < sizeOf(to);
    case 'trunc':
      return isInteger(from) && isInteger(to) && sizeOf(from) > sizeOf(to);
    case 'sitof':
    case 'uitof':
      return isInteger(from) && isFloat(to);
    case 'ftosi':
    case 'ftoui':
      return isFloat(from) && isInteger(to);
    case 'fconvert':
      return isFloat(from) && isFloat(to) && from !== to;
    case 'bitcast':
      return sizeOf(from) === sizeOf(to) && from !== to;
    default:
      return true;
  }
}

function isTyped(instruction: Instruction, owner: IrFunction): boolean {
  const { op, type } = instruction;
  const types = instruction.operands.map((operand) => operand.type);
  const [first, second, third] = types;
  const isUniform = types.every((other) => other === type);
  const typeOf = (passed: PassedType | undefined): Type | undefined =>
    passed?.kind === 'aggregate' ? owner.addressType : passed && valueTypeOf(passed.type);
  if (UNIFORM_INTEGER.has(op)) return isInteger(type) && isUniform;
  if (UNIFORM_FLOAT.has(op)) return isFloat(type) && isUniform;
  if (isIntegerComparison(op)) return type === 'i32' && isInteger(first) && first === second;
  if (isFloatComparison(op)) return type === 'i32' && isFloat(first) && first === second;
  switch (op) {
    case 'phi':
      return isUniform;
    case 'shl':
    case 'sar':
    case 'shr':
      return isInteger(type) && first === type && isInteger(second);
    case 'vector':
    case 'vectorLoad':
    case 'vectorStore':
      return isTypedVector(instruction, owner.addressType);
    case 'select':
      return isInteger(first) && second === type && third === type;
    case 'load':
      return first === owner.addressType && type === valueTypeOf(instruction.access.type);
    case 'store':
      return first === owner.addressType && second === valueTypeOf(instruction.access.type);
    case 'checkRead':
    case 'checkWrite':
      return first === owner.addressType && second === first;
    case 'enterScope':
    case 'leaveScope':
      return instruction.operands[0].op === 'slot';
    case 'branch':
    case 'switch':
      return isInteger(first);
    case 'call': {
      const { signature, registers } = instruction.site;
      if (registers) return types.length === registers.length + 1;
      return signature.parameters.every((passed, index) => types[index + 1] === typeOf(passed));
    }
    case 'return':
      return !first || !!instruction.detail || first === typeOf(owner.signature.result);
    default:
      return conversionIsTyped(op, first, type);
  }
}

function hasRightSuccessorCount({ op }: Instruction, count: number): boolean {
  if (op === 'jump') return count === 1;
  if (op === 'branch') return count === 2;
  if (op === 'switch' || op === 'jumpTable') return count >= 1;
  return op === 'indirectJump' || count === 0;
}

function verifyEdges(block: Block, laidOut: ReadonlySet<Block>): void {
  const { predecessors, successors, terminator } = block;
  check(block.instructions.length > 0 && isTerminator(terminator), 'a block has no terminator');
  check(hasRightSuccessorCount(terminator, successors.length), 'wrong successors', terminator);
  check(new Set(successors).size === successors.length, 'an edge appears twice', terminator);
  check(new Set(predecessors).size === predecessors.length, 'a predecessor appears twice');
  for (const successor of successors) {
    check(laidOut.has(successor), 'a successor is not laid out', terminator);
    check(successor.predecessors.includes(block), 'a successor lacks its predecessor', terminator);
  }
  for (const predecessor of predecessors) {
    check(laidOut.has(predecessor) && predecessor.successors.includes(block), 'stale predecessor');
  }
}

/** Throws unless the function is well-formed, well-typed SSA with no unreachable block. */
export function verifyFunction(owner: IrFunction): void {
  const laidOut = new Set(owner.blocks);
  check(laidOut.size === owner.blocks.length, 'a block is laid out twice');
  check(owner.entry.predecessors.length === 0, 'the entry has a predecessor');
  for (const block of owner.blocks) verifyEdges(block, laidOut);
  const dominators = new DominatorTree(owner);
  check(dominators.preorder.length === owner.blocks.length, 'a block is unreachable');

  const positions = new Int32Array(owner.valueCount).fill(-1);
  for (const block of owner.blocks) {
    block.instructions.forEach((instruction, position) => {
      check(instruction.block === block && positions[instruction.id] < 0, 'misplaced', instruction);
      positions[instruction.id] = position;
    });
  }
  for (const block of owner.blocks) {
    block.instructions.forEach((instruction, position) => {
      const { op, operands } = instruction;
      check(op !== 'copy' && !isConstant(instruction), 'must not be in a block', instruction);
      check(!isTerminator(instruction) || instruction === block.terminator, 'early', instruction);
      check(isTyped(instruction, owner), 'wrong types', instruction);
      if (op === 'phi') {
        check(position === 0 || block.instructions[position - 1].op === 'phi', 'late', instruction);
        check(operands.length === block.predecessors.length, 'wrong operand count', instruction);
      }
      operands.forEach((operand, index) => {
        if (isConstant(operand)) return;
        check(positions[operand.id] >= 0, 'an operand is in no block', instruction);
        const user = op === 'phi' ? block.predecessors[index] : block;
        const isEarlier =
          op === 'phi' || operand.block !== block || positions[operand.id] < position;
        const dominates = isEarlier && dominators.dominates(operand.block!, user);
        check(dominates, `the ${operand.op} does not dominate its use`, instruction);
      });
    });
  }
}
