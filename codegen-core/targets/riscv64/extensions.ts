/** The extensions that `-march` can name. To add one, add its row and its rules. */
import { forEach, type Rule, rules } from '../patterns.js';
import { VECTOR_LENGTHS } from './architecture-string.js';

export interface Extension {
  /** In lower case. A vendor's starts with `x` and the vendor's name. */
  readonly name: string;
  /** The versions of its specification that our code suits, the default first. */
  readonly versions: readonly string[];
  /** Besides `__riscv_<name>`, each without `__riscv_`. */
  readonly macros?: readonly string[];
  /** One with the pattern of a base rule replaces that. The others are tried before the base's. */
  readonly rules?: readonly Rule[];
}

const SCALES = ['1', '2', '3'];

const ADDRESS_GENERATION = [
  ...forEach(
    SCALES,
    (n) => `
    add.i64 (shl (zext x:low) ${n}) y => sh${n}add.uw {=d},{x},{y}
    add.i64 (shl x ${n}) y            => sh${n}add {=d},{x},{y}`,
  ),
  ...rules(`
  add.i64 (zext x:low) y         => add.uw {=d},{x},{y}
  shl.i64 (zext x:low) n:count64 => slli.uw {=d},{x},{n}
  zext x:low                     => zext.w {=d},{x}
  `),
];

const BASIC_BITS = [
  ...forEach(
    ['and andn', 'or orn', 'xor xnor'],
    (op, mnemonic) => `${op} x:variable (not y) => ${mnemonic} {=d},{x},{y}`,
  ),
  ...forEach(
    ['clz clz', 'ctz ctz', 'popcount cpop'],
    (op, mnemonic) => `
    ${op}.i32 x:low => ${mnemonic}w {=d},{x}
    ${op}.i64 x     => ${mnemonic} {=d},{x}`,
  ),
  ...forEach(
    ['smin min', 'smax max', 'umin minu', 'umax maxu'],
    (condition, mnemonic) => `select.${condition} c x y => ${mnemonic} {=d},{x},{y}`,
  ),
  ...rules(`
  or.i32.rotation (shr x n:count32) y => roriw {=d},{x},{n}
  or.i64.rotation (shr x n:count64) y => rori {=d},{x},{n}
  bswap.i32 x:low => rev8 {=t},{x}; srai {=d},{t},32
  bswap.i64 x     => rev8 {=d},{x}
  zext16 x:low    => zext.h {=d},{x}
  sext8 x:low     => sext.b {=d},{x}
  sext16 x:low    => sext.h {=d},{x}
  `),
];

// A variable bit of an `i32` may be its sign, which these would not extend.
const SINGLE_BITS = rules(`
  and (shr x n:count64) 1         => bexti {=d},{x},{n}
  and (sar x n:count64) 1         => bexti {=d},{x},{n}
  and (shr x y:low) 1             => bext {=d},{x},{y}
  and (sar x y:low) 1             => bext {=d},{x},{y}
  and x n:farClearBit             => bclri {=d},{x},{n}
  or x n:farBit                   => bseti {=d},{x},{n}
  xor x n:farBit                  => binvi {=d},{x},{n}
  and.i64 x (not (shl 1 y:low))   => bclr {=d},{x},{y}
  or.i64 x (shl 1 y:low)          => bset {=d},{x},{y}
  xor.i64 x (shl 1 y:low)         => binv {=d},{x},{y}
  shl.i64 1 y:low                 => bset {=d},zero,{y}
  `);

const THEAD_ADDRESSES = forEach(
  SCALES,
  (n) => `add.i64 (shl x ${n}) y => th.addsl {=d},{y},{x},${n}`,
);

const THEAD_CONDITIONAL_MOVES = forEach(
  ['i32', 'i64'],
  (type) => `
  select.${type} (eq c 0) x y => mv {&d},{x}\nth.mvnez {d},{y},{c}
  select.${type} (ne c 0) x y => mv {&d},{x}\nth.mveqz {d},{y},{c}
  select.${type} c x y        => mv {&d},{x}\nth.mveqz {d},{y},{c}`,
);

/** In the order in which an architecture string lists them. */
export const EXTENSIONS: readonly Extension[] = [
  { name: 'i', versions: ['2.1', '2.0'] },
  { name: 'm', versions: ['2.0'], macros: ['mul', 'div', 'muldiv'] },
  { name: 'a', versions: ['2.1', '2.0'], macros: ['atomic'] },
  { name: 'f', versions: ['2.2', '2.0'], macros: ['fdiv', 'fsqrt'] },
  { name: 'd', versions: ['2.2', '2.0'] },
  { name: 'c', versions: ['2.0'], macros: ['compressed'] },
  { name: 'v', versions: ['1.0'] },
  { name: 'zicsr', versions: ['2.0'] },
  { name: 'zifencei', versions: ['2.0'] },
  { name: 'zmmul', versions: ['1.0'] },
  { name: 'zba', versions: ['1.0'], rules: ADDRESS_GENERATION },
  { name: 'zbb', versions: ['1.0'], rules: BASIC_BITS },
  { name: 'zbs', versions: ['1.0'], rules: SINGLE_BITS },
  { name: 'zve32f', versions: ['1.0'] },
  { name: 'zve32x', versions: ['1.0'], macros: ['vector'] },
  { name: 'zve64d', versions: ['1.0'] },
  { name: 'zve64f', versions: ['1.0'] },
  { name: 'zve64x', versions: ['1.0'] },
  // As words, not as numbers.
  ...VECTOR_LENGTHS.toSorted().map((name) => ({ name, versions: ['1.0'] })),
  { name: 'xtheadba', versions: ['1.0'], rules: THEAD_ADDRESSES },
  { name: 'xtheadcondmov', versions: ['1.0'], rules: THEAD_CONDITIONAL_MOVES },
];
