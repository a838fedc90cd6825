import type { IntegerType } from '../float/arithmetic.js';
import { double, type FloatFormat, single } from '../float/format.js';
import type { InstructionType } from '../isa/instructions.js';
import { extract } from '../isa/operands.js';

/** An instruction of F or D that computes, taken apart. */
export interface FloatInstruction {
  /** The mnemonic's first part, or for `fcvt` one of `toInteger`, `fromInteger` and `convert`. */
  readonly operation: string;
  /** Of the result, or of the operands where the result is an integer. */
  readonly format: FloatFormat;
  readonly sourceFormat: FloatFormat;
  /** Means something only for a conversion to or from an integer. */
  readonly integer: IntegerType;
  /** The field, which may say "dynamic". 0 where there is none. */
  readonly rounding: number;
  readonly destination: number;
  readonly first: number;
  readonly second: number;
  readonly third: number;
}

export function parseFloatInstruction(
  { name, operands }: InstructionType,
  word: number,
): FloatInstruction {
  const [stem, ...types] = name.split('.');
  const formats = types
    .filter((type) => /[sd]/.test(type))
    .map((type) => (type === 's' ? single : double));
  const integer = types.find((type) => /[wl]/.test(type)) ?? '';
  const conversion =
    integer === '' ? 'convert' : integer === types[0] ? 'toInteger' : 'fromInteger';
  return {
    operation: stem === 'fcvt' ? conversion : stem,
    format: formats[0],
    sourceFormat: formats[formats.length - 1],
    integer: { width: integer.startsWith('w') ? 32 : 64, isSigned: !integer.endsWith('u') },
    rounding: operands.includes('rounding') ? extract('rounding', word) : 0,
    destination: extract('fd', word),
    first: extract('fs1', word),
    second: extract('fs2', word),
    third: extract('fs3', word),
  };
}
