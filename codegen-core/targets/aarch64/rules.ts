import { forEach, type Rule, rules } from '../patterns.js';
import { SCRATCH } from './registers.js';

// Above an `i32`, a register may hold anything. Flags last from one instruction of a rule to the
// next, as nothing that the shared code puts between them sets any.

const WIDTHS = ['i32 32', 'i64 64'];

const CONSTANTS = [
  ...forEach(
    ['f32', 'f64'],
    (type) => `
    const.${type}.zero            => movi {=d%d},0
    const.${type} self:smallFloat => fmov {=d},{self}`,
  ),
  ...['f32', 'f64', 'f128'].map(
    (type) =>
      `const.${type} self:pooled => adrp x${SCRATCH},{self}\nldr {=d},[x${SCRATCH},:lo12:{self}]`,
  ),
  ...[[2, 3, 4], [2, 3], [2], []].map((later) =>
    [
      `const ${later.map((n) => `self${n}:move${n}`).join(' ')} self:move1 => mov {=d},{self}`,
      ...later.map((n) => `movk {d},{self${n}}`),
    ].join('\n'),
  ),
  'address self:local => adrp {=d},{self}\nadd {d},{d},:lo12:{self}',
  'address.threadLocal self:symbol => adrp {=t},:gottprel:{self}\nldr {t},[{t},:gottprel_lo12:{self}]; mrs {=b},tpidr_el0; add {=d},{b},{t}',
  'address self:symbol => adrp {=d},:got:{self}\nldr {d},[{d},:got_lo12:{self}]',
];

/** The second operand of most operations may be shifted on the way. */
function withShifts(op: string, mnemonic: string): Rule[] {
  return forEach(
    WIDTHS,
    (type, bits) => `
    ${op}.${type} x (shl y n:count${bits}) => ${mnemonic} {=d},{x},{y},lsl {n}
    ${op}.${type} x (shr y n:count${bits}) => ${mnemonic} {=d},{x},{y},lsr {n}
    ${op}.${type} x (sar y n:count${bits}) => ${mnemonic} {=d},{x},{y},asr {n}`,
  );
}

const ARITHMETIC = [
  ...rules(`
  add x n:imm12             => add {=d},{x},{n}
  add x n:negated           => sub {=d},{x},{n}
  add x (mul y z)           => madd {=d},{y},{z},{x}
  sub x (mul y z)           => msub {=d},{y},{z},{x}
  add.i64 x (sext y)        => add {=d},{x},{y},sxtw
  add.i64 x (zext y)        => add {=d},{x},{y},uxtw
  `),
  ...withShifts('add', 'add'),
  ...withShifts('sub', 'sub'),
  ...rules(`
  add x y                   => add {=d},{x},{y}
  sub x y                   => sub {=d},{x},{y}
  neg x                     => neg {=d},{x}
  mul.i64 (sext x) (sext y) => smull {=d},{x},{y}
  mul.i64 (zext x) (zext y) => umull {=d},{x},{y}
  mul x y                   => mul {=d},{x},{y}
  smulh.i64 x y             => smulh {=d},{x},{y}
  umulh.i64 x y             => umulh {=d},{x},{y}
  sdiv x y                  => sdiv {=d},{x},{y}
  udiv x y                  => udiv {=d},{x},{y}
  srem x y                  => sdiv {=q},{x},{y}; msub {=d},{q},{y},{x}
  urem x y                  => udiv {=q},{x},{y}; msub {=d},{q},{y},{x}
  `),
];

const BITS = [
  ...forEach(
    WIDTHS,
    (type, bits) => `or.${type}.rotation (shr x n:count${bits}) y => ror {=d},{x},{n}`,
  ),
  ...forEach(
    ['and and bic', 'or orr orn', 'xor eor eon'],
    (op, mnemonic, inverted) => `
    ${op} x n:bitmask         => ${mnemonic} {=d},{x},{n}
    ${op} x (not y)           => ${inverted} {=d},{x},{y}
    ${withShifts(op, mnemonic).join('\n ')}
    ${op} x y                 => ${mnemonic} {=d},{x},{y}`,
  ),
  ...forEach(
    ['shl lsl', 'shr lsr', 'sar asr'],
    (op, mnemonic) => `
    ${op}.i32 x n:count32     => ${mnemonic} {=d},{x},{n}
    ${op}.i64 x n:count64     => ${mnemonic} {=d},{x},{n}
    ${op}.i32 x y             => ${mnemonic} {=d},{x},{y:i32}
    ${op}.i64 x y             => ${mnemonic} {=d},{x},{y:i64}`,
  ),
  ...rules(`
  not x                     => mvn {=d},{x}
  clz x                     => clz {=d},{x}
  ctz x                     => rbit {=t},{x}; clz {=d},{t}
  bswap x                   => rev {=d},{x}
  `),
  ...forEach(
    ['i32 f32', 'i64 f64'],
    (type, float) =>
      `popcount.${type} x => fmov {=v:${float}},{x}; cnt {=c:f64%v}.8b,{v%v}.8b; addv {=s:f64%b},{c%v}.8b; fmov {=d%w},{s%s}`,
  ),
];

