/** What an instruction can take in place of a vector register. */
import type { Value } from '../../../ir/instruction.js';
import { isFloat } from '../../../ir/types.js';
import { vectorTypeOf } from '../../../ir/vector-emitter.js';
import { partsOf, type VectorOperation } from '../../../ir/vector-operations.js';
import { isMask } from '../../../ir/vector-types.js';
import { signedWidth, unsignedWidth } from '../../../ir/widths.js';
import type { Source } from './emitter.js';
import { widthOf } from './shapes.js';

/** A source, and the letter for it in a mnemonic. */
export interface Operand {
  readonly form: 'v' | 'x' | 'f' | 'i';
  readonly source: Source;
}

/** The five bits of a `.vi` form: with a sign, or a shift's count. */
export type Immediate = 'signed' | 'count';

/**
 * The sources of a value that this operation computes. Without `merge`, its inactive lanes may hold
 * anything, so a user can compute it anew under its own control.
 */
export function sourcesOf(value: Value, operation: VectorOperation): readonly Value[] | undefined {
  if (value.op !== 'vector' || value.vector.operation !== operation) return undefined;
  const { sources, merge } = partsOf(value);
  return merge && merge.op !== 'undefined' ? undefined : sources;
}

/** The scalar in each lane. */
export function splatOf(value: Value): Value | undefined {
  return sourcesOf(value, 'splat')?.[0];
}

/** The integer in each lane, with a sign. */
export function constantOf(value: Value): bigint | undefined {
  const scalar = splatOf(value);
  if (scalar?.op !== 'const' || isFloat(scalar.type)) return undefined;
  return BigInt.asIntN(widthOf(vectorTypeOf(value)), scalar.value);
}

export function fitsSigned(value: bigint): boolean {
  return value >= -16n && value < 16n;
}

export function scalarOperand(scalar: Value, width: number, immediate?: Immediate): Operand {
  if (isFloat(scalar.type)) return { form: 'f', source: scalar };
  if (scalar.op === 'const' && immediate) {
    const value =
      immediate === 'count' ? scalar.value & BigInt(width - 1) : BigInt.asIntN(width, scalar.value);
    const fits = immediate === 'count' ? value < 32n : fitsSigned(value);
    if (fits) return { form: 'i', source: String(value) };
  }
  // An element takes the low bits of a register.
  return { form: 'x', source: scalar.op === 'trunc' ? scalar.operands[0] : scalar };
}

export function operandFor(value: Value, immediate?: Immediate): Operand {
  const scalar = splatOf(value);
  if (!scalar) return { form: 'v', source: value };
  return scalarOperand(scalar, widthOf(vectorTypeOf(value)), immediate);
}

/** For a move or a merge, which needs only the bits: those of a floating zero are an immediate. */
export function bitsOperand(scalar: Value, width: number): Operand {
  const isZero = scalar.op === 'const' && scalar.value === 0n;
  return isZero ? { form: 'i', source: '0' } : scalarOperand(scalar, width, 'signed');
}

/** A number of lanes. */
export function countOperand(count: Value): Operand {
  const fits = count.op === 'const' && count.value >= 0n && count.value < 32n;
  return fits ? { form: 'i', source: String(count.value) } : { form: 'x', source: count };
}

export type Extension = 'sext' | 'zext' | 'fconvert';

/** The same value at half the width, from which a widening instruction extends it. */
export function halfOperand(value: Value, extension: Extension): Operand | undefined {
  const half = widthOf(vectorTypeOf(value)) / 2;
  const scalar = splatOf(value);
  if (!scalar) {
    const source = sourcesOf(value, extension)?.[0];
    const isHalf = source && !isMask(source.type) && widthOf(vectorTypeOf(source)) === half;
    return isHalf ? { form: 'v', source } : undefined;
  }
  if (extension === 'fconvert') return undefined;
  const width = extension === 'sext' ? signedWidth(scalar) : unsignedWidth(scalar);
  if (width > half) return undefined;
  return { form: 'x', source: scalar.op === extension ? scalar.operands[0] : scalar };
}
