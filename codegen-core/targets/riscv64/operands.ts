import type { MemoryOrder, Value } from '../../ir/instruction.js';
import { exactLog2, signedWidth, unsignedWidth } from '../../ir/widths.js';
import { commonOperands, constant, local, lowMaskWidth } from '../operands.js';
import type { MatchContext, Operand, Patterns } from '../patterns.js';

export function fitsImmediate(value: bigint): boolean {
  return value >= -2048n && value <= 2047n;
}

function address(value: Value, context: MatchContext): Operand {
  if (value.op === 'address' && fitsImmediate(value.value)) {
    return { base: context.withoutOffset(value), offset: Number(value.value) };
  }
  const [base, offset] = value.operands;
  if (value.op === 'add' && offset.op === 'const' && fitsImmediate(offset.value)) {
    return { base, offset: Number(offset.value) };
  }
  return { base: value, offset: 0 };
}

const ORDERING_SUFFIXES: Readonly<Record<MemoryOrder, string>> = {
  relaxed: '',
  acquire: '.aq',
  release: '.rl',
  acq_rel: '.aqrl',
  seq_cst: '.aqrl',
};

export const operands: Patterns['operands'] = {
  ...commonOperands,
  /** A register of which only the low 32 bits count, so that a truncation need not happen. */
  low: (value) => (value.op === 'trunc' ? value.operands[0] : value),
  /** A register that is already what truncating it would give. */
  fits32: (value) => (signedWidth(value) <= 32 ? value : undefined),
  /** A register with bit 31 and those above clear. */
  fits31: (value) => (unsignedWidth(value) <= 31 ? value : undefined),
  address,
  /** In a loop it is better to keep the address in a register. */
  direct: (value, context) => (context.isInLoop ? undefined : local(value, context)),
  ordering: ({ atomic }) => ORDERING_SUFFIXES[atomic.order],

  any: constant((value) => value),
  imm12: constant((value) => fitsImmediate(value) && value),
  mask11: constant((value) => value >= 0n && fitsImmediate(value) && value),
  negated: constant((value) => fitsImmediate(-value) && -value),
  /** `x <= n` is `x < n + 1`, which does not wrap for these. */
  successor: constant((value) => value !== -1n && fitsImmediate(value + 1n) && value + 1n),
  /** For a count below 32, what is left of 32. */
  rest32: constant((value) => value >= 0n && value < 32n && 32n - value),
  rest48: constant((value) => value >= 0n && value < 48n && 48n - value),
  /** The one bit that is set, or clear, in a constant that is no immediate. */
  farBit: constant((value) => !fitsImmediate(value) && (exactLog2(value) ?? false)),
  farClearBit: constant((value) => !fitsImmediate(value) && (exactLog2(~value) ?? false)),
  /** How many bits a mask of low bits clears. */
  cleared: constant((value) => {
    const width = lowMaskWidth(value);
    return width && 64 - width;
  }),
};