const EXTENSIONS = rules(`
  trunc x                   => {x}
  zext x:cleared            => {x}
  zext x                    => uxtw {=d},{x}
  sext (load.i32 a:address4) => ldrsw {=d},{a}
  sext x                    => sxtw {=d},{x}
  zext8 x                   => and {=d},{x},255
  zext16 x                  => and {=d},{x},65535
  sext8 x                   => sxtb {=d},{x%w}
  sext16 x                  => sxth {=d},{x%w}
  `);

/** Each row has a comparison, and the conditions under which it holds and fails. */
const INTEGER_CONDITIONS = [
  ...['eq eq ne', 'ne ne eq', 'slt lt ge', 'sle le gt', 'sgt gt le', 'sge ge lt'],
  ...['ult lo hs', 'ule ls hi', 'ugt hi ls', 'uge hs lo'],
];

/** An ordered comparison signals on a NaN. */
const FLOAT_CONDITIONS = [
  ...['feq eq ne fcmp', 'fne ne eq fcmp', 'funordered vs vc fcmp'],
  ...['flt mi pl fcmpe', 'fle ls hi fcmpe', 'fgt gt le fcmpe', 'fge ge lt fcmpe'],
];

/** The three things to do with flags that `setter` has set for a tree. */
function usesOfFlags(tree: string, setter: string, holds: string, fails: string): string {
  return `
    ${tree}                   => ${setter}; cset {=d},${holds}
    branch (${tree})          => ${setter}; b${holds} {label} | b${fails} {label}
    select.f32 (${tree}) a b  => ${setter}; fcsel {=d},{a},{b},${holds}
    select.f64 (${tree}) a b  => ${setter}; fcsel {=d},{a},{b},${holds}
    select (${tree}) a b      => ${setter}; csel {=d},{a},{b},${holds}`;
}

const CONDITIONS = [
  ...rules(`
  branch (eq x 0)           => cbz {x},{label} | cbnz {x},{label}
  branch (ne x 0)           => cbnz {x},{label} | cbz {x},{label}
  `),
  ...forEach(INTEGER_CONDITIONS, (op, holds, fails) =>
    [
      usesOfFlags(`${op} x n:imm12`, 'cmp {x},{n}', holds, fails),
      usesOfFlags(`${op} x n:negated`, 'cmn {x},{n}', holds, fails),
      usesOfFlags(`${op} x y`, 'cmp {x},{y}', holds, fails),
    ].join(''),
  ),
  ...forEach(FLOAT_CONDITIONS, (op, holds, fails, compare) =>
    usesOfFlags(`${op} x y`, `${compare} {x},{y}`, holds, fails),
  ),
  ...rules(`
  branch x                  => cbnz {x},{label} | cbz {x},{label}
  select.f32 x a b          => cmp {x},0; fcsel {=d},{a},{b},ne
  select.f64 x a b          => cmp {x},0; fcsel {=d},{a},{b},ne
  select x a b              => cmp {x},0; csel {=d},{a},{b},ne
  `),
];

const JUMPS = [
  ...['i32 uxtw', 'i64 lsl'].map((row) => {
    const [type, extension] = row.split(' ');
    return `jumpTable i:${type} => adrp {=b},{table}\nadd {b},{b},:lo12:{table}; ldrsw {=e},[{b},{i},${extension} 2]; add {=t},{b},{e}; br {t}`;
  }),
  ...rules(`
  indirectJump x            => br {x}
  trap                      => brk 1000
  `),
];

/** An access may add a second register to the first, scaled by its size. */
function accesses(size: number, write: (address: string, operand: string) => string): string {
  const scale = Math.log2(size);
  return [
    write(`(add b (shl (sext i) ${scale}))`, `[{b},{i},sxtw ${scale}]`),
    write(`(add b (shl i ${scale}))`, `[{b},{i},lsl ${scale}]`),
    write('(add b:variable i:variable)', '[{b},{i}]'),
    write(`a:address${size}`, '{a}'),
  ].join('\n ');
}

