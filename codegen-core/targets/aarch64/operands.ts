import type { Value } from '../../ir/instruction.js';
import type { Opcode } from '../../ir/opcodes.js';
import { isIntegerComparison } from '../../ir/traits.js';
import { bitsOf } from '../../ir/types.js';
import { commonOperands, constant } from '../operands.js';
import type { MatchContext, Operand, Patterns } from '../patterns.js';
import { isArithmetic, isBitmask, isOffset, isSmallFloat, movesFor } from './immediates.js';

/** The rules for these write a `w` register, which clears the upper half. */
const WRITES_WORD: ReadonlySet<Opcode> = new Set(
  'load add sub neg mul and or xor not shl shr sar zext8 zext16 select'.split(' ') as Opcode[],
);

function address(size: number): (value: Value, context: MatchContext) => Operand {
  return (value, context) => {
    if (value.op === 'address' && isOffset(Number(value.value), size)) {
      return { base: context.withoutOffset(value), offset: Number(value.value), size };
    }
    const [base, offset] = value.operands;
    if (value.op === 'add' && offset.op === 'const' && isOffset(Number(offset.value), size)) {
      return { base, offset: Number(offset.value), size };
    }
    return { base: value, offset: 0, size };
  };
}

function move(index: number): (value: Value) => string | undefined {
  return ({ value, type }) => movesFor(value, bitsOf(type)).at(index);
}

function smallFloat({ value, type }: Value): string | undefined {
  const bytes = new DataView(new ArrayBuffer(8));
  bytes.setBigInt64(0, value, true);
  const number = type === 'f32' ? bytes.getFloat32(0, true) : bytes.getFloat64(0, true);
  return isSmallFloat(number) ? number.toExponential() : undefined;
}

export const operands: Patterns['operands'] = {
  ...commonOperands,
  /** An `i32` in a register whose upper half is clear. */
  cleared: (value) =>
    WRITES_WORD.has(value.op) || isIntegerComparison(value.op) ? value : undefined,
  ...Object.fromEntries([1, 2, 4, 8, 16].map((size) => [`address${size}`, address(size)])),
  ...Object.fromEntries([1, 2, 3, 4].map((count) => [`move${count}`, move(count - 1)])),
  smallFloat,
  imm12: constant((value) => isArithmetic(value) && value),
  negated: constant((value) => isArithmetic(-value) && -value),
  bitmask: ({ op, value, type }) =>
    op === 'const' && isBitmask(value, bitsOf(type)) ? String(value) : undefined,
};