const MEMORY = [
  ...forEach(
    [
      'i8.signed 1 sb',
      'i8 1 b',
      'i16.signed 2 sh',
      'i16 2 h',
      'i32 4 ',
      'i64 8 ',
      'f32 4 ',
      'f64 8 ',
    ],
    (type, size, suffix) =>
      accesses(Number(size), (tree, at) => `load.${type} ${tree} => ldr${suffix} {=d},${at}`),
  ),
  ...forEach(
    [
      'i8 1 strb w w',
      'i16 2 strh w w',
      'i32 4 str w w',
      'i64 8 str x x',
      'f32 4 str s w',
      'f64 8 str d x',
    ],
    (type, size, store, code, zero) =>
      accesses(
        Number(size),
        (tree, at) => `
        store.${type} ${tree} 0 => ${store} ${zero}zr,${at}
        store.${type} ${tree} x => ${store} {x%${code}},${at}`,
      ),
  ),
  ...rules(`
  store.f128 a:address16 x  => str {x},{a}
  stackSave                 => mov {=d},sp
  stackRestore x            => mov sp,{x}
  `),
];

const FLOATING = [
  ...forEach(['fadd', 'fsub', 'fmul', 'fdiv'], (op) => `${op} x y => ${op} {=d},{x},{y}`),
  ...forEach(
    ['fneg fneg', 'fabs fabs', 'fsqrt fsqrt', 'fconvert fcvt', 'bitcast fmov'].concat([
      'sitof scvtf',
      'uitof ucvtf',
      'ftosi fcvtzs',
      'ftoui fcvtzu',
    ]),
    (op, mnemonic) => `${op} x => ${mnemonic} {=d},{x}`,
  ),
  ...forEach(
    ['f32 i32 31', 'f64 i64 63'],
    (type, bits, sign) =>
      `fcopysign.${type} x y => fmov {=a:${bits}},{x}; fmov {=b:${bits}},{y}; ubfx {=m:${bits}},{a},0,${sign}; lsr {=s:${bits}},{b},${sign}; orr {=r:${bits}},{m},{s},lsl ${sign}; fmov {=d},{r}`,
  ),
  'pair.f128 x y => fmov {=d%d},{x}\nfmov {d%v}.d[1],{y}',
  ...rules(`
  low x                     => fmov {=d},{x%d}
  high x                    => fmov {=d},{x%v}.d[1]
  `),
];

/** Each row has a type, the suffix of its accesses, and how to compare one with a register. */
const ATOMIC_TYPES = ['i8 b ,uxtb', 'i16 h ,uxth', 'i32  ', 'i64  '];

function exclusiveLoop(pattern: string, suffix: string, work: string[], stored: string): Rule {
  const store = [`stlxr${suffix} w${SCRATCH},${stored},[{p}]`, `cbnz w${SCRATCH},1b`];
  return [`${pattern} => 1:`, `ldaxr${suffix} {&d},[{p}]`, ...work, ...store].join('\n');
}

const ATOMICS = [
  ...forEach(
    ATOMIC_TYPES,
    (type, suffix) => `
    atomicLoad.${type}.relaxed p    => ldr${suffix} {=d},[{p}]
    atomicLoad.${type} p            => ldar${suffix} {=d},[{p}]
    atomicStore.${type}.relaxed p x => str${suffix} {x},[{p}]
    atomicStore.${type} p x         => stlr${suffix} {x},[{p}]`,
  ),
  ...forEach(ATOMIC_TYPES, (type, suffix, extension) =>
    [
      exclusiveLoop(`atomicUpdate.${type}.exchange p x`, suffix, [], '{x}'),
      ...forEach(['add add', 'sub sub', 'and and', 'or orr', 'xor eor'], (op, mnemonic) =>
        exclusiveLoop(
          `atomicUpdate.${type}.${op} p x`,
          suffix,
          [`${mnemonic} {&t},{d},{x}`],
          '{t}',
        ),
      ),
      exclusiveLoop(
        `compareExchange.${type} p old new`,
        suffix,
        [`cmp {d},{old}${extension}`, 'bne 2f'],
        '{new}',
      ) + '\n2:',
    ].join('\n '),
  ),
  ...rules(`
  fence.relaxed             =>
  fence                     => dmb ish
  `),
];

export const ARMV8_RULES: readonly Rule[] = [
  CONSTANTS,
  ARITHMETIC,
  BITS,
  EXTENSIONS,
  CONDITIONS,
  JUMPS,
  MEMORY,
  FLOATING,
  ATOMICS,
].flat();
